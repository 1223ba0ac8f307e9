import { resolve } from 'node:path';
import { UsageError } from './usage-error.js';

/** The module that a command's argument names, from the working directory or else from the root. */
export async function findEntry(named: string, root: string, purpose: 'run' | 'build'): Promise<string> {
  const { modulesAt } = await import('../scan/references.js');
  const path = named.replaceAll('\\', '/');
  const [entry] = [...modulesAt(resolve(path)), ...modulesAt(resolve(root, path))];
  if (entry === undefined) throw new UsageError(`There is no module ${named} to ${purpose}.`);
  return entry;
}
