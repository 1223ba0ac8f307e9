import type { SourceOptions } from '../model/sources.js';
import { isFile, realPathOf } from '../scan/disk.js';
import { Linker } from '../scan/link/linker.js';
import { ScanPool } from '../scan/pool.js';
import { References } from '../scan/references.js';
import { SourceStore } from '../scan/store.js';
import { ClassFinder } from './class-finder.js';
import { ClassLoader } from './classes.js';
import { Modules } from './evaluation/modules.js';
import { Placer } from './evaluation/placer.js';
import { Scanner } from './scanner.js';

/** The parts that answer for an application's sources on disk. */
export interface Workspace {
  readonly store: SourceStore;
  readonly linker: Linker;
  readonly pool: ScanPool;
  readonly scanner: Scanner;
  readonly references: References;
  readonly placer: Placer;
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
  const placer = new Placer(store, options.cache);
  const modules = new Modules(placer);
  const classes = new ClassLoader({ modules, linker, references, store });
  const finder = new ClassFinder({ store, linker, graph: placer.graph, modules, classes });
  const packHomeFor = (file: string): string | undefined =>
    modules.isForeign || placer.graph.twinOf(file) !== undefined ? undefined : placer.packs && placer.home;
  const scanner = new Scanner({ options, store, linker, pool, packHomeFor });
  return { store, linker, pool, scanner, references, placer, modules, classes, finder };
}
