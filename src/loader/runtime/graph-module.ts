import { NONE } from '../../model/basics.js';
import type { Read } from '../compiler/forms/function-form.js';

export type Namespace = Record<string, unknown>;

/** What `export *` gives for a name that two modules declare. */
export const AMBIGUOUS = Symbol('ambiguous');

/** The reads whose value may change after their module has run. */
export const liveReads = new WeakSet<Read>();

interface Wait {
  /** Modules that become ready at once run in this order. */
  readonly turn: number;
  pendingImports: number;
  readonly importers: GraphModule[];
  readonly listeners: (() => void)[];
}

/** A module as an `import` sees it. */
export abstract class GraphModule {
  /** `waiting`: for its own top-level await, or for that of an import. */
  state: 'new' | 'running' | 'waiting' | 'done' | 'failed' = 'new';
  error: unknown;
  wait: Wait | undefined;
  /** The module by which its cycle was entered. Others may use the cycle once that one is done. */
  cycleRoot: GraphModule = this;
  /** It has top-level await. */
  abstract readonly awaits: boolean;
  /** Its exports are known only once it has run. */
  abstract readonly isOpaque: boolean;
  #namespace: Namespace | undefined;
  #readNamespace: (() => Namespace) | undefined;

  constructor(readonly file: string) {}

  /** The modules that run before it. Asking loads them. */
  get dependencies(): readonly GraphModule[] {
    return NONE;
  }

  /** Connects its imports, or throws a SyntaxError. */
  link(): void {}

  /** An asynchronous evaluation calls this, and waits for it, before any module runs. */
  reserve(): Promise<unknown> | undefined {
    return undefined;
  }

  /** What an asynchronous evaluation must wait for before it calls `run`, ahead of all that comes later. */
  prepare(): Promise<unknown> | undefined {
    return undefined;
  }

  /** Returns a promise if it `awaits`. */
  abstract run(): unknown;

  /** `seen` holds the modules that are being asked for a name, to end a circle. */
  abstract resolveExport(name: string, seen?: Map<GraphModule, Set<string>>): Read | typeof AMBIGUOUS | undefined;

  abstract exportNames(seen?: Set<GraphModule>): Iterable<string>;

  /** For a module that has run. */
  hasExport(name: string): boolean {
    return typeof this.resolveExport(name) === 'function';
  }

  /** Reads what `import * as` gives. It is the same function each time. */
  get namespace(): () => Namespace {
    return (this.#readNamespace ??= () => (this.#namespace ??= this.makeNamespace()));
  }

  protected makeNamespace(): Namespace {
    return this.namespaceOf([...this.exportNames()]);
  }

  /** Like Node's, but an ordinary object. What cannot change is a plain property, which is the quickest to read. */
  protected namespaceOf(names: string[], namespace: Namespace = {}, isComplete = true): Namespace {
    for (const name of names.filter((other) => !Object.hasOwn(namespace, other)).sort()) {
      const read = this.resolveExport(name);
      if (typeof read !== 'function') continue;
      const value = liveReads.has(read) ? undefined : peek(read);
      Object.defineProperty(
        namespace,
        name,
        value === undefined ? { enumerable: true, get: read } : { enumerable: true, value },
      );
    }
    Object.defineProperty(namespace, Symbol.toStringTag, { value: 'Module' });
    // An object that starts without a prototype is a dictionary to V8.
    Object.setPrototypeOf(namespace, null);
    return isComplete ? Object.preventExtensions(namespace) : namespace;
  }
}

/** Undefined also for a variable that a cycle has not yet initialised. */
export function peek(read: Read): unknown {
  try {
    return read();
  } catch {
    return undefined;
  }
}
