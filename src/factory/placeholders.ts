import { resolvePlaceholders } from '../environment/placeholders.js';
import { mentionsSecret } from '../environment/secrets.js';
import { NONE } from '../model/basics.js';
import { plainText, type Text } from '../model/values.js';
import type { Factory } from './factory.js';
import type { Catalog } from './registry/catalog.js';
import { type Rewrite, rewriteDefinition } from './registry/definition-text.js';

/** Fills the `${…}` of one context's definitions, and of `@Value`. */
export class Placeholders {
  /** Set by a survey, which notes a bad definition and goes on. */
  onFault: ((name: string, error: unknown) => void) | undefined;
  #resolvers: readonly Rewrite[] = NONE;
  /** Once filled, a value no longer shows that it came from `${db.password}`. */
  #secrets: Set<string> | undefined;

  constructor(private readonly factory: Factory) {}

  fill(text: Text): Text | null {
    if (this.#resolvers.length === 0) return this.#fromEnvironment(text);
    return this.#resolvers.reduce<Text | null>((filled, resolve) => (filled === null ? null : resolve(filled)), text);
  }

  /** A placeholder configurer takes the place of the built-in resolver. */
  use(resolve: Rewrite): void {
    this.#resolvers = [...this.#resolvers, resolve];
    this.#rewrite(this.factory.catalog.registry.writtenNames(), resolve);
  }

  /** With no configurer, the environment answers, and strictly. */
  fillUnlessConfigured(): void {
    if (this.#resolvers.length > 0) return;
    this.#rewrite(this.factory.catalog.derive(namesWithPlaceholders), (text) => this.#fromEnvironment(text));
  }

  /** A definition that cannot be filled then fails only if its bean is asked for. */
  deferFaults(): void {
    this.onFault = (name, error) => {
      const supplier = (): never => {
        throw error;
      };
      Object.assign(this.factory.editDefinition(name), { supplier, constructorArgs: [] });
    };
  }

  mayHoldSecret(value: unknown): boolean {
    const texts = (
      Array.isArray(value) || value instanceof Set || value instanceof Map ? [...value].flat() : [value]
    ).filter((item) => typeof item === 'string');
    return texts.some((text) => this.#secrets?.has(text));
  }

  noteSecret(text: Text): void {
    (this.#secrets ??= new Set()).add(plainText(text));
  }

  #fromEnvironment(text: Text): Text {
    let isSecret = false;
    const filled = resolvePlaceholders(text, (key) => this.factory.settings.environment.lookUp(key), {
      onKey: (key) => (isSecret ||= mentionsSecret(key)),
    });
    if (isSecret) this.noteSecret(filled);
    return filled;
  }

  #rewrite(names: readonly string[], resolve: Rewrite): void {
    const { factory } = this;
    const rewrite: Rewrite = (text) => {
      const filled = resolve(text);
      if (filled !== text && filled !== null && mentionsSecret(plainText(text))) this.noteSecret(filled);
      return filled;
    };
    for (const name of names) {
      const faults: unknown[] = [];
      const changes = rewriteDefinition(factory.catalog.registry.get(name)!, rewrite, 0, this.onFault && faults);
      if (changes !== undefined) Object.assign(factory.editDefinition(name), changes);
      for (const fault of faults) this.onFault!(name, fault);
    }
    const rewriteName = (name: string): string => plainText(resolve(name) ?? name);
    for (const [alias, name] of factory.catalog.registry.aliasEntries()) {
      if (rewriteName(alias) === alias && rewriteName(name) === name) continue;
      factory.editCatalog().registry.rewriteAliases(rewriteName);
      return factory.definitionsChanged();
    }
  }
}

function namesWithPlaceholders({ registry }: Catalog): string[] {
  const mark: Rewrite = (text) => (plainText(text).includes('${') ? '' : text);
  return registry.writtenNames().filter((name) => rewriteDefinition(registry.get(name)!, mark) !== undefined);
}
