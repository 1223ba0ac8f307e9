// What would keep the application's own modules from loading, found without running any.

import { ContainerError } from '../errors/container-error.js';
import { NONE } from '../model/basics.js';
import type { Memory } from '../model/sources.js';
import { isDeclarationFile } from '../scan/facts/format.js';
import { isInstalled, isScript } from '../scan/file-kinds.js';
import { isOwnFile } from '../scan/installation.js';
import { checksumOf } from '../scan/node.js';
import { isWorthResolving } from '../scan/resolution/specifiers.js';
import type { SourceStore } from '../scan/store.js';
import type { Provider } from './provider/provider.js';
import { missingImport } from './runtime/missing-import.js';
import type { Workspace } from './workspace.js';

/** Only the loader tells where a URL, or a path with an escape or a fragment, leads. */
const LIKE_A_URL = /^file:|%|.#/;

const MEMORY_KEY = 'sound imports';

/** Modules that were found to have no fault. The memory forgets them when a file comes or goes. */
interface SoundModules {
  /** Those that were reached from the ones that were asked about. */
  readonly others: readonly string[];
  readonly checksum: number;
}

/** Each fault comes once, with the first of these declarations whose module leads to it. */
export function findBrokenImports(
  ids: readonly string[],
  { store, provider }: Workspace,
  memory: Memory | undefined,
): [string, ContainerError][] {
  const files = ids.map((id) => id.slice(0, id.lastIndexOf('#')));
  const checksumWith = (others: readonly string[]): number => {
    const all = [...files, ...others];
    return checksumOf(all.join() + all.map((file) => store.entry(file)?.hash).join());
  };
  const known = memory?.recall(MEMORY_KEY) as SoundModules | undefined;
  if (known !== undefined && known.checksum === checksumWith(known.others)) return [];

  const { others, isSuspect } = followOutlines(files, store);
  const found = isSuspect ? followCompiled(files, provider) : [];
  if (found.length === 0) memory?.keep(MEMORY_KEY, (): SoundModules => ({ others, checksum: checksumWith(others) }));
  return found.map(([at, fault]) => [ids[at]!, fault]);
}

/** Outlines are at hand, unlike compiled modules, but they also list the imports that hold only types. */
function followOutlines(files: readonly string[], store: SourceStore): { others: string[]; isSuspect: boolean } {
  const reached = new Set(files);
  const asked = reached.size;
  let isSuspect = false;
  for (const file of reached) {
    const entry = isApplicationModule(file) ? store.entry(file) : undefined;
    isSuspect ||= entry?.facts?.syntaxError !== undefined;
    for (const specifier of entry?.outline.imports ?? NONE) {
      const target = store.resolver.resolveStatic(file, specifier);
      if (target === undefined) isSuspect = true;
      else if (isApplicationModule(target)) reached.add(target);
    }
  }
  return { others: [...reached].slice(asked), isSuspect };
}

/** Each fault has the position of the file that leads to it. */
function followCompiled(files: readonly string[], provider: Provider): [number, ContainerError][] {
  const found: [number, ContainerError][] = [];
  const seen = new Set<string>();
  for (const [at, start] of files.entries()) {
    const pending = [start];
    for (const file of pending) {
      if (seen.has(file) || !isApplicationModule(file)) continue;
      seen.add(file);
      pending.push(...importsOf(file, provider, (fault) => found.push([at, fault])));
    }
  }
  return found;
}

function importsOf(file: string, provider: Provider, onFault: (fault: ContainerError) => void): string[] {
  try {
    return (provider.describe(file).requests ?? NONE).filter(isWorthResolving).flatMap((specifier) => {
      const target = provider.targetOf(file, specifier);
      if (target === undefined && !LIKE_A_URL.test(specifier)) onFault(missingImport(file, specifier));
      return target ?? [];
    });
  } catch (error) {
    if (!(error instanceof ContainerError)) throw error;
    onFault(error);
    return [];
  }
}

function isApplicationModule(file: string): boolean {
  return isScript(file) && !isInstalled(file) && !isDeclarationFile(file) && !isOwnFile(file);
}
