import { type ErrorRecord, fromErrorRecord, toErrorRecord } from '../errors/record.js';
import { fileVanished } from '../errors/scanning.js';
import type { DocumentParser } from '../model/sources.js';
import { diskFiles, statOf } from './disk.js';
import { inputs } from './inputs.js';
import { hashOf } from './node.js';
import type { ScanPool } from './pool.js';
import type { SourceStore } from './store.js';

const USUAL_SOURCE_BYTES = 2500;

export type DocumentResult = { file: string; hash: string; data: unknown } | { file: string; failure: ErrorRecord };

/** Parses the files that the cache lacks. Of several faults, that of the first file is thrown. */
export async function parseDocuments<T>(
  files: readonly string[],
  parser: DocumentParser<T>,
  store: SourceStore,
  pool: ScanPool,
): Promise<T[]> {
  for (const file of files) inputs.listener?.file(file);
  const failures = new Map<string, ErrorRecord>();
  const isCached = (file: string): boolean => {
    const cached = store.documents[file];
    return cached?.parser === parser.name && (store.isFrozen || cached.hash === hashOf(diskFiles.read(file) ?? ''));
  };
  const accept = (results: DocumentResult[]): void => {
    for (const result of results) {
      if ('failure' in result) failures.set(result.file, result.failure);
      else store.documents[result.file] = { parser: parser.name, hash: result.hash, data: result.data };
    }
    store.markChanged();
  };
  const stale = [...new Set(files)].filter((file) => !isCached(file));
  const runHere = (batch: string[]): void => accept(parseDocumentBatch(batch, parser));
  const size = stale.reduce((bytes, file) => bytes + (statOf(file)?.size ?? 0), 0) / USUAL_SOURCE_BYTES;
  await pool.run(stale, {
    name: 'parseDocuments',
    size: stale.length > 1 ? size : 0,
    input: { parser: parser.name },
    runHere,
    accept,
  });

  return files.map((file) => {
    const failure = failures.get(file);
    if (failure !== undefined) throw fromErrorRecord(failure);
    return store.documents[file]!.data as T;
  });
}

export function parseDocumentBatch(files: readonly string[], parser: DocumentParser<unknown>): DocumentResult[] {
  return files.map((file) => {
    try {
      const bytes = diskFiles.read(file);
      if (bytes === undefined) throw fileVanished(file);
      return { file, hash: hashOf(bytes), data: parser.parse(file, bytes) };
    } catch (error) {
      // An Error cloned between threads loses `code` and `location`.
      return { file, failure: toErrorRecord(error) };
    }
  });
}
