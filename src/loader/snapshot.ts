import { join } from 'node:path';
import type { SourceOptions, Sources } from '../model/sources.js';
import type { CacheContent } from '../scan/cache/cache-file.js';
import { fromTable } from '../scan/cache/digest-record.js';
import { fs } from '../scan/node.js';
import { type FileAnswers, RecordedFiles } from '../scan/recorded-files.js';
import type { SourceEntry } from '../scan/read-source.js';
import { SourceStore } from '../scan/store.js';
import { homeIn, temporaryHome } from './output/copy-files.js';
import { DiskSources } from './sources.js';
import { openWorkspace } from './workspace.js';

/** All that a context has learnt of an application, as data that can go to another thread or process. */
export interface SourcesSnapshot {
  readonly content: CacheContent;
  readonly listings: ReadonlyMap<string, readonly string[]>;
  /** The id that each type reference led to. */
  readonly references: ReadonlyMap<string, string>;
  readonly files: FileAnswers;
  /** Holds copies of the modules that no edit reaches. It lasts as long as the process that took the snapshot. */
  readonly folder: string | false;
}

/** Undefined for sources that are not on disk, such as those of a build, which do not change anyway. */
export function takeSnapshot(sources: Sources): SourcesSnapshot | undefined {
  if (!(sources instanceof DiskSources)) return undefined;
  const { store, scanner, references, classes, placer } = sources.workspace;
  const temporary = temporaryHome();
  const folder = temporary !== undefined && fs.mkdtempSync(join(temporary, 'snapshot-'));
  const home = folder && homeIn(folder);
  const modules = [...references.found.values()].flatMap((declaration) => classes.addressOf(declaration)?.file ?? []);
  const digested = Object.values(sources.digests?.confirmed ?? {})
    .flatMap(fromTable)
    .flatMap((entry) => (typeof entry === 'string' ? [] : entry.id));
  const notes = home
    ? placer.copyInto(home, [...modules, ...digested.map((id) => id.slice(0, id.lastIndexOf('#')))])
    : undefined;
  const entries = new Map<string, SourceEntry>();
  for (const [file, { stamp, hash, facts, outline }] of store.files) {
    entries.set(file, { stamp, hash, facts, outline, copy: notes?.get(file) });
  }
  return {
    content: {
      sources: entries,
      documents: store.documents,
      resolutions: { ...store.resolver.known, digests: sources.digests?.confirmed ?? {} },
    },
    listings: scanner.listings,
    references: new Map([...references.found].map(([reference, { id }]) => [reference, id])),
    files: sources.files.answers,
    folder,
  };
}

/** Answers from the snapshot, and from the disk only what that lacks. It starts no thread and writes no cache. */
export function openSnapshot(snapshot: SourcesSnapshot, given: SourceOptions): Sources {
  const options = { ...given, workers: 0, cache: snapshot.folder };
  const workspace = openWorkspace(options, new SourceStore(options, snapshot.content));
  for (const [question, files] of snapshot.listings) workspace.scanner.listings.set(question, files);
  workspace.references.assume(snapshot.references);
  return new DiskSources(options, new RecordedFiles(snapshot.files), workspace);
}
