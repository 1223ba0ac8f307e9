import type { SourceOptions } from '../model/sources.js';
import { isFile, realPathOf } from '../scan/disk.js';
import { Linker } from '../scan/link/linker.js';
import { ScanPool } from '../scan/pool.js';
import { References } from '../scan/references.js';
import { SourceStore } from '../scan/store.js';
import { ClassFinder } from './class-finder.js';
import { ClassLoader } from './classes.js';
import { Modules } from './modules.js';
import { Provider } from './provider/provider.js';
import type { Records } from './provider/records.js';
import { Scanner } from './scanner.js';

/** The parts that answer for an application's sources on disk. */
export interface Workspace {
  readonly store: SourceStore;
  readonly linker: Linker;
  readonly pool: ScanPool;
  readonly scanner: Scanner;
  readonly references: References;
  readonly provider: Provider;
  readonly modules: Modules;
  readonly classes: ClassLoader;
  readonly finder: ClassFinder;
}

/** Reads the cache. */
export function openWorkspace(options: SourceOptions, store = new SourceStore(options)): Workspace {
  const linker = new Linker(store);
  const pool = new ScanPool(options);
  const references = new References(options, store, linker, {
    isFile: (path) => store.files.has(path) || isFile(path),
    realPathOf: (path) => (store.files.has(path) ? path : realPathOf(path)),
  });
  const provider = new Provider(store, options.leaveToNode);
  const modules = new Modules(provider, store.resolver);
  const classes = new ClassLoader({ modules, provider, linker, references, store });
  const finder = new ClassFinder({ store, linker, provider, modules, classes });
  const recordsFor = (file: string): Records | undefined =>
    modules.isForeign || provider.runningFileOf(file) !== file ? undefined : provider.records;
  const scanner = new Scanner({ options, store, linker, pool, recordsFor });
  return { store, linker, pool, scanner, references, provider, modules, classes, finder };
}
