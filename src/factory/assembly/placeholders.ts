import type { StandardEnvironment } from '../../environment/environment.js';
import { type PropertyValue, resolvePlaceholders } from '../../environment/placeholders.js';
import { mentionsSecret } from '../../environment/secrets.js';
import { NONE } from '../../model/basics.js';
import { plainText, type Text } from '../../model/values.js';
import type { Rewrite } from '../registry/definition-text.js';

/** Asking for an environment variable costs more than making a bean. A text that has come out the same this often… */
const READS_BEFORE_TRUSTING = 1000;
/** …is checked only once in this time, or, since a test may have stopped the clock, in this many reads. */
const TRUSTED_MS = 1;
const TRUSTED_READS = 256;

/** A filled text, with the properties that went into it. */
interface Filled {
  readonly text: Text;
  readonly keys: readonly string[];
  readonly found: readonly (PropertyValue | undefined)[];
  reads: number;
  checkedAt: number;
}

/** Fills the `${…}` of `@Value` in one context, and knows which of the results are secrets. */
export class Placeholders {
  #resolvers: readonly Rewrite[] = NONE;
  #filled: Map<string, Filled> | undefined;
  /** Once filled, a value no longer shows that it came from `${db.password}`. */
  #secrets: Set<string> | undefined;

  constructor(private readonly surroundings: { readonly environment: StandardEnvironment }) {}

  get isConfigured(): boolean {
    return this.#resolvers.length > 0;
  }

  /** A placeholder configurer takes the place of the built-in resolver. */
  use(resolve: Rewrite): void {
    this.#resolvers = [...this.#resolvers, resolve];
  }

  fill(text: Text): Text | null {
    if (this.isConfigured)
      return this.#resolvers.reduce<Text | null>((filled, resolve) => (filled === null ? null : resolve(filled)), text);
    if (typeof text !== 'string') return this.fromEnvironment(text);
    const known = this.#filled?.get(text);
    if (known !== undefined && this.#stillHolds(known)) return known.text;
    const filled = this.#resolve(text);
    (this.#filled ??= new Map()).set(text, filled);
    return filled.text;
  }

  fromEnvironment(text: Text): Text {
    return this.#resolve(text).text;
  }

  mayHoldSecret(value: unknown): boolean {
    const isCollection = Array.isArray(value) || value instanceof Set || value instanceof Map;
    return (isCollection ? [...value].flat() : [value]).some(
      (item) => typeof item === 'string' && this.#secrets?.has(item),
    );
  }

  noteSecret(text: Text): void {
    (this.#secrets ??= new Set()).add(plainText(text));
  }

  #stillHolds(filled: Filled): boolean {
    const { keys, found } = filled;
    if (keys.length === 0) return true;
    if (++filled.reads > READS_BEFORE_TRUSTING) {
      const now = Date.now();
      if (Math.abs(now - filled.checkedAt) < TRUSTED_MS && filled.reads % TRUSTED_READS !== 0) return true;
      filled.checkedAt = now;
    }
    const { environment } = this.surroundings;
    for (let at = 0; at < keys.length; at++) {
      const now = environment.lookUp(keys[at]!);
      if (now?.value !== found[at]?.value || now?.literal !== found[at]?.literal) return false;
    }
    return true;
  }

  #resolve(written: Text): Filled {
    const keys: string[] = [];
    const found: (PropertyValue | undefined)[] = [];
    const text = resolvePlaceholders(written, (key) => {
      const value = this.surroundings.environment.lookUp(key);
      // `key:default` is tried as a key first, and no variable of such a name is going to turn up later.
      if (value !== undefined || !key.includes(':')) {
        keys.push(key);
        found.push(value);
      }
      return value;
    });
    if (keys.some((key, at) => found[at] !== undefined && mentionsSecret(key))) this.noteSecret(text);
    return { text, keys, found, reads: 0, checkedAt: 0 };
  }
}
