import { isInstalled, isTypeScript } from '../scan/file-kinds.js';
import type { Resolver, Way } from '../scan/resolution/resolver.js';
import type { Provider } from './provider/provider.js';
import { closureOf } from './provider/reachability.js';
import { modulesAwaitingCaller, settlesWithin } from './runtime/awaiting-modules.js';
import { evaluate, evaluateAsync } from './runtime/evaluation.js';
import type { GraphModule } from './runtime/graph-module.js';
import { moduleAt } from './runtime/registry.js';
import { RequiredModule } from './runtime/required-module.js';
import { runtime } from './runtime/state.js';
import { entryFile, hasForeignHooksThread } from './runtime/toolchain.js';
import { type ForeignLoader, foreignLoader, foreignRuntime } from './tools/foreign-loader.js';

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
  readonly #resolver: Resolver;
  readonly #foreign: ForeignLoader | undefined = foreignLoader();
  readonly #outcomes = new Map<string, Outcome>();
  /** Hooks on a thread see only what `import()` loads, so then every module that imports a package is imported ahead. */
  readonly importsAhead = this.#foreign !== undefined || hasForeignHooksThread();

  constructor(provider: Provider, resolver: Resolver) {
    this.#resolver = resolver;
    this.#provider = provider;
  }

  /** Another tool compiles the sources. */
  get isForeign(): boolean {
    return this.#foreign !== undefined;
  }

  /** Loading it now would run no code. */
  isLoaded(file: string): boolean {
    return (
      this.#outcomes.get(file)?.kind === 'loaded' || runtime.sources.has(file) || this.#foreign?.has(file) === true
    );
  }

  /** The file that an `import` statement of the application loads. */
  targetOf(fromFile: string, specifier: string): string | undefined {
    const way = isTypeScript(fromFile) ? this.#foreignWayTo(fromFile) : undefined;
    return (
      this.#foreign?.resolve?.(fromFile, specifier) ??
      (way && this.#resolver.resolve(way, fromFile, specifier)) ??
      this.#resolver.resolveStatic(fromFile, specifier)
    );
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
    if (this.isForeign) return this.#foreignWayTo(file) === 'import';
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
      if (this.#foreign === undefined) {
        const module = moduleAt(running, this.#provider);
        await evaluateAsync(module);
        this.#outcomes.set(file, loaded(module));
      } else {
        this.#outcomes.set(file, loadedAs(await this.#foreign.import(running)));
      }
    } catch (error) {
      this.#outcomes.set(file, { kind: 'threw', error });
    }
  }

  #evaluate(file: string): Outcome {
    const foreign = this.#foreign;
    try {
      const running = this.#provider.runningFileOf(file);
      if (foreign && (foreign === foreignRuntime() || !this.isAsynchronous(file)))
        return loadedAs(foreign.require(running));
      if (foreign && (isTypeScript(file) || !isInstalled(file))) return { kind: 'asynchronous' };
      const module = moduleAt(running, this.#provider);
      return evaluate(module) ? loaded(module) : { kind: 'asynchronous' };
    } catch (error) {
      const code = (error as NodeJS.ErrnoException | undefined)?.code;
      const isAsynchronous =
        code === 'ERR_REQUIRE_ASYNC_MODULE' || (code === 'ERR_REQUIRE_ESM' && this.isAsynchronous(file));
      return isAsynchronous ? { kind: 'asynchronous' } : { kind: 'threw', error };
    }
  }

  #foreignWayTo(file: string): Way | undefined {
    return this.#foreign?.wayTo(file, this.#resolver.projectOf(file));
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

function loadedAs(exports: unknown): Outcome {
  return { kind: 'loaded', exportsWith: () => exports };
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
