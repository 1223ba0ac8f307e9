import { resolve } from 'node:path';
import { modulesAt } from '../scan/resolution/module-paths.js';
import { UsageError } from './usage-error.js';

/** The module that a command's argument names, from the working directory or else from the root. */
export function findEntry(named: string, root: string, purpose: 'run' | 'build'): string {
  const path = named.replaceAll('\\', '/');
  const [entry] = [...modulesAt(resolve(path)), ...modulesAt(resolve(root, path))];
  if (entry === undefined) throw new UsageError(`There is no module ${named} to ${purpose}.`);
  return entry;
}
