import { ContainerError } from '../errors/container-error.js';
import type { SourceOptions, Sources } from '../model/sources.js';
import type { CacheContent } from '../scan/cache/cache-file.js';
import type { SourceEntry } from '../scan/read-source.js';
import { type FileAnswers, RecordedFiles } from '../scan/recorded-files.js';
import { SourceStore } from '../scan/store.js';
import type { CachedMemory } from './memory.js';
import type { Provider } from './provider/provider.js';
import { isSource } from './provider/records.js';
import type { CompiledRecord } from './provider/source-records.js';
import { DiskSources } from './sources.js';
import { openWorkspace } from './workspace.js';

/** All that a context has learnt of an application, as data that can go to another thread or process. */
export interface SourcesSnapshot {
  readonly content: CacheContent;
  readonly listings: ReadonlyMap<string, readonly string[]>;
  /** The id that each type reference led to. */
  readonly references: ReadonlyMap<string, string>;
  readonly files: FileAnswers;
  /** The compiled sources, which no later edit reaches. */
  readonly modules: ReadonlyMap<string, CompiledRecord>;
}

/** Undefined for sources that are not on disk, such as those of a build, which do not change anyway. */
export function takeSnapshot(sources: Sources): SourcesSnapshot | undefined {
  if (!(sources instanceof DiskSources)) return undefined;
  const { store, scanner, references, classes, provider } = sources.workspace;
  const declaring = [...references.found.values()].flatMap((declaration) => classes.addressOf(declaration)?.file ?? []);
  const memory = sources.memory as CachedMemory | undefined;
  const modules = compileAll([...declaring, ...(memory?.componentFiles ?? [])], provider);
  const entries = new Map<string, SourceEntry>();
  for (const [file, { stamp, hash, facts, outline }] of store.files) entries.set(file, { stamp, hash, facts, outline });
  return {
    content: {
      sources: entries,
      documents: store.documents,
      resolutions: { ...store.resolver.known, memory: memory?.records ?? {} },
    },
    listings: scanner.listings,
    references: new Map([...references.found].map(([reference, { id }]) => [reference, id])),
    files: sources.files.answers,
    modules,
  };
}

/** Answers from the snapshot, and from the disk only what that lacks. It starts no thread and has no cache. */
export function openSnapshot(snapshot: SourcesSnapshot, given: SourceOptions): Sources {
  const options: SourceOptions = { ...given, workers: 0, cache: false, leaveToNode: ['*'] };
  const workspace = openWorkspace(options, new SourceStore(options, snapshot.content));
  for (const [question, files] of snapshot.listings) workspace.scanner.listings.set(question, files);
  for (const [file, compiled] of snapshot.modules) workspace.provider.records.assume(file, compiled);
  workspace.references.assume(snapshot.references);
  return new DiskSources(options, new RecordedFiles(snapshot.files), workspace);
}

/** These modules and the sources that they import. One that cannot be compiled is left to fail where it is needed. */
function compileAll(files: readonly string[], provider: Provider): Map<string, CompiledRecord> {
  const compiled = new Map<string, CompiledRecord>();
  const wanted = new Set(files.map((file) => provider.runningFileOf(file)));
  for (const file of wanted) {
    try {
      if (!isSource(file) || !provider.compiles(file)) continue;
      const { record, stored } = provider.records.codeOf(file);
      compiled.set(file, { record: { ...record, place: undefined }, code: stored.code });
      for (const imported of provider.importsOf(file)) wanted.add(imported);
    } catch (error) {
      if (!(error instanceof ContainerError)) throw error;
    }
  }
  return compiled;
}
