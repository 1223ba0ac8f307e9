import { MAX_NESTING, MAX_VALUE_LENGTH, nestedTooDeep, valueTooLarge } from '../errors/limits.js';
import {
  circularPlaceholder,
  quote,
  unresolvedPlaceholder,
  unresolvedPlaceholderInSecret,
} from '../errors/properties.js';
import { BLANK, keepShape } from '../model/shapes.js';
import { type GuardedText, plainText, type Text } from '../model/values.js';
import { LiteralTable } from './literal-table.js';
import { mentionsSecret } from './secrets.js';
import { variableNameOf } from './variable-names.js';

export interface PropertyValue {
  readonly value: string;
  /** It came from outside the application's files, and is never expanded or evaluated. */
  readonly literal: boolean;
}

export type PropertyLookUp = (key: string) => PropertyValue | undefined;

export interface PlaceholderOptions {
  /** Leaves a placeholder that has no value in the text. */
  readonly ignoreUnresolvable?: boolean | undefined;
  readonly prefix?: string | undefined;
  readonly suffix?: string | undefined;
  /** Stands between a key and its default. */
  readonly separator?: string | undefined;
  /** Hears each key that supplies a value. */
  readonly onKey?: ((key: string) => void) | undefined;
}

/** Text with an expression into which the value of a secret key was put. No error may quote it. */
export interface SecretText extends GuardedText {
  readonly secret: true;
}

const OPENING_BRACKETS: Readonly<Record<string, string>> = { '}': '{', ']': '[', ')': '(' };

/** Fills each `${key}` and `${key:default}`, also inside keys, defaults and the values found. */
export function resolvePlaceholders(text: Text, lookUp: PropertyLookUp, options: PlaceholderOptions = {}): Text {
  if (typeof text === 'string' && !text.includes(options.prefix || '${')) return text;
  return new Expansion(lookUp, options).resolve(text);
}

/** The value of a key with its placeholders filled. */
export function resolveProperty(
  key: string,
  lookUp: PropertyLookUp,
  options: PlaceholderOptions = {},
): string | undefined {
  const found = lookUp(key);
  if (found === undefined || found.literal || !found.value.includes('${')) return found?.value;
  return new Expansion(lookUp, options).resolveKey(key);
}

/** The outermost `${…}` of a text that has several. Filling a text ends at its first fault, so a check fills each again. */
export function severalPlaceholdersIn(text: unknown): string[] {
  if (typeof text !== 'string') return [];
  const found: string[] = [];
  let [start, depth] = [0, 0];
  for (const { 0: token, index } of text.matchAll(/\$\{|[{}]/g)) {
    if (depth === 0 && token !== '${') continue;
    if (depth === 0) start = index;
    depth += token === '}' ? -1 : 1;
    if (depth === 0) found.push(text.slice(start, index + 1));
  }
  return found.length > 1 ? found : [];
}

export function isSecretText(text: Text): text is SecretText {
  return typeof text !== 'string' && 'secret' in text;
}

class Expansion {
  readonly #lookUp: PropertyLookUp;
  readonly #options: PlaceholderOptions;
  readonly #prefix: string;
  readonly #suffix: string;
  readonly #literals = new LiteralTable();
  /** Without this, values that each name the next one twice would take exponential time. */
  readonly #finished = new Map<string, string>();
  readonly #openKeys: string[] = [];

  constructor(lookUp: PropertyLookUp, options: PlaceholderOptions) {
    this.#lookUp = lookUp;
    this.#options = options;
    this.#prefix = options.prefix || '${';
    this.#suffix = options.suffix || '}';
  }

  resolve(text: Text): Text {
    const parts = this.#literals.partsOf(this.#expand(this.#literals.sealText(text), 0));
    const guarded: GuardedText = { $value: 'guarded', parts };
    const plain = plainText(guarded);
    if (plain.includes('#{') && (isSecretText(text) || [...this.#finished.keys()].some(mentionsSecret))) {
      return { ...guarded, secret: true } as SecretText;
    }
    const mayBeParsedAgain = plain.includes('{') || plain.includes(this.#prefix);
    return mayBeParsedAgain && parts.some((part) => part.literal) ? guarded : plain;
  }

  resolveKey(key: string): string {
    return this.#literals.reveal(this.#valueOf(key, 0)!);
  }

  #expand(text: string, depth: number): string {
    let result = '';
    let position = 0;
    for (let start = text.indexOf(this.#prefix); start !== -1; start = text.indexOf(this.#prefix, position)) {
      if (depth >= MAX_NESTING) throw nestedTooDeep('A placeholder');
      const end = this.#closingIndex(text, start + this.#prefix.length);
      if (end === -1) break;
      const next = end + this.#suffix.length;
      const filled = this.#fill(text.slice(start + this.#prefix.length, end), depth + 1);
      result += text.slice(position, start) + (filled ?? text.slice(start, next));
      position = next;
      if (result.length > MAX_VALUE_LENGTH) throw valueTooLarge(this.#subject());
    }
    return result + text.slice(position);
  }

  #closingIndex(text: string, from: number): number {
    const bracket = OPENING_BRACKETS[this.#suffix];
    const opening = bracket !== undefined && this.#prefix.endsWith(bracket) ? bracket : this.#prefix;
    let open = 0;
    for (let index = from; index < text.length; index++) {
      if (text.startsWith(this.#suffix, index)) {
        if (open-- === 0) return index;
      } else if (text.startsWith(opening, index)) {
        open++;
      }
    }
    return -1;
  }

  /** As in Spring, the whole content is expanded first, and tried as a key before it is split at the separator. */
  #fill(placeholder: string, depth: number): string | undefined {
    const content = this.#expand(placeholder, depth);
    const key = this.#literals.reveal(content);
    const value = this.#valueOf(key, depth);
    if (value !== undefined) return value;

    const separator = this.#options.separator || ':';
    const split = content.indexOf(separator);
    if (split !== -1) {
      const shortKey = this.#literals.reveal(content.slice(0, split));
      return this.#valueOf(shortKey, depth) ?? content.slice(split + separator.length);
    }
    if (this.#options.ignoreUnresolvable) return undefined;
    throw this.#unresolved(key, placeholder);
  }

  #valueOf(key: string, depth: number): string | undefined {
    const finished = this.#finished.get(key);
    if (finished !== undefined) return finished;
    const found = this.#lookUp(key);
    if (found === undefined) return undefined;
    this.#options.onKey?.(key);
    if (this.#openKeys.includes(key)) throw circularPlaceholder([...this.#openKeys, key]);

    this.#openKeys.push(key);
    const literals = this.#literals;
    const value = found.literal ? literals.seal(found.value) : this.#expand(literals.sealText(found.value), depth);
    this.#openKeys.pop();
    this.#finished.set(key, value);
    return value;
  }

  #unresolved(key: string, placeholder: string): Error {
    const secretOwner = this.#openKeys.find(mentionsSecret);
    if (secretOwner !== undefined) return unresolvedPlaceholderInSecret(secretOwner);
    // A key that was put together from a secret is shown as it was written.
    const shown = mentionsSecret(placeholder) ? this.#literals.reveal(placeholder) : key;
    return unresolvedPlaceholder(shown, variableNameOf(shown), this.#openKeys);
  }

  #subject(): string {
    const [outermost] = this.#openKeys;
    return outermost === undefined ? 'A value with placeholders' : `The value of ${quote(outermost)}`;
  }
}
keepShape(new Expansion(BLANK, {}));
