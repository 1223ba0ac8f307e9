import { createRequire } from 'node:module';
import { pathToFileURL } from 'node:url';
import { fs } from '../../scan/node.js';
import { isCommonJsFile } from '../compiler/transpile.js';
import { isInstalled, isTypeScript } from '../../scan/file-kinds.js';
import { modulesAwaitingCaller, settlesWithin } from './awaiting-modules.js';
import { servesSynchronously } from './hooks.js';
import { evaluateAs } from './in-memory.js';
import { PackRunner } from './pack-runner.js';
import type { Placer } from './placer.js';
import { closureOf, Reachability } from '../graph/reachability.js';
import { runtime } from './runtime.js';
import { entryFile, type ForeignImport, foreignImport } from './toolchain.js';

/** Importing a module that has finished takes no time to speak of, so an entry that takes this long is still waiting. */
const ENTRY_PATIENCE_MS = 2000;

const require = createRequire(import.meta.url);

/** How asking for a module ended. */
export type Outcome =
  | { readonly kind: 'loaded'; readonly exports: unknown }
  | { readonly kind: 'threw'; readonly error: unknown }
  /** It can finish only after `entry`, which is waiting for the context. */
  | { readonly kind: 'blocked'; readonly entry: string }
  | { readonly kind: 'asynchronous' };

/** Loads modules by the real path of their source: synchronously where Node can, and ahead where it cannot. */
export class Modules {
  readonly #placer: Placer;
  readonly #foreignImport: ForeignImport | undefined = foreignImport();
  #packRunner: PackRunner | undefined;
  readonly #outcomes = new Map<string, Outcome>();
  readonly #awaits = new Reachability(
    (file) => this.#importsThatMayAwait(file),
    (file) => this.#placer.graph.awaitsItself(file),
  );

  constructor(placer: Placer) {
    this.#placer = placer;
  }

  /** Another tool compiles the sources, so copies would be of no use. */
  get isForeign(): boolean {
    return this.#foreignImport !== undefined;
  }

  /** Loading it now would run no code. */
  isLoaded(file: string): boolean {
    return this.#outcomes.get(file)?.kind === 'loaded' || runtime.isCompiled(file);
  }

  load(file: string): Outcome {
    const known = this.#outcomes.get(file);
    if (known !== undefined) return known;
    const outcome = this.#require(file);
    if (outcome.kind !== 'asynchronous') this.#outcomes.set(file, outcome);
    return outcome;
  }

  mustImportAhead(file: string): boolean {
    return !this.#outcomes.has(file) && this.isAsynchronous(file);
  }

  isAsynchronous(file: string): boolean {
    if (this.isForeign) return true;
    try {
      if (this.#placer.graph.mayAwait(file) && this.#awaits.from(file)) return true;
      return !this.#placer.canWrite && !servesSynchronously() && this.#placer.graph.needsCompiler(file);
    } catch {
      // It cannot be compiled, which `load` reports if the module is ever needed.
      return false;
    }
  }

  /** One at a time and in order, as static imports would be. A failure is kept for whoever loads that module. */
  async importAhead(files: Iterable<string>): Promise<void> {
    const waiting = await modulesAwaitingCaller();
    const entry = entryFile();
    for (const file of files) {
      const needed = this.#awaitingImportsOf(file);
      const blocker = needed.find((other) => waiting.has(other) || waiting.has(this.#placer.graph.twinOf(other) ?? ''));
      if (blocker !== undefined) this.#importLater(file, blocker);
      else if (
        entry !== undefined &&
        needed.includes(entry) &&
        !(await settlesWithin(ENTRY_PATIENCE_MS, this.#import(entry)))
      ) {
        waiting.add(entry);
        this.#importLater(file, entry);
      } else await this.#import(file);
    }
  }

  get #runner(): PackRunner | undefined {
    const { packs } = this.#placer;
    return (this.#packRunner ??= packs && new PackRunner(this.#placer, packs));
  }

  /** A lazy bean of that module can be made once the entry has finished. */
  #importLater(file: string, entry: string): void {
    this.#outcomes.set(file, { kind: 'blocked', entry });
    void this.#import(file);
  }

  async #import(file: string): Promise<void> {
    try {
      this.#outcomes.set(file, { kind: 'loaded', exports: (await this.#importBoxed(file)).exports });
    } catch (error) {
      this.#outcomes.set(file, { kind: 'threw', error });
    }
  }

  /** In a box, because a module that exports `then` would be taken for a promise. */
  async #importBoxed(file: string): Promise<{ exports: unknown }> {
    if (this.#foreignImport === undefined) {
      const box = `export * as exports from ${JSON.stringify(pathToFileURL(this.#placer.place(file)).href)}`;
      return import(`data:text/javascript,${encodeURIComponent(box)}`);
    }
    const path = this.#placer.graph.twinOf(file) ?? file;
    // In a CommonJS package the other tool's `import()` would evaluate it a second time.
    return require.cache[path] ?? { exports: await this.#foreignImport(pathToFileURL(path).href) };
  }

  #require(file: string): Outcome {
    if (this.isForeign && (isTypeScript(file) || !isInstalled(file))) return { kind: 'asynchronous' };
    try {
      const packed = this.#runner?.run(file) ?? runtime.packedExportsOf(file);
      if (packed !== undefined) return { kind: 'loaded', exports: packed };
      const path = this.#placer.place(file);
      const placement = runtime.placements.get(file);
      if (placement?.text !== undefined && !servesSynchronously()) return { kind: 'asynchronous' };
      const isModuleCopy = placement?.home !== undefined && !isCommonJsFile(path);
      return {
        kind: 'loaded',
        exports: isModuleCopy ? evaluateAs(path, fs.readFileSync(path, 'utf8')) : require(path),
      };
    } catch (error) {
      const isAsynchronous = (error as NodeJS.ErrnoException | undefined)?.code === 'ERR_REQUIRE_ASYNC_MODULE';
      return isAsynchronous ? { kind: 'asynchronous' } : { kind: 'threw', error };
    }
  }

  #importsThatMayAwait(file: string): string[] {
    return this.#placer.importsOf(file).filter((imported) => this.#placer.graph.mayAwait(imported));
  }

  /** The modules with top-level await that must finish before this one can, itself included. */
  #awaitingImportsOf(file: string): string[] {
    try {
      if (!this.#placer.graph.mayAwait(file)) return [];
      const closure = closureOf(file, (other) => this.#importsThatMayAwait(other));
      return [...closure].filter((other) => this.#placer.graph.awaitsItself(other));
    } catch {
      // Importing it reports why it cannot be compiled.
      return [];
    }
  }
}
