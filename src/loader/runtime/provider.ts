import type { Description } from '../compiler/compile.js';
import type { Way } from '../../scan/resolution/resolver.js';

/** A compiled module that is about to run. */
export interface Executable {
  readonly code: string;
  /** Of the file's text. */
  readonly hash: string;
  /** It is TypeScript, or the application's own JavaScript, and its code ends in anchors. */
  readonly isSource: boolean;
  /** Makes the function, from V8's code cache if there is one. Call it at once: the cache's bytes do not last. */
  instantiate(filename: string): (...args: never[]) => unknown;
}

/** Says where imports lead and what modules mean. There is one for each cache, and it knows nothing of what has run. */
export interface ModuleProvider {
  /** Its modules are those of a build: Node can neither compile them nor import them. */
  readonly isBuilt?: true;
  /** The real path that an `import` leads to. */
  resolve(way: Way, fromFile: string, specifier: string): string | undefined;
  /** `askNode` throws if there is no such module. */
  resolveRequire(fromFile: string, request: string, askNode: () => string): string;
  /** It is known from a snapshot, and need not be on the disk. */
  isFrozen?(file: string): boolean;
  /** False for a file that Node loads by itself. */
  compiles(file: string): boolean;
  /** Undefined for a file that is no script. */
  formatOf(file: string): Description['format'] | undefined;
  describe(file: string): Description;
  /** The file behind one of the `requests` of a description. */
  targetOf(file: string, specifier: string): string | undefined;
  /** It has top-level await, or imports a module that has. */
  reachesAwait(file: string): boolean;
  /** Those of a source, types included, without running it. */
  exportNamesOf(file: string): string[];
  load(file: string): Executable;
}
