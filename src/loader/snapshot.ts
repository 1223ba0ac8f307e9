import { basename, dirname, join } from 'node:path';
import { isProfileFile } from '../environment/application-files.js';
import { ContainerError } from '../errors/container-error.js';
import type { SourceOptions, Sources } from '../model/sources.js';
import type { CacheContent } from '../scan/cache/cache-file.js';
import { diskFiles, isFile, listFolder } from '../scan/disk.js';
import type { SourceEntry } from '../scan/read-source.js';
import { type FileAnswers, RecordedFiles } from '../scan/recorded-files.js';
import { SourceStore } from '../scan/store.js';
import { freezeModules } from './freeze-modules.js';
import type { CachedMemory } from './memory.js';
import type { ModulesSnapshot } from './provider/frozen-modules.js';
import { serveJson } from './runtime/node-internals.js';
import { runtime } from './runtime/state.js';
import { DiskSources } from './sources.js';
import { openWorkspace, type Workspace } from './workspace.js';

/** All that a context has learnt of an application, as data that can go to another thread or process. */
export interface SourcesSnapshot {
  readonly content: CacheContent;
  readonly listings: ReadonlyMap<string, readonly string[]>;
  /** The id that each type reference led to. */
  readonly references: ReadonlyMap<string, string>;
  readonly files: FileAnswers;
  /** Those of every profile, since a tenant may choose any. */
  readonly profileFiles: ReadonlyMap<string, Uint8Array | undefined>;
  readonly modules: ModulesSnapshot;
}

/** Undefined for sources that are not on disk, such as those of a build, which do not change anyway. */
export function takeSnapshot(sources: Sources): SourcesSnapshot | undefined {
  if (!(sources instanceof DiskSources)) return undefined;
  const { store, scanner, references, classes } = sources.workspace;
  const declaring = [...references.found.values()].flatMap((declaration) => classes.addressOf(declaration)?.file ?? []);
  const memory = sources.memory as CachedMemory | undefined;
  const modules = modulesForThreads([...declaring, ...(memory?.componentFiles ?? [])], sources.workspace);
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
    profileFiles: readProfileFiles(sources.classpath),
    modules,
  };
}

/** Answers from the snapshot, and from the disk only what that lacks. It starts no thread and has no cache. */
export function openSnapshot(snapshot: SourcesSnapshot, given: SourceOptions): Sources {
  const options: SourceOptions = { ...given, workers: 0, cache: false, leaveToNode: ['*'] };
  const workspace = openWorkspace(options, new SourceStore(options, snapshot.content));
  for (const [question, files] of snapshot.listings) workspace.scanner.listings.set(question, files);
  workspace.provider.assume(snapshot.modules);
  serveJson(snapshot.modules.json);
  workspace.references.assume(snapshot.references);
  return new DiskSources(options, new FrozenFiles(snapshot, options.classpath), workspace);
}

/** The hooks of tsx or vitest do not reach a thread, which then runs the sources by itself. */
function modulesForThreads(files: readonly string[], { provider, modules }: Workspace): ModulesSnapshot {
  const { prefersSources } = runtime;
  runtime.prefersSources ||= modules.isForeign;
  try {
    return freezeModules(files, provider);
  } finally {
    runtime.prefersSources = prefersSources;
  }
}

function readProfileFiles(classpath: readonly string[]): SourcesSnapshot['profileFiles'] {
  const files = classpath.flatMap((folder) =>
    listFolder(folder).flatMap(({ name }) => (isProfileFile(name) ? join(folder, name) : [])),
  );
  const read = (file: string): Uint8Array | undefined => {
    try {
      return diskFiles.read(file);
    } catch (error) {
      // A file that cannot be read is the fault only of a tenant that chooses its profile.
      if (error instanceof ContainerError) return undefined;
      throw error;
    }
  };
  return new Map(files.filter(isFile).map((file) => [file, read(file)]));
}

/** Also a profile that had no file goes on having none. */
class FrozenFiles extends RecordedFiles {
  readonly #profileFiles: SourcesSnapshot['profileFiles'];
  readonly #classpath: readonly string[];

  constructor({ files, profileFiles }: SourcesSnapshot, classpath: readonly string[]) {
    super(files);
    this.#profileFiles = profileFiles;
    this.#classpath = classpath;
  }

  override isFile(path: string): boolean {
    const isListed = isProfileFile(basename(path)) && this.#classpath.includes(dirname(path));
    return isListed ? this.#profileFiles.has(path) : super.isFile(path);
  }

  override read(path: string): Uint8Array | undefined {
    return this.#profileFiles.get(path) ?? super.read(path);
  }
}
