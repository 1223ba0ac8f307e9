import type * as Yaml from 'yaml';
import type { SourceLocation } from '../../errors/container-error.js';
import { MAX_NESTING, nestedTooDeep, valueTooLarge } from '../../errors/limits.js';
import { malformedPropertyFile } from '../../errors/resources.js';
import { requireLibrary } from '../../model/libraries.js';
import { mentionsSecret } from '../secrets.js';
import { locationAt, splitLines } from '../text-decoding.js';

type ComposerOptions = ConstructorParameters<typeof Yaml.Composer>[0];

const MOST_ALIAS_EXPANSIONS = 10_000;
const FIX =
  'Indent with spaces, and put quotes around a value that holds ": " or starts with a sign such as * ! @ or {.';

/** The data of each document. Scalars stay as they were typed, so that `1.10` and `007` lose no digit. */
export function parseYaml(source: string, file: string): unknown[] {
  const yaml = requireLibrary<typeof Yaml>('yaml');
  const text = splitLines(source).join('\n');
  // The library's own check for repeated keys takes quadratic time.
  const documents = composeYaml(text, file, { merge: true, uniqueKeys: false });
  return documents.map((document) => {
    const [fault] = [...document.errors, ...document.warnings];
    if (fault !== undefined) throw syntaxFault(fault, text, locationAt(file, text, fault.pos[0]));
    prepare(yaml, document, (node) => locationAt(file, text, node.range?.[0] ?? 0));
    return expandAliases(document, file);
  });
}

/** The library's `parseAllDocuments`, but it refuses deep nesting first: a stack overflow in there can abort the process. */
export function composeYaml(text: string, file: string, options: ComposerOptions): Yaml.Document.Parsed[] {
  const { Composer, Lexer, Parser } = requireLibrary<typeof Yaml>('yaml');
  const parser = new Parser();
  const tokens: Yaml.CST.Token[] = [];
  for (const lexeme of new Lexer().lex(text)) {
    tokens.push(...parser.next(lexeme));
    // Beside the collections, the stack holds the document and a scalar.
    if (parser.stack.length > MAX_NESTING + 2) throw nestedTooDeep('A value', locationAt(file, text, parser.offset));
  }
  return [...new Composer(options).compose([...tokens, ...parser.end()])];
}

function syntaxFault({ message }: Yaml.YAMLError, text: string, location: SourceLocation): Error {
  const line = splitLines(text)[location.line - 1] ?? '';
  if (line.includes('\u00A0'))
    return malformedPropertyFile('a line holds a no-break space', 'Type a plain space there.', location);
  return malformedPropertyFile(mentionsSecret(line) ? 'this is not valid YAML' : message, FIX, location);
}

function prepare(yaml: typeof Yaml, document: Yaml.Document, placeOf: (node: Yaml.Node) => SourceLocation): void {
  const anchors = new Set<string>();
  yaml.visit(document, {
    Alias(_, alias) {
      if (!anchors.has(alias.source)) throw malformedPropertyFile('an alias has no anchor', FIX, placeOf(alias));
    },
    Value(_, node) {
      if (node.anchor !== undefined) anchors.add(node.anchor);
      if (yaml.isMap(node)) refuseRepeatedKeys(yaml, node, placeOf);
      if (!yaml.isScalar(node)) return;
      if (node.type === 'PLAIN' && node.comment?.startsWith('{')) {
        throw malformedPropertyFile(
          'YAML takes #{ for the start of a comment',
          'Put quotes around the value.',
          placeOf(node),
        );
      }
      if (['number', 'boolean'].includes(typeof node.value)) node.value = node.source;
    },
  });
}

function refuseRepeatedKeys(yaml: typeof Yaml, map: Yaml.YAMLMap, placeOf: (node: Yaml.Node) => SourceLocation): void {
  const names = new Set<unknown>();
  for (const { key } of map.items) {
    if (!yaml.isScalar(key)) throw malformedPropertyFile('a key is not plain text', FIX, placeOf(map));
    if (names.has(key.value)) {
      throw malformedPropertyFile(`the key '${key.source}' is repeated`, 'Merge the two entries.', placeOf(key));
    }
    names.add(key.value);
  }
}

function expandAliases(document: Yaml.Document, file: string): unknown {
  const location = { file, line: 1, column: 1 };
  try {
    return document.toJS({ mapAsMap: true, maxAliasCount: MOST_ALIAS_EXPANSIONS });
  } catch (error) {
    if (error instanceof ReferenceError || error instanceof RangeError) throw valueTooLarge('An alias', location);
    throw malformedPropertyFile('a merge key does not name a mapping', 'Write it as <<: *anchor.', location);
  }
}
