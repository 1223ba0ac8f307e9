import type * as Yaml from 'yaml';
import { blankJsonExtras } from '../../environment/formats/json.js';
import { composeYaml } from '../../environment/formats/yaml.js';
import { mentionsSecret } from '../../environment/secrets.js';
import { expressionTakenForComment, givenTwice, malformedBeanFile } from '../../errors/bean-files.js';
import type { SourceLocation } from '../../errors/container-error.js';
import { MAX_NESTING, MAX_VALUE_LENGTH, nestedTooDeep, valueTooLarge } from '../../errors/limits.js';
import { requireLibrary } from '../../model/libraries.js';
import { Positions } from './positions.js';
import { locationOf, type Report } from './tree.js';

/** YAML or JSON data with its places. */
export type Data = Scalar | List | Mapping;

export interface Scalar {
  readonly kind: 'text' | 'number' | 'boolean' | 'null';
  /** As it was typed. Empty for a `null` that is only a missing value. */
  readonly text: string;
  readonly at: SourceLocation;
}

export interface List {
  readonly kind: 'list';
  readonly items: readonly Data[];
  readonly at: SourceLocation;
}

export interface Mapping {
  readonly kind: 'mapping';
  readonly entries: readonly Entry[];
  readonly at: SourceLocation;
}

export interface Entry {
  readonly key: string;
  readonly value: Data;
  readonly at: SourceLocation;
}

export type DataFormat = 'YAML' | 'JSON';

interface Anchor {
  readonly data: Data;
  readonly size: number;
  readonly height: number;
}

/** How many times its own length a file may grow by aliases, beyond the limit for one value. */
const MOST_GROWTH = 16;

/** The data of each document, with aliases and merge keys followed. JSON may have comments and trailing commas. */
export function parseData(source: string, file: string, format: DataFormat, report: Report): Data[] {
  const text = format === 'JSON' ? blankJsonExtras(source) : source;
  if (source.trim() === '') throw malformedBeanFile(format, 'it is empty', { file, line: 1, column: 1 });
  return new DataReader(text, file, format, report).readDocuments();
}

class DataReader {
  readonly #yaml = requireLibrary<typeof Yaml>('yaml');
  readonly #text: string;
  readonly #file: string;
  readonly #format: DataFormat;
  readonly #report: Report;
  readonly #positions: Positions;
  readonly #anchors = new Map<string, Anchor>();
  /** The characters that aliases have added so far. */
  #added = 0;
  #deepest = 0;

  constructor(text: string, file: string, format: DataFormat, report: Report) {
    this.#text = text;
    this.#file = file;
    this.#format = format;
    this.#report = report;
    this.#positions = new Positions(text);
  }

  readDocuments(): Data[] {
    const schema = this.#format === 'JSON' ? 'json' : 'core';
    // The library's own check for repeated keys takes quadratic time.
    const documents = composeYaml(this.#text, this.#file, { schema, uniqueKeys: false });
    return documents.map(({ errors, warnings, contents }) => {
      const [fault] = [...errors, ...warnings];
      if (fault !== undefined) throw this.#syntaxFault(fault);
      return this.#read(contents, this.#at(0), 0);
    });
  }

  #read(node: Yaml.ParsedNode | null, holder: SourceLocation, depth: number): Data {
    if (node === null) return { kind: 'null', text: '', at: holder };
    const at = this.#at(node.range[0]);
    if (this.#yaml.isAlias(node)) return this.#follow(node.source, at, depth);
    if (node.anchor === undefined) return this.#readContent(node, at, depth);

    const [addedBefore, deepestBefore] = [this.#added, this.#deepest];
    this.#deepest = depth;
    const data = this.#readContent(node, at, depth);
    const size = node.range[1] - node.range[0] + this.#added - addedBefore;
    this.#anchors.set(node.anchor, { data, size, height: this.#deepest - depth });
    this.#deepest = Math.max(this.#deepest, deepestBefore);
    return data;
  }

  #readContent(node: Exclude<Yaml.ParsedNode, Yaml.Alias>, at: SourceLocation, depth: number): Data {
    this.#reach(depth, at);
    if (this.#yaml.isScalar(node)) return readScalar(node, at, this.#report);
    if (this.#yaml.isMap(node)) return { kind: 'mapping', entries: this.#readEntries(node, at, depth), at };
    return { kind: 'list', items: node.items.map((item) => this.#read(item, at, depth + 1)), at };
  }

  #readEntries(map: Yaml.YAMLMap.Parsed, holder: SourceLocation, depth: number): Entry[] {
    const entries = new Map<string, Entry>();
    const ownKeys = new Set<string>();
    for (const pair of map.items) {
      const name = this.#read(pair.key, holder, depth);
      if (!('text' in name)) throw malformedBeanFile(this.#format, 'a key is not plain text', name.at);
      const { text: key, at } = name;
      if (ownKeys.has(key)) this.#report(givenTwice(`The key '${key}'`, at));
      ownKeys.add(key);
      const value = this.#read(pair.value, at, depth + 1);
      if (key !== '<<' || this.#format === 'JSON') entries.set(key, { key, value, at });
      else for (const entry of this.#entriesToMerge(value)) if (!entries.has(entry.key)) entries.set(entry.key, entry);
    }
    return [...entries.values()];
  }

  #entriesToMerge(data: Data): readonly Entry[] {
    if (data.kind === 'mapping') return data.entries;
    if (data.kind === 'list') return data.items.flatMap((item) => this.#entriesToMerge(item));
    throw malformedBeanFile(this.#format, 'the merge key << does not name a mapping', data.at);
  }

  #follow(name: string, at: SourceLocation, depth: number): Data {
    const anchor = this.#anchors.get(name);
    if (anchor === undefined) throw malformedBeanFile(this.#format, 'an alias follows no finished anchor', at);
    this.#added += anchor.size;
    const isTooLarge =
      anchor.size > MAX_VALUE_LENGTH || this.#added > MAX_VALUE_LENGTH + MOST_GROWTH * this.#text.length;
    if (isTooLarge) throw valueTooLarge(`The alias *${name}, with those before it,`, at);
    this.#reach(depth + anchor.height, at);
    return anchor.data;
  }

  #reach(depth: number, at: SourceLocation): void {
    if (depth > MAX_NESTING) throw nestedTooDeep('A value', at);
    this.#deepest = Math.max(this.#deepest, depth);
  }

  #syntaxFault({ message, pos: [offset] }: Yaml.YAMLError): Error {
    const at = this.#at(offset);
    return malformedBeanFile(this.#format, explain(message, this.#text.split('\n', at.line).at(-1)!), at);
  }

  #at(offset: number): SourceLocation {
    return locationOf(this.#positions.at(offset), this.#file);
  }
}

/** The library's message may quote the line, and does not know what pasting leaves behind. */
function explain(message: string, line: string): string {
  if (line.includes('\u00A0')) return 'this line has a no-break space';
  if (line.startsWith('```')) return 'this line is a Markdown fence';
  return mentionsSecret(line) ? 'this line cannot be read' : message;
}

function readScalar({ value, source, comment, type }: Yaml.Scalar.Parsed, at: SourceLocation, report: Report): Scalar {
  if (type === 'PLAIN' && comment?.startsWith('{')) {
    report(expressionTakenForComment(at));
    return { kind: 'null', text: 'null', at };
  }
  if (value === null) return { kind: 'null', text: source, at };
  if (typeof value === 'boolean') return { kind: 'boolean', text: source, at };
  // A number that would not print as it was typed (007, 1.10, twenty digits) stays text, and so loses nothing.
  return { kind: typeof value === 'number' && String(value) === source ? 'number' : 'text', text: source, at };
}
