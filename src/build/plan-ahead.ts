import { sourceOptions } from '../context/options.js';
import { planApplication } from '../context/survey.js';
import { DiskSources } from '../loader/sources.js';
import type { Declaration } from '../model/declaration.js';
import type { Logger, Memory } from '../model/sources.js';
import { RecordedFiles } from '../scan/recorded-files.js';
import type { Collected } from './collect/collect.js';

/** Whatever is wrong with the application is for `check`, or its start, to report. */
const SILENT: Logger = { debug() {}, info() {}, warn() {}, error() {} };

/** The types and plans of each context that the application is seen to create, by the key that it will ask for. */
export async function planAhead(
  { contexts, workspace }: Collected,
  isDirect: (declaration: Declaration) => boolean,
): Promise<Record<string, unknown>> {
  const tables = new Map<string, () => unknown>();
  const memory: Memory = {
    loadById: unused,
    recall: () => undefined,
    keep: (key, make) => void tables.set(key, make),
    isDirect,
  };
  for (const options of contexts) {
    const sources = new DiskSources(sourceOptions(options, SILENT), new RecordedFiles(), workspace, memory);
    await planApplication({ ...options, logger: SILENT }, sources);
  }
  return Object.fromEntries([...tables].map(([key, make]) => [key, make()]));
}

function unused(): never {
  throw new Error('Planning ahead loads nothing.');
}
