import { NONE } from '../../model/basics.js';
import { isTypeScript } from '../../scan/file-kinds.js';
import { LOADER } from '../compiler/emit/emission.js';
import type { Read } from '../compiler/forms/function-form.js';
import { urlOf } from './file-urls.js';
import { GraphModule, liveReads, type Namespace } from './graph-module.js';
import type { ModuleContext } from './module-context.js';
import { cachedModule, type CommonJsModule, loadCommonJs, reserveCommonJs } from './node-internals.js';
import { namespaceFrom } from './node-module.js';
import { runtime } from './state.js';

/** Of a CommonJS source that has top-level await, or imports a module that has. */
export interface Waiting {
  readonly awaits: boolean;
  dependencies(): readonly GraphModule[];
}

/** From this version on, Node also gives the exports as a whole under this name. */
const WHOLE = Number.parseInt(process.versions.node) >= 23 ? ['default', 'module.exports'] : ['default'];

/** An export need not be enumerable, but what any function or array has of itself is none. */
function namesOf(exports: object): string[] {
  return typeof exports === 'function' || Array.isArray(exports)
    ? Object.keys(exports)
    : Object.getOwnPropertyNames(exports);
}

/** CommonJS, JSON or an add-on, as an `import` sees it. It lives in `require.cache`. */
export class RequiredModule extends GraphModule {
  readonly awaits: boolean;
  readonly isOpaque = true;
  readonly #waiting: Waiting | undefined;
  readonly #reads = new Map<string, Read>();
  #dependencies: readonly GraphModule[] | undefined;
  #runReserved: (() => CommonJsModule) | undefined;
  #exports: Namespace | undefined;

  constructor(file: string, waiting?: Waiting) {
    super(file);
    this.awaits = waiting?.awaits ?? false;
    this.#waiting = waiting;
  }

  /** It is in `require.cache` so that it can be run once its imports are done. */
  get isReserved(): boolean {
    return this.#runReserved !== undefined;
  }

  /** What `require` gives. */
  get exports(): Namespace {
    return this.#exports ?? (cachedModule(this.file)?.exports as Namespace);
  }

  override get dependencies(): readonly GraphModule[] {
    return (this.#dependencies ??= this.#waiting?.dependencies() ?? NONE);
  }

  /** Only an asynchronous evaluation calls this, and only that can run a module which waits. */
  override reserve(): undefined {
    if (this.#waiting !== undefined && cachedModule(this.file) === undefined)
      this.#runReserved = reserveCommonJs(this.file, this.file === runtime.entry);
  }

  run(): Promise<void> | undefined {
    const module = this.#runReserved?.();
    if (module === undefined) this.#exports = loadCommonJs(this.file, this.file === runtime.entry) as Namespace;
    return this.awaits ? this.#context!.completion : undefined;
  }

  /** As in Node, a name keeps the value that it had when the module had run. */
  resolveExport(name: string): Read | undefined {
    if (!WHOLE.includes(name) && this.file.endsWith('.json')) return undefined;
    let read = this.#reads.get(name);
    if (read === undefined) {
      let [value, isSettled]: [unknown, boolean] = [undefined, false];
      read = () => {
        if (isSettled) return value;
        isSettled = this.state === 'done';
        return (value = WHOLE.includes(name) ? this.exports : (this.exports?.[name] ?? this.#context?.unlisted[name]));
      };
      liveReads.add(read);
      this.#reads.set(name, read);
    }
    return read;
  }

  exportNames(): Iterable<string> {
    if (this.file.endsWith('.json')) return ['default'];
    const { exports } = this;
    // Node finds no names in what `export =` assigns.
    if ((runtime.sources.has(this.file) || this.#isBuilt) && isTypeScript(this.file) && !exports?.__esModule) return WHOLE;
    const own = this.state === 'new' || Object(exports) !== exports ? [] : namesOf(exports);
    return new Set([...own, ...(exports?.__esModule ? ['__esModule'] : []), ...WHOLE]);
  }

  /** Node takes the names from the text, so it knows some that the exports lack in this run. */
  override hasExport(name: string): boolean {
    if (WHOLE.includes(name) || name in Object(this.exports) || this.#context?.unlisted[name])
      return (this.resolveExport(name)?.(), true);
    if (!/\.c?js$/.test(this.file) || runtime.sources.has(this.file)) return false;
    return this.#isBuilt || name in namespaceFrom(this.file, urlOf(this.file));
  }

  /** It has no text that Node could read. */
  get #isBuilt(): boolean {
    const provider = runtime.providers.get(this.file);
    return provider?.isBuilt === true && provider.compiles(this.file);
  }

  get #context(): ModuleContext | undefined {
    return (cachedModule(this.file) as Record<string, ModuleContext> | undefined)?.[LOADER];
  }

  /** A getter may load more, or warn, so only plain properties are read ahead. */
  protected override makeNamespace(): Namespace {
    const names = [...this.exportNames()];
    for (const name of this.state === 'done' ? names : NONE) {
      const isPlain = WHOLE.includes(name) || !Object.getOwnPropertyDescriptor(this.exports, name)?.get;
      if (isPlain) liveReads.delete(this.resolveExport(name)!);
    }
    return this.namespaceOf(names);
  }
}
