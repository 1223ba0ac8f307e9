import { aliasCycle, aliasTaken, overridingRefused } from '../../errors/registry.js';
import { type BeanDefinition, createDefinition } from '../../model/definition.js';

/** Definitions and aliases, as they were registered. */
export class DefinitionRegistry {
  readonly #definitions: Map<string, BeanDefinition>;
  #aliases: Map<string, string>;

  constructor(
    readonly allowOverriding: boolean,
    from?: DefinitionRegistry,
  ) {
    this.#definitions = new Map(from && from.#definitions);
    this.#aliases = new Map(from && from.#aliases);
  }

  get(name: string): BeanDefinition | undefined {
    return this.#definitions.get(name);
  }

  /** The definition, ready to be changed in place: one that is shared with other contexts is copied first. */
  edit(name: string): BeanDefinition | undefined {
    const definition = this.#definitions.get(name);
    if (definition === undefined || !Object.isFrozen(definition)) return definition;
    const copy = createDefinition(definition);
    this.#definitions.set(name, copy);
    return copy;
  }

  /** In the order of registration. A definition that overrides another takes its place. */
  names(): IterableIterator<string> {
    return this.#definitions.keys();
  }

  set(name: string, definition: BeanDefinition): void {
    const existing = this.#definitions.get(name);
    if (existing && !this.allowOverriding) throw overridingRefused(name, existing.location, definition.location);
    this.#definitions.set(name, definition);
  }

  delete(name: string): boolean {
    return this.#definitions.delete(name);
  }

  get isFrozen(): boolean {
    return [...this.#definitions.values()].some(Object.isFrozen);
  }

  freeze(): void {
    for (const definition of this.#definitions.values()) Object.freeze(definition);
  }

  addAlias(name: string, alias: string): void {
    if (name === alias) return void this.#aliases.delete(alias);
    const owner = this.#aliases.get(alias);
    if (owner === name) return;
    if (owner !== undefined && !this.allowOverriding) throw aliasTaken(alias, owner);
    if (this.#leadsTo(name, alias)) throw aliasCycle(name, alias);
    this.#aliases.set(alias, name);
  }

  isAlias(name: string): boolean {
    return this.#aliases.has(name);
  }

  canonicalName(name: string): string {
    if (this.#aliases.size === 0) return name;
    let canonical = name;
    for (let next = this.#aliases.get(name); next !== undefined; next = this.#aliases.get(next)) canonical = next;
    return canonical;
  }

  aliasesOf(name: string): string[] {
    return [...this.#aliases.keys()].filter((alias) => alias !== name && this.#leadsTo(alias, name));
  }

  aliasEntries(): IterableIterator<[alias: string, name: string]> {
    return this.#aliases.entries();
  }

  rewriteAliases(rewrite: (text: string) => string): void {
    const before = this.#aliases;
    this.#aliases = new Map();
    for (const [alias, name] of before) this.addAlias(rewrite(name), rewrite(alias));
  }

  #leadsTo(from: string, to: string): boolean {
    for (let name: string | undefined = from; name !== undefined; name = this.#aliases.get(name)) {
      if (name === to) return true;
    }
    return false;
  }
}
