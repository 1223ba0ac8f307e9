import { notInBundle } from '../errors/loading.js';
import { nodeRequireFrom, requireFrom } from './sandbox.js';

/** What these make reaches the application, so under jest they must share its `Object`, its `Date` and its timers. */
const BESIDE_APPLICATION = new Set(['roastery', 'roastery/internal/front-end', 'yaml', 'croner', 'pino']);

/** Another tool's CommonJS bundle has no `import.meta`. */
const HERE: string = import.meta.url ?? __filename;

const provided = new Map<string, () => unknown>();

/** Loads a dependency at its first use, for callers that cannot await. `import 'roastery'` must load none of them. */
export function requireLibrary<T>(name: string): T {
  const load = provided.get(name);
  if (load !== undefined) return load() as T;
  const require = (BESIDE_APPLICATION.has(name) ? requireFrom : nodeRequireFrom)(HERE);
  return explainingAbsence(name, require) as T;
}

/** The file behind a name, as Node finds it from roastery's own code. */
export function resolveLibrary(name: string): string {
  return explainingAbsence(name, nodeRequireFrom(HERE).resolve);
}

/** A build has no node_modules, and hands over the libraries that it bundled. */
export function provideLibrary(name: string, load: () => unknown): void {
  provided.set(name, load);
}

/** The path of a thread's entry point in workers/. */
export function workerFile(name: string): string {
  return resolveLibrary(`#workers/${name}`);
}

function explainingAbsence<T>(name: string, find: (name: string) => T): T {
  try {
    return find(name);
  } catch (error) {
    const { code, message } = error as NodeJS.ErrnoException;
    throw code === 'MODULE_NOT_FOUND' && message.includes(`'${name}'`) ? notInBundle(name, error) : error;
  }
}
