import { overridingRefused } from '../../errors/registry.js';
import { NONE } from '../../model/basics.js';
import type { BeanDefinition } from '../../model/definition.js';
import { Aliases } from './aliases.js';
import { copyDefinition } from './definition-text.js';
import { Entry, type EntrySource } from './entry.js';

export interface RegistryObserver extends EntrySource {
  replaced(before: Entry | undefined, after: Entry | undefined): void;
  aliasesChanged(): void;
}

/** Definitions and aliases, as they were registered. */
export class DefinitionRegistry {
  readonly aliases: Aliases;
  /** How many slots have been given out. */
  slots: number;
  readonly #entries: Map<string, Entry>;
  /** By name: the beans whose recipes were worked out from what it stood for. */
  readonly #builders: Map<string, Set<string>>;
  /** The definitions of these may be shared with other contexts. */
  readonly #borrowed: ReadonlyMap<string, Entry> | undefined;
  #handedOut: Set<string> | undefined;

  constructor(
    readonly allowOverriding: boolean,
    private readonly observer: RegistryObserver,
    from?: DefinitionRegistry,
  ) {
    this.aliases = new Aliases(from?.aliases);
    this.slots = from?.slots ?? 0;
    this.#borrowed = from && from.#entries;
    this.#entries = new Map(this.#borrowed);
    this.#builders = new Map([...(from ? from.#builders : NONE)].map(([name, others]) => [name, new Set(others)]));
  }

  entry(name: string): Entry | undefined {
    return this.#entries.get(name);
  }

  get(name: string): BeanDefinition | undefined {
    return this.#entries.get(name)?.definition;
  }

  has(name: string): boolean {
    return this.#entries.has(name);
  }

  /** In the order of registration. A definition that overrides another takes its place. */
  names(): IterableIterator<string> {
    return this.#entries.keys();
  }

  entries(): IterableIterator<Entry> {
    return this.#entries.values();
  }

  /** The entry of a name or alias, for a bean that builds on it and is therefore renewed when that changes. */
  consult(name: string, builder: string): Entry | undefined {
    const chain = this.aliases.chainOf(name);
    for (const link of chain) this.#builders.set(link, (this.#builders.get(link) ?? new Set<string>()).add(builder));
    return this.#entries.get(chain.at(-1)!);
  }

  set(name: string, written: Partial<BeanDefinition>): void {
    const existing = this.#entries.get(name);
    if (existing && !this.allowOverriding) throw overridingRefused(name, existing.location, written.location);
    this.#put(name, written);
    this.#renewBuilders(name);
  }

  delete(name: string): void {
    const entry = this.#entries.get(name);
    this.#entries.delete(name);
    this.observer.replaced(entry, undefined);
    this.#renewBuilders(name);
  }

  /** Puts back what a name stood for. */
  restore(name: string, before: Entry | undefined): void {
    if (before === undefined) return this.delete(name);
    this.#put(name, before.written);
    this.#renewBuilders(name);
  }

  restoreAlias(alias: string, name: string | undefined): void {
    this.aliases.delete(alias);
    if (name !== undefined) this.aliases.add(name, alias, true);
    this.#aliasChanged(alias);
  }

  /** The definition, ready to be changed in place until `settleEdits`. A shared one is copied first. */
  edit(name: string): BeanDefinition | undefined {
    const entry = this.#entries.get(name);
    if (entry === undefined) return undefined;
    const isShared = this.#borrowed?.get(name)?.written === entry.written;
    const definition = isShared ? copyDefinition(entry.definition) : entry.definition;
    (this.#handedOut ??= new Set()).add(name);
    this.#put(name, definition);
    this.#renewBuilders(name);
    return definition;
  }

  /** Whether any definition was handed out, and may have been edited since. */
  settleEdits(): boolean {
    for (const name of this.#handedOut ?? NONE) this.renew(name);
    return this.#handedOut !== undefined;
  }

  addAlias(name: string, alias: string): void {
    this.aliases.add(name, alias, this.allowOverriding);
    this.#aliasChanged(alias);
  }

  rewriteAliases(rewrite: (text: string) => string): void {
    const before = this.aliases.entries();
    for (const [alias] of before) {
      this.aliases.delete(alias);
      this.#aliasChanged(alias);
    }
    for (const [alias, name] of before) this.addAlias(rewrite(name), rewrite(alias));
  }

  renew(name: string): void {
    const entry = this.#entries.get(name);
    if (entry !== undefined) this.#put(name, entry.written);
    this.#renewBuilders(name);
  }

  #aliasChanged(alias: string): void {
    this.renew(alias);
    this.observer.aliasesChanged();
  }

  #put(name: string, written: Partial<BeanDefinition>): void {
    const before = this.#entries.get(name);
    const after = new Entry(name, before?.slot ?? this.slots++, written, this.observer);
    this.#entries.set(name, after);
    this.observer.replaced(before, after);
  }

  #renewBuilders(changed: string): void {
    const names = this.#builders.size === 0 ? undefined : this.#builders.get(changed);
    if (names === undefined) return;
    this.#builders.delete(changed);
    for (const name of names) {
      const entry = this.#entries.get(name);
      if (entry !== undefined) this.#put(name, entry.written);
      this.#builders.get(name)?.forEach((further) => names.add(further));
      this.#builders.delete(name);
    }
  }
}
