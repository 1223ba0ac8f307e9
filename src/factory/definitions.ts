import { isDeepStrictEqual } from 'node:util';
import { resolvePlaceholders } from '../environment/placeholders.js';
import { mentionsSecret } from '../environment/secrets.js';
import type { SourceLocation } from '../errors/container-error.js';
import { formatLocation } from '../errors/format.js';
import { invalidDefinition } from '../errors/registry.js';
import { NONE } from '../model/basics.js';
import { type BeanDefinition, createDefinition } from '../model/definition.js';
import type { ScannedComponent } from '../model/sources.js';
import { plainText } from '../model/values.js';
import type { Creator } from './assembly/creator.js';
import { interruptGeneratedCode } from './machine/thread.js';
import type { Catalog } from './registry/catalog.js';
import { type Rewrite, rewriteDefinition } from './registry/definition-text.js';
import type { Entry } from './registry/entry.js';

/** A context may replace one definition for ever. */
const MOST_OVERRIDDEN = 10;

/** Changes the definitions of one context. Each change drops what relied on the state before it. */
export class Definitions {
  /** Told of a definition whose placeholders cannot be filled. Without it, that fails the refresh. */
  onFault: ((name: string, error: unknown) => void) | undefined = undefined;

  /** While `atomically` runs: how to undo each change, and the singletons to discard if there is no need to. */
  #journal: { readonly undo: (() => void)[]; readonly outdated: string[] } | undefined;

  constructor(
    private readonly creator: Creator,
    private readonly overrides: { isOverridden(name: string): boolean },
  ) {}

  /** The catalog, made this context's own if it was shared. */
  get editable(): Catalog {
    const { index } = this.creator;
    interruptGeneratedCode();
    if (index.catalog.shared) {
      index.catalog = index.catalog.copy();
      this.creator.changed();
    }
    return index.catalog;
  }

  register(name: string, partial: Partial<BeanDefinition>): void {
    if (typeof name !== 'string' || name === '')
      throw invalidDefinition(String(name), 'has no name', 'Give it a string as its name.');
    if (name.startsWith('&'))
      throw invalidDefinition(name, "starts with '&', which asks for a FactoryBean itself", 'Choose another name.');
    const { registry } = this.editable;
    const before = registry.entry(name);
    registry.set(name, createDefinition(partial));
    this.#noteUndo(name, before);
    if (before !== undefined && !before.written.infrastructure) this.noteOverridden(name, before.location);
    this.creator.registryChanged();
    this.#discardUnlessOverridden(name);
  }

  /** Adds scanned classes from `start` on, as far as their names are free. Returns the position of the first whose is not. */
  registerScanned(components: readonly ScannedComponent[], start: number): number {
    const { registry } = this.editable;
    const { singletons } = this.creator;
    let at = start;
    for (; at < components.length; at++) {
      const { 0: beanClass, 1: name, 2: settings } = components[at]!;
      if (
        name === undefined ||
        registry.has(name) ||
        registry.aliases.has(name) ||
        singletons.getByName(name) !== undefined ||
        name.startsWith('&')
      )
        break;
      this.#noteUndo(name, undefined);
      // A post-processor may edit the settings in place, and they are the cache's.
      registry.set(
        name,
        settings ? { ...structuredClone(settings), beanClass, origin: 'scan' } : { beanClass, origin: 'scan' },
      );
    }
    this.creator.registryChanged();
    return at;
  }

  remove(name: string): void {
    const { index, singletons } = this.creator;
    if (!index.catalog.registry.has(name)) throw index.noSuchBean(name);
    const { registry } = this.editable;
    singletons.leaveSlot(name);
    this.#noteUndo(name, registry.entry(name));
    registry.delete(name);
    this.creator.registryChanged();
    this.#discardUnlessOverridden(name);
  }

  addAlias(name: string, alias: string): void {
    const { registry } = this.editable;
    const [, before] = registry.aliases.chainOf(alias);
    registry.addAlias(name, alias);
    this.#journal?.undo.push(() => registry.restoreAlias(alias, before));
    this.creator.registryChanged();
  }

  /** The definition at `location` has given way to the present one of that name. */
  noteOverridden(name: string, location: SourceLocation | undefined): void {
    const { overridden, registry } = this.editable;
    const winner = registry.entry(name)!.location;
    // A file that is imported twice replaces nothing but itself.
    if (location !== undefined && isDeepStrictEqual(location, winner)) return;
    const before = overridden.get(name) ?? NONE;
    overridden.set(name, [...before.slice(1 - MOST_OVERRIDDEN), location]);
    const place = (at: SourceLocation | undefined): string => (at ? `at ${formatLocation(at)}` : 'given in code');
    const message = `The definition of '${name}' ${place(winner)} replaces the one ${place(location)}`;
    this.creator.logger.info({ bean: name, location: winner, replaced: location }, message);
    this.#journal?.undo.push(() => void overridden.set(name, before));
  }

  /** If `work` fails, what it has done to the definitions is undone. */
  async atomically(work: () => Promise<void>): Promise<void> {
    if (this.#journal !== undefined) return work();
    const { skipped } = this.editable;
    const skippedBefore = skipped.length;
    const { undo, outdated } = (this.#journal = { undo: [] as (() => void)[], outdated: [] as string[] });
    try {
      await work();
    } catch (error) {
      for (const step of undo.toReversed()) step();
      skipped.length = skippedBefore;
      this.creator.registryChanged();
      throw error;
    } finally {
      this.#journal = undefined;
    }
    for (const name of outdated) this.#discardUnlessOverridden(name);
  }

  /** The definition itself, to be changed in place until `settleEdits`. */
  edit(name: string): BeanDefinition {
    const definition = this.editable.registry.edit(name);
    if (definition === undefined) throw this.creator.index.noSuchBean(name);
    this.creator.registryChanged();
    return definition;
  }

  /** A definition that was handed out may have been edited at any time since. */
  settleEdits(): void {
    const { catalog } = this.creator.index;
    if (!catalog.shared && catalog.registry.settleEdits()) this.creator.registryChanged();
  }

  /** Rewrites the text of all definitions and aliases, and from then on of `@Value`, in place of the built-in resolver. */
  fillPlaceholders(resolve: Rewrite): void {
    this.creator.placeholders.use(resolve);
    this.#rewrite(namesWithText(this.creator.index.catalog), resolve);
  }

  /** With no configurer, the environment answers, and strictly. */
  fillPlaceholdersUnlessConfigured(): void {
    const { creator } = this;
    const { catalog } = creator.index;
    const names = catalog.derive(namesWithPlaceholders);
    if ((names.length > 0 || !catalog.registry.aliases.isEmpty) && !creator.placeholders.isConfigured)
      this.#rewrite(names, (text) => creator.placeholders.fromEnvironment(text));
  }

  /** For definitions that no refresh is going to fill. What has no value stays, as all of it does in Spring. */
  fillKnownPlaceholders(onLeft: (name: string) => void): void {
    const { index, placeholders, environment } = this.creator;
    const fill: Rewrite = (text) =>
      placeholders.isConfigured
        ? placeholders.fill(text)
        : resolvePlaceholders(text, (key) => environment.lookUp(key), { ignoreUnresolvable: true });
    this.#rewrite(namesWithPlaceholders(index.catalog), fill);
    for (const name of namesWithPlaceholders(index.catalog)) onLeft(name);
  }

  /** A definition that cannot be filled then fails only if its bean is asked for. */
  deferFaults(): void {
    this.onFault = (name, error) => {
      const supplier = (): never => {
        throw error;
      };
      Object.assign(this.edit(name), { supplier, constructorArgs: [] });
    };
  }

  #rewrite(names: readonly string[], resolve: Rewrite): void {
    const { index, placeholders } = this.creator;
    const rewrite: Rewrite = (text) => {
      const filled = resolve(text);
      if (filled !== text && filled !== null && mentionsSecret(plainText(text))) placeholders.noteSecret(filled);
      return filled;
    };
    for (const name of names) {
      const faults: unknown[] = [];
      const changes = rewriteDefinition(index.catalog.registry.get(name)!, rewrite, 0, this.onFault && faults);
      if (changes !== undefined) Object.assign(this.edit(name), changes);
      for (const fault of faults) this.onFault!(name, fault);
    }
    const rewriteName = (name: string): string => plainText(resolve(name) ?? name);
    if (
      index.catalog.registry.aliases
        .entries()
        .flat()
        .every((name) => rewriteName(name) === name)
    )
      return;
    this.editable.registry.rewriteAliases(rewriteName);
    this.creator.registryChanged();
  }

  #noteUndo(name: string, before: Entry | undefined): void {
    this.#journal?.undo.push(() => this.editable.registry.restore(name, before));
  }

  #discardUnlessOverridden(name: string): void {
    if (this.#journal !== undefined) return void this.#journal.outdated.push(name);
    const { singletons, monitor } = this.creator;
    const underWay = monitor.creationOf(name);
    if (underWay !== undefined) underWay.tie().isOutdated = !underWay.onStack;
    else if (singletons.has(name) && !this.overrides.isOverridden(name)) singletons.discard(name);
  }
}

/** Most scanned classes have no definition yet, and are not given one for this. */
function namesWithText({ registry }: Catalog): string[] {
  const mayHaveText = ({ written }: { written: Partial<BeanDefinition> }): boolean =>
    written.properties !== undefined || written.scope?.includes('{') === true;
  return [...registry.entries()].filter(mayHaveText).map(({ name }) => name);
}

function namesWithPlaceholders(catalog: Catalog): string[] {
  const mark: Rewrite = (text) => (plainText(text).includes('${') ? '' : text);
  return namesWithText(catalog).filter((name) => rewriteDefinition(catalog.registry.get(name)!, mark) !== undefined);
}
