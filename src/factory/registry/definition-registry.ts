import { aliasCycle, aliasTaken, overridingRefused } from '../../errors/registry.js';
import { type BeanDefinition, createDefinition } from '../../model/definition.js';
import type { PlainComponent, TypeIndex } from '../../model/sources.js';
import { copyDefinition } from './definition-text.js';

/**
 * Definitions and aliases, as they were registered. A plain component may be there as its digest, which is all that most
 * starts need of it; its definition is written out when someone asks.
 */
export class DefinitionRegistry {
  readonly #definitions: Map<string, BeanDefinition | undefined>;
  /** Those that have not been edited or replaced. */
  readonly #digested = new Map<string, PlainComponent>();
  #aliases: Map<string, string>;

  constructor(
    readonly allowOverriding: boolean,
    private readonly types: TypeIndex,
    from?: DefinitionRegistry,
  ) {
    this.#definitions = new Map(from && from.#definitions);
    this.#aliases = new Map(from && from.#aliases);
  }

  get(name: string): BeanDefinition | undefined {
    const definition = this.#definitions.get(name);
    const component = definition === undefined ? this.#digested.get(name) : undefined;
    if (component === undefined) return definition;
    const written = createDefinition({
      beanClass: component.id,
      origin: 'scan',
      location: this.types.find(component.id)?.location,
    });
    this.#definitions.set(name, written);
    return written;
  }

  has(name: string): boolean {
    return this.#definitions.has(name);
  }

  digested(name: string): PlainComponent | undefined {
    return this.#digested.get(name);
  }

  get allDigested(): Iterable<PlainComponent> {
    return this.#digested.values();
  }

  /** The names of all that is not digested: only those can be more than a constructor. */
  writtenNames(): string[] {
    const names: string[] = [];
    if (this.#digested.size === this.#definitions.size) return names;
    for (const name of this.#definitions.keys()) if (!this.#digested.has(name)) names.push(name);
    return names;
  }

  addDigested(component: PlainComponent): void {
    this.#definitions.set(component.name, undefined);
    this.#digested.set(component.name, component);
  }

  /** The definition, ready to be changed in place: one that is shared with other contexts is copied first. */
  edit(name: string): BeanDefinition | undefined {
    const definition = this.get(name);
    this.#digested.delete(name);
    if (definition === undefined || !Object.isFrozen(definition)) return definition;
    const copy = copyDefinition(definition);
    this.#definitions.set(name, copy);
    return copy;
  }

  /** In the order of registration. A definition that overrides another takes its place. */
  names(): IterableIterator<string> {
    return this.#definitions.keys();
  }

  set(name: string, definition: BeanDefinition): void {
    const existing = this.get(name);
    if (existing && !this.allowOverriding) throw overridingRefused(name, existing.location, definition.location);
    this.#definitions.set(name, definition);
    this.#digested.delete(name);
  }

  delete(name: string): boolean {
    this.#digested.delete(name);
    return this.#definitions.delete(name);
  }

  get isFrozen(): boolean {
    return [...this.#definitions.values()].some(
      (definition) => definition !== undefined && Object.isFrozen(definition),
    );
  }

  /** Only a frozen registry may be copied. */
  freeze(): void {
    for (const name of this.names()) Object.freeze(this.get(name));
    this.#digested.clear();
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
