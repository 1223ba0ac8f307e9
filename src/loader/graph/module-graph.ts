import { dirname, resolve } from 'node:path';
import { isFile } from '../../scan/disk.js';

import { isInstalled, isRelativeSpecifier, isTypeScript } from '../../scan/file-kinds.js';

import { pathCandidates } from '../../scan/resolution/projects.js';
import type { SourceStore } from '../../scan/store.js';
import { NONE } from '../../model/basics.js';
import { Dependencies } from './dependencies.js';
import { Reachability } from './reachability.js';
import { runtime } from '../evaluation/runtime.js';
import { runsTypeScriptItself } from '../evaluation/toolchain.js';
import { Twins } from './twins.js';

/** What follows from the imports between modules: which ones Node can load as they are, and which it must await. */
export class ModuleGraph {
  readonly #store: SourceStore;
  readonly #twins: Twins;
  readonly #needsCompiler = new Reachability(
    (file) => this.#localImportsOf(file),
    (file) => this.#isBeyondNode(file),
  );
  readonly #live = new Reachability(
    (file) => this.#passedOnFrom(file),
    (file) => this.#traitsOf(file)?.live === true,
  );
  readonly #mayAwait = new Reachability(
    (file) => this.possibleImportsOf(file),
    (file) => this.awaitsItself(file),
  );
  readonly #dependencies: Dependencies;

  constructor(store: SourceStore) {
    this.#store = store;
    this.#dependencies = new Dependencies(store.resolver);
    this.#twins = new Twins(store.resolver);
  }

  twinOf(file: string): string | undefined {
    return this.#twins.of(file);
  }

  /** False for plain JavaScript that reaches nothing else, which is loaded from its real path. */
  needsCompiler(file: string): boolean {
    return isTypeScript(file) ? this.twinOf(file) === undefined : this.#needsCompiler.from(file);
  }

  /** Node may have stripped the types of such a module by itself, for an import of the application. */
  mayRunUncompiled(file: string): boolean {
    return runsTypeScriptItself() && !runtime.takesAllImports && !this.#store.entry(file)?.outline.decorated;
  }

  /** True for all that cannot be loaded synchronously, and for some whose only way to an `await` is a type's import. */
  mayAwait(file: string): boolean {
    const outline = this.#store.files.get(file)?.outline;
    if (outline !== undefined && outline.imports === undefined) return outline.awaits === true;
    return this.#mayAwait.from(file);
  }

  awaitsItself(file: string): boolean {
    return this.#traitsOf(file)?.awaits === true;
  }

  /** What is imported from it may change later, and so cannot be read once and for all. */
  hasLiveExports(file: string): boolean {
    return this.#live.from(file);
  }

  possibleImportsOf(file: string): readonly string[] {
    return this.#isDependency(file) ? NONE : this.#targets(file, this.#store.entry(file)?.outline.imports);
  }

  #isDependency(file: string): boolean {
    return isInstalled(file) && !isTypeScript(file);
  }

  #localImportsOf(file: string): readonly string[] {
    if (this.#isDependency(file) || this.twinOf(file) !== undefined) return NONE;
    const { imports = NONE, lateImports = NONE } = this.#store.entry(file)?.outline ?? {};
    return this.#targets(file, [...imports, ...lateImports]);
  }

  #isBeyondNode(file: string): boolean {
    if (this.twinOf(file) !== undefined) return false;
    if (isTypeScript(file)) return true;
    const outline = (this.#isDependency(file) ? this.#store.files.get(file) : this.#store.entry(file))?.outline;
    if (outline?.needsCompiler) return true;
    return (
      !this.#isDependency(file) && (outline?.imports ?? NONE).some((specifier) => this.#nodeMisses(file, specifier))
    );
  }

  /** Node adds no extensions and knows no `paths`. */
  #nodeMisses(file: string, specifier: string): boolean {
    const { resolver } = this.#store;
    const target = resolver.resolve('import', file, specifier);
    if (target === undefined || isInstalled(target)) return false;
    if (!isRelativeSpecifier(specifier)) return pathCandidates(resolver.projectOf(file), specifier).length > 0;
    const written = resolve(dirname(file), specifier);
    return written !== target && !isFile(written);
  }

  #targets(file: string, specifiers: readonly string[] = NONE): string[] {
    return specifiers.flatMap((specifier) => this.#store.resolver.resolve('import', file, specifier) ?? []);
  }

  #traitsOf(file: string): { awaits?: boolean; live?: boolean } | undefined {
    return this.#isDependency(file) ? this.#dependencies.traitsOf(file) : this.#store.entry(file)?.outline;
  }

  #passedOnFrom(file: string): string[] {
    const entry = this.#isDependency(file) ? undefined : this.#store.entry(file);
    const specifiers = [
      ...(entry?.outline.stars ?? NONE),
      ...(entry?.outline.passedOn ?? NONE).map((passed) => passed[1]),
    ];
    return this.#targets(
      file,
      specifiers.filter((specifier) => entry?.outline.imports?.includes(specifier)),
    );
  }
}
