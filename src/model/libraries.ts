import { createRequire } from 'node:module';

const provided = new Map<string, () => unknown>();

/** Loads a dependency at its first use, for callers that cannot await. `import 'roastery'` must load none of them. */
export function requireLibrary<T>(name: string): T {
  const load = provided.get(name);
  return (load ? load() : createRequire(import.meta.url)(name)) as T;
}

/** A build has no node_modules, and hands over the libraries that it bundled. */
export function provideLibrary(name: string, load: () => unknown): void {
  provided.set(name, load);
}

/** The path of a thread's entry point in workers/. */
export function workerFile(name: string): string {
  return createRequire(import.meta.url).resolve(`#workers/${name}`);
}
