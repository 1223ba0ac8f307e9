import { isInstalled, isTypeScript } from '../scan/file-kinds.js';
import type { Provider } from './provider/provider.js';
import { closureOf } from './provider/reachability.js';
import { modulesAwaitingCaller, settlesWithin } from './runtime/awaiting-modules.js';
import { evaluate, evaluateAsync } from './runtime/evaluation.js';
import { urlOf } from './runtime/file-urls.js';
import type { GraphModule } from './runtime/graph-module.js';
import { cachedModule } from './runtime/node-internals.js';
import { moduleAt } from './runtime/registry.js';
import { RequiredModule } from './runtime/required-module.js';
import { runtime } from './runtime/state.js';
import { entryFile, type ForeignImport, foreignImport, hasForeignHooksThread } from './runtime/toolchain.js';

/** Importing a module that has finished takes no time to speak of, so an entry that takes this long is still waiting. */
const ENTRY_PATIENCE_MS = 2000;

/** How asking for a module ended. */
export type Outcome =
  /** `exportsWith` gives an object that has this export, if the module does. */
  | { readonly kind: 'loaded'; exportsWith(name: string): unknown }
  | { readonly kind: 'threw'; readonly error: unknown }
  /** It can finish only after `entry`, which is waiting for the context. */
  | { readonly kind: 'blocked'; readonly entry: string }
  | { readonly kind: 'asynchronous' };

/** Loads the modules of a context by the real path of their source: at once where it can, and ahead where it cannot. */
export class Modules {
  readonly #provider: Provider;
  readonly #foreignImport: ForeignImport | undefined = foreignImport();
  readonly #outcomes = new Map<string, Outcome>();
  /** Hooks on a thread see only what `import()` loads, so then every module that imports a package is imported ahead. */
  readonly importsAhead = this.#foreignImport !== undefined || hasForeignHooksThread();

  constructor(provider: Provider) {
    this.#provider = provider;
  }

  /** Another tool compiles the sources. */
  get isForeign(): boolean {
    return this.#foreignImport !== undefined;
  }

  /** Loading it now would run no code. */
  isLoaded(file: string): boolean {
    return this.#outcomes.get(file)?.kind === 'loaded' || runtime.sources.has(file);
  }

  /** For a source with no compiled file of its own: the entries of its package's bundles that may export this name. */
  bundlesWith(file: string, name: string): readonly string[] {
    return this.#provider.bundlesWith(file, name);
  }

  load(file: string): Outcome {
    const known = this.#outcomes.get(file);
    if (known !== undefined) return known;
    const outcome = this.#evaluate(file);
    if (outcome.kind !== 'asynchronous') this.#outcomes.set(file, outcome);
    return outcome;
  }

  mustImportAhead(file: string): boolean {
    return !this.#outcomes.has(file) && this.isAsynchronous(file);
  }

  isAsynchronous(file: string): boolean {
    if (this.isForeign) return true;
    const running = this.#provider.runningFileOf(file);
    return this.#provider.reachesAwait(running) || (this.importsAhead && this.#provider.reachesPackage(running));
  }

  /** One at a time and in order, as static imports would be. A failure is kept for whoever loads that module. */
  async importAhead(files: Iterable<string>): Promise<void> {
    const waiting = await modulesAwaitingCaller();
    const entry = entryFile();
    for (const file of files) {
      const needed = this.#awaitingImportsOf(file);
      const blocker = needed.find((other) => waiting.has(other));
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

  /** A lazy bean of that module can be made once the entry has finished. */
  #importLater(file: string, entry: string): void {
    this.#outcomes.set(file, { kind: 'blocked', entry: entry === this.#provider.runningFileOf(file) ? file : entry });
    void this.#import(file);
  }

  async #import(file: string): Promise<void> {
    const running = this.#provider.runningFileOf(file);
    try {
      if (this.#foreignImport === undefined) {
        const module = moduleAt(running, this.#provider);
        await evaluateAsync(module);
        this.#outcomes.set(file, loaded(module));
      } else {
        // In a CommonJS package the other tool's `import()` would evaluate it a second time.
        const exports: unknown = cachedModule(running)?.exports ?? (await this.#foreignImport(urlOf(running)));
        this.#outcomes.set(file, { kind: 'loaded', exportsWith: () => exports });
      }
    } catch (error) {
      this.#outcomes.set(file, { kind: 'threw', error });
    }
  }

  #evaluate(file: string): Outcome {
    if (this.isForeign && (isTypeScript(file) || !isInstalled(file))) return { kind: 'asynchronous' };
    try {
      const module = moduleAt(this.#provider.runningFileOf(file), this.#provider);
      return evaluate(module) ? loaded(module) : { kind: 'asynchronous' };
    } catch (error) {
      const isAsynchronous = (error as NodeJS.ErrnoException | undefined)?.code === 'ERR_REQUIRE_ASYNC_MODULE';
      return isAsynchronous ? { kind: 'asynchronous' } : { kind: 'threw', error };
    }
  }

  /** The modules with top-level await that must finish before this one can, itself included. */
  #awaitingImportsOf(file: string): string[] {
    const provider = this.#provider;
    const running = provider.runningFileOf(file);
    if (!provider.reachesAwait(running)) return [];
    const closure = closureOf(running, (other) =>
      provider.importsOf(other).filter((imported) => provider.reachesAwait(imported)),
    );
    return [...closure].filter((other) => provider.describe(other).awaits);
  }
}

/** A namespace object takes longer to make than a small module does to run, so one is made only as a last resort. */
export function loaded(module: GraphModule): Outcome {
  return {
    kind: 'loaded',
    exportsWith(name) {
      if (module instanceof RequiredModule) return module.exports;
      const read = module.isOpaque ? undefined : module.resolveExport(name);
      return typeof read === 'function' ? { __proto__: null, [name]: read() } : module.namespace();
    },
  };
}
