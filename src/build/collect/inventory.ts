import { dirname, join, resolve } from 'node:path';
import { splitLocations } from '../../environment/resources.js';
import { nothingToInclude } from '../../errors/building.js';
import { ContainerError } from '../../errors/container-error.js';
import type { Workspace } from '../../loader/workspace.js';
import type { Declaration } from '../../model/declaration.js';
import type { SourceOptions } from '../../model/sources.js';
import { describeComponent } from '../../readers/components/scanned.js';
import { isFolder, readText, realPathOf } from '../../scan/disk.js';
import { isInside, withForwardSlashes } from '../../scan/file-kinds.js';
import { findSourceFiles } from '../../scan/finding/locations.js';
import { packageNameOf } from '../../scan/resolution/specifiers.js';
import { scanKey } from '../runtime/layout.js';
import { type HeldResources, unlessFaulty } from './held-resources.js';
import { importsOf } from './imports.js';
import {
  type Mention,
  mentions,
  mentionsInAnnotation,
  mentionsInCalls,
  mentionsInCode,
  scansByItself,
} from './mentions.js';
import { isApplicationFile, mayUseRoastery } from './ownership.js';
import { ReachableTypes } from './reachable-types.js';
import { locationsInjectedInto, takesResources } from './resource-points.js';

/** Finds everything that the application can reach at run time, under any profile. None of it is run. */
export class Inventory {
  /** The files that each scan found, by `scanKey`. */
  readonly scans = new Map<string, Set<string>>();
  readonly scannedFolders = new Set<string>();
  /** The modules that are imported or loaded, as far as they were followed: not into the depths of packages. */
  readonly modules = new Set<string>();
  /** Those of `modules` that the container may load though nothing imports them. */
  readonly loaded = new Set<string>();
  readonly #types = new ReachableTypes();
  readonly #pendingMentions: Mention[] = [];
  readonly #pendingModules: string[] = [];
  readonly #followed = new Set<string>();
  /** Mentions with placeholders, which every new property file may give another meaning. */
  readonly #templates: Mention[] = [];
  readonly #siblings: string[] = [];
  readonly #takers = new Map<string, boolean>();
  readonly #scanMentions: Mention[] = [];
  #scansByItself = false;
  /** Without one, nothing asks for a type. */
  #hasContainer = false;

  constructor(
    private readonly workspace: Workspace,
    private readonly options: SourceOptions & { readonly out: string },
    readonly resources: HeldResources,
  ) {}

  /** The classes and enums whose code is in the build. One that a package only lends its type is not. */
  get loadable(): Declaration[] {
    return [...this.#types.reached.keys()].filter((declaration) => {
      const address = declaration.kind === 'function' ? undefined : this.workspace.classes.addressOf(declaration);
      return address?.exportPath !== undefined && this.modules.has(address.file);
    });
  }

  /** The modules, and the files that declare a type which the container may meet. */
  get files(): string[] {
    return [...this.modules, ...[...this.#types.reached.keys()].map(({ location }) => location!.file)];
  }

  async collect(entry: string | undefined, mentioned: readonly Mention[]): Promise<void> {
    if (entry === undefined) this.#hasContainer = true;
    else this.#addModule(entry);
    this.#mention(mentioned);
    while (this.#pendingMentions.length + this.#pendingModules.length > 0) {
      for (const mention of this.#pendingMentions.splice(0)) await this.#follow(mention);
      for (let file = this.#pendingModules.pop(); file !== undefined; file = this.#pendingModules.pop())
        this.#readModule(file);
      if (this.#hasContainer) this.#readTypes();
      if (this.#scansByItself) this.#mention(this.#scanMentions.map((mention) => ({ ...mention, isFull: true })));
      for (const template of this.#templates) this.#expand(template);
      for (const file of this.#siblings.length > 0 ? this.resources.contents.keys() : [])
        this.#mention(mentions('resource', this.#siblings, file));
    }
  }

  #mention(mentioned: readonly Mention[]): void {
    for (const mention of mentioned) {
      if (mention.forClasses !== undefined && !this.#anyTakesResources(mention.forClasses, mention.file)) continue;
      const key = JSON.stringify({ ...mention, forClasses: undefined });
      if (this.#followed.has(key)) continue;
      this.#followed.add(key);
      (mention.text.includes('${') ? this.#templates : this.#pendingMentions).push(mention);
    }
  }

  #anyTakesResources(references: readonly string[], file: string): boolean {
    return references.some((reference) => {
      const key = `${reference} ${file}`;
      if (!this.#takers.has(key)) {
        const found = unlessFaulty(() => [this.workspace.references.find(reference, file) ?? []].flat());
        this.#takers.set(key, found.some(takesResources));
      }
      return this.#takers.get(key);
    });
  }

  #expand({ kind, text, file, except, isFull }: Mention): void {
    const texts = this.resources.properties.expand(text, kind === 'beanFile' || kind === 'resource');
    const items =
      kind === 'scan'
        ? texts.flatMap((list) => list.split(/[\s,;]+/))
        : kind === 'resource'
          ? [...texts, ...texts.flatMap(splitLocations)]
          : texts;
    this.#mention(
      items.filter((item) => !item.includes('${')).map((item) => ({ kind, text: item, file, except, isFull })),
    );
  }

  async #follow(mention: Mention): Promise<void> {
    try {
      if (mention.kind === 'scan') await this.#scan(mention);
      else if (mention.kind === 'sibling') this.#siblings.push(mention.text);
      else if (mention.kind === 'reference') this.#findReference(mention);
      else this.#mention(this.resources.add(mention));
    } catch (error) {
      // A scan of a folder that is not there fails only the run whose profiles lead to it.
      const mayNeverMatter =
        error instanceof ContainerError && (mention.kind !== 'scan' || error.code === 'RESOURCE_NOT_FOUND');
      if (mention.required || !mayNeverMatter) throw error;
    }
  }

  async #scan(mention: Mention): Promise<void> {
    const { text, file, except = [], isFull } = mention;
    const { scanner, store } = this.workspace;
    const base = dirname(file);
    const list = (locations: string[]): string[] => findSourceFiles(locations, base, this.options, store.resolver);
    const locations = [text, ...except, `!${this.options.out}`];
    for (const declaration of await scanner.scan(locations, base, 'class'))
      if (isFull || describeComponent(declaration) !== undefined) this.#addDeclaration(declaration);
    if (!isFull) this.#scanMentions.push(mention);
    else for (const declaration of await scanner.scan(locations, base, 'interface')) this.#types.add(declaration);

    this.#record(base, text, list(locations));
    for (const negated of except)
      this.#record(
        base,
        negated.slice(1),
        unlessFaulty(() => list([negated.slice(1)])),
      );
    const path = resolve(base, withForwardSlashes(text));
    if (isFolder(path) && except.length === 0) this.scannedFolders.add(realPathOf(path)!);
  }

  /** Also by its place, so that the same folder is found from another base, and by an absolute path. */
  #record(base: string, location: string, files: readonly string[]): void {
    const path = resolve(base, withForwardSlashes(location));
    const isPlace = files.some((file) => isInside(path.replace(/[^/\\]*[*?{].*/, ''), file) || file === path);
    for (const key of [scanKey(base, location), ...(isPlace ? [scanKey('', path)] : [])]) {
      this.scans.set(key, new Set([...(this.scans.get(key) ?? []), ...files]));
    }
  }

  #findReference({ text, file, required }: Mention): void {
    const declaration = this.workspace.references.find(text, file);
    if (declaration !== undefined) this.#addDeclaration(declaration);
    else if (required) throw nothingToInclude(text);
  }

  #addDeclaration(declaration: Declaration): void {
    this.#types.add(declaration);
    this.#addCodeOf(declaration);
  }

  #addCodeOf(declaration: Declaration): void {
    const address = declaration.kind === 'function' ? undefined : this.workspace.classes.addressOf(declaration);
    if (address?.exportPath === undefined) return;
    this.loaded.add(address.file);
    this.#addModule(address.file);
  }

  #addModule(file: string): void {
    if (this.modules.has(file)) return;
    this.modules.add(file);
    if (mayUseRoastery(file, this.workspace.store.resolver)) this.#pendingModules.push(file);
  }

  /** Any class of a module may be handed to the container, by a post-processor or by `registerBean`. */
  #readModule(file: string): void {
    const { store, linker } = this.workspace;
    for (const declaration of linker.declarationsIn(file, 'class')) this.#types.add(declaration);
    for (const [specifier, target] of importsOf(store, file)) {
      this.#addModule(target);
      if (packageNameOf(specifier) !== undefined && !isApplicationFile(target))
        this.#readPackage(file, specifier, target);
    }
    const text = readText(file) ?? '';
    this.#hasContainer ||= /["']roastery["'/]/.test(text);
    this.#mention(mentionsInCode(text, file));
    if (!isApplicationFile(file)) return;
    this.#mention(mentionsInCalls(text, join(this.options.root, 'package.json')));
    this.#scansByItself ||= scansByItself(text);
  }

  /** The classes that a module imports from a package, and all that a library for roastery exports. */
  #readPackage(file: string, specifier: string, target: string): void {
    const { store, linker } = this.workspace;
    const types = mayUseRoastery(target, store.resolver) ? store.resolve(file, specifier) : undefined;
    const exported = types === undefined ? [] : linker.exportsOf(types);
    for (const declaration of [...exported, ...linker.importedClasses(file, specifier)])
      this.#types.add(declaration, 1);
  }

  #readTypes(): void {
    for (const [declaration, annotations] of this.#types.drain()) {
      const { file } = declaration.location!;
      if (isApplicationFile(file)) {
        this.#addCodeOf(declaration);
        const texts = locationsInjectedInto(declaration);
        this.#mention(
          mentions(
            'resource',
            texts.flatMap((text) => (text.includes('${') ? text : splitLocations(text))),
            file,
          ),
        );
      }
      for (const { mentioned, declarations } of annotations.map(mentionsInAnnotation)) {
        this.#mention(mentioned);
        for (const named of declarations) this.#addDeclaration(named);
      }
    }
  }
}
