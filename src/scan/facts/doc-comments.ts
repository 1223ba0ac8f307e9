import type { Comment } from 'oxc-parser';
import { NONE } from '../../model/basics.js';
import type { TagFacts } from './format.js';

export interface DocTag {
  readonly name: string;
  readonly text: string;
  /** The offset of its comment, which the tags of one comment share. */
  readonly start: number;
}

/** Tags that are prose for people, or types that the facts already hold. They would only swell the cache. */
const NOT_KEPT = new Set(
  `param arg argument returns return type template typeParam typedef callback property prop import overload implements
   extends augments example remarks see throws`.split(/\s+/),
);
const TAG_START = /(?<=^|\s)@([A-Za-z][\w-]*)(?=$|[\s{])/g;
const SPACE = /\s*/y;

/** The tags of a file's doc comments, by the code that they stand before. */
export class DocComments {
  readonly #byOffset = new Map<number, DocTag[]>();

  constructor(text: string, comments: readonly Comment[]) {
    let tags: DocTag[] = [];
    for (let index = 0; index < comments.length; index++) {
      const comment = comments[index]!;
      if (comment.type === 'Block' && comment.value[0] === '*' && comment.value.includes('@')) {
        tags = tags.concat(parseTags(comment));
      }
      if (tags.length === 0) continue;
      SPACE.lastIndex = comment.end;
      SPACE.test(text);
      if (comments[index + 1]?.start === SPACE.lastIndex) continue;
      this.#byOffset.set(SPACE.lastIndex, tags);
      tags = [];
    }
  }

  get all(): DocTag[] {
    return [...this.#byOffset.values()].flat();
  }

  /** The tags before any of these nodes: a comment may stand before a decorator, an `export` or the name. */
  before(...nodes: ({ start: number } | null | undefined)[]): readonly DocTag[] {
    if (this.#byOffset.size === 0) return NONE;
    const offsets = new Set(nodes.map((node) => node?.start ?? -1));
    return [...offsets].flatMap((offset) => withoutTypeDefinitions(this.#byOffset.get(offset) ?? NONE));
  }
}

export function keptTags(tags: readonly DocTag[]): TagFacts | undefined {
  if (tags.length === 0) return undefined;
  const kept = tags.filter(({ name }) => !NOT_KEPT.has(name));
  return kept.length === 0 ? undefined : kept.map(({ name, text }) => [name, text]);
}

export function findTag(tags: readonly DocTag[], ...names: string[]): DocTag | undefined {
  return tags.find(({ name }) => names.includes(name));
}

/** Splits `{type} rest` at the matching brace. */
export function splitTag({ text }: DocTag): { type: string | undefined; rest: string } {
  let depth = 0;
  for (let index = 0; text[0] === '{' && index < text.length; index++) {
    if (text[index] === '{') depth++;
    if (text[index] === '}' && --depth === 0) return { type: text.slice(1, index), rest: text.slice(index + 1).trim() };
  }
  return { type: undefined, rest: text };
}

export function definesType({ name }: DocTag): boolean {
  return name === 'typedef' || name === 'callback';
}

/** A comment that defines a type says nothing of the code below it. */
function withoutTypeDefinitions(tags: readonly DocTag[]): DocTag[] {
  const definitions = new Set(tags.filter(definesType).map(({ start }) => start));
  return tags.filter(({ start }) => !definitions.has(start));
}

function parseTags({ value, start }: Comment): DocTag[] {
  const body = value.replaceAll(/^[ \t]*\*+/gm, '');
  // A decorator in a code sample is not a tag.
  const prose = body.replaceAll(/```[^]*?```|`[^`\n]*`/g, (code) => '_'.repeat(code.length));
  const starts = [...prose.matchAll(TAG_START)];
  return starts.map((match, index) => {
    const text = body.slice(match.index + match[0].length, starts[index + 1]?.index).trim();
    return { name: match[1]!, text, start };
  });
}
