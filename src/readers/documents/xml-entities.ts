import { circularEntity, externalEntity, malformedBeanFile } from '../../errors/bean-files.js';
import type { SourceLocation } from '../../errors/container-error.js';
import { MAX_NESTING, MAX_VALUE_LENGTH, nestedTooDeep, valueTooLarge } from '../../errors/limits.js';

// Comments are matched only to step over them.
const DECLARATION = /<!--[^]*?(?:-->|$)|<!ENTITY\s+([^\s%]+)\s+(?:"([^"]*)"|'([^']*)'|SYSTEM|PUBLIC)/g;
const CHARACTER_REFERENCE = /&#(x[\da-f]+|\d+);/gi;
const ENTITY_REFERENCE = /&([^\s&;#]+);/g;
const PREDEFINED = ['lt', 'gt', 'amp', 'quot', 'apos'];

/** The entities that a DOCTYPE declares. Those that name another file are refused where they are used. */
export class Entities {
  readonly #declared = new Map<string, string | undefined>();
  readonly #expanded = new Map<string, string>();
  readonly #here: () => SourceLocation;
  /** How many characters all uses together may still add to the file. */
  #allowance: number;

  constructor(doctype: string, fileLength: number, here: () => SourceLocation) {
    this.#here = here;
    this.#allowance = MAX_VALUE_LENGTH + fileLength;
    for (const [, name, doubleQuoted, singleQuoted] of doctype.matchAll(DECLARATION)) {
      const isNew = name !== undefined && !this.#declared.has(name) && !PREDEFINED.includes(name);
      if (isNew) this.#declared.set(name, doubleQuoted ?? singleQuoted);
    }
  }

  get names(): Iterable<string> {
    return this.#declared.keys();
  }

  /** The XML that stands for one use of an entity. It refers to no other declared entity. */
  use(name: string): string {
    const xml = this.#expand(name, []);
    this.#allowance -= xml.length;
    if (this.#allowance < 0) throw valueTooLarge(`The entity &${name};, with all its uses,`, this.#here());
    return xml;
  }

  #expand(name: string, open: readonly string[]): string {
    const known = this.#expanded.get(name);
    if (known !== undefined) return known;
    const declared = this.#declared.get(name);
    if (declared === undefined) throw externalEntity(name, this.#here());
    if (open.includes(name)) throw circularEntity([...open, name], this.#here());
    if (open.length >= MAX_NESTING) throw nestedTooDeep(`The entity &${open[0]};`, this.#here());

    let added = 0;
    const xml = this.#withCharacters(declared).replace(ENTITY_REFERENCE, (reference, inner: string) => {
      const replacement = this.#declared.has(inner) ? this.#expand(inner, [...open, name]) : reference;
      added += replacement.length;
      if (added > MAX_VALUE_LENGTH) throw valueTooLarge(`The entity &${name};`, this.#here());
      return replacement;
    });
    this.#expanded.set(name, xml);
    return xml;
  }

  #withCharacters(text: string): string {
    return text.replace(CHARACTER_REFERENCE, (reference, digits: string) => {
      const codePoint = Number(`0${digits}`);
      if (codePoint > 0x10ffff) throw malformedBeanFile('XML', `${reference} is not a character`, this.#here());
      return String.fromCodePoint(codePoint);
    });
  }
}
