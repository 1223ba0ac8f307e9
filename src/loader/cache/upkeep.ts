// Keeps the cache as large as the application, however often that is edited.

import { join } from 'node:path';
import type { CacheFolder } from '../../scan/cache/private-folder.js';
import type { Steps } from '../../scan/cache/saving.js';
import { listFolder, statOf } from '../../scan/disk.js';
import { fs } from '../../scan/node.js';
import { type ModuleRecord, type ModuleTable, TABLE_FILE } from './module-table.js';
import { MODULES_FOLDER, type PackReader, type PackWriter, sizeOf } from './packs.js';

/** Another process may have just written a pack, and not yet the table that names it. */
const GRACE_MS = 60_000;
/** After this long, even a little of what is no longer needed is worth a rewrite. */
const PATIENCE_MS = 24 * 60 * 60_000;
const SMALL_PACK_BYTES = 256 * 1024;
const MOST_SMALL_PACKS = 16;

/** Moves what is still needed out of packs that are mostly stale, and joins the small packs that edits leave. */
export function* repack(
  folder: CacheFolder,
  table: ModuleTable,
  reader: PackReader,
  writer: PackWriter,
  isLate: () => boolean,
): Steps {
  const members = membersOf(table);
  const small = [...members.keys()].filter((pack) => table.packs[pack]! < SMALL_PACK_BYTES);
  for (const [pack, records] of members) {
    const [size, used] = [table.packs[pack]!, records.reduce((sum, { place }) => sum + sizeOf(place!), 0)];
    const isStale = used < size / 2 || (used < size && ageOf(join(folder.path, MODULES_FOLDER, pack)) > PATIENCE_MS);
    if (isLate() || !(isStale || (small.length > MOST_SMALL_PACKS && small.includes(pack)))) continue;
    for (const record of records.sort((a, b) => a.place![1] - b.place![1])) {
      const old = record.place!;
      const bytes = reader.read(old);
      if (bytes === undefined) record.place = undefined;
      else writer.add(Buffer.from(bytes), old[2], (place) => record.place === old && (record.place = place));
      yield;
    }
  }
  writer.flush();
}

/** Takes the packs that no module lies in out of the table, and returns them. */
export function dropUnusedPacks(table: ModuleTable): string[] {
  const members = membersOf(table);
  const unused = Object.keys(table.packs).filter((pack) => !members.has(pack));
  for (const pack of unused) delete table.packs[pack];
  return unused;
}

/** Also removes what a process that was killed has left, and the files of earlier versions. */
export function* sweep(folder: CacheFolder, table: ModuleTable, unused: readonly string[]): Steps {
  const inner = join(folder.path, MODULES_FOLDER);
  const isOurs = (name: string): boolean => /\.(?:pack|tmp)$|^pack-\w+\.js(?:\.v8)?$|-[\da-f]{20}\.[cm]js$/.test(name);
  const paths = [
    ...listFolder(inner).flatMap(({ name }) =>
      name !== TABLE_FILE && isOurs(name) && !(name in table.packs) ? join(inner, name) : [],
    ),
    ...listFolder(folder.path).flatMap(({ name }) =>
      /^index\.cache\.\w+\.tmp$/.test(name) ? join(folder.path, name) : [],
    ),
  ];
  const superseded = new Set(unused.map((pack) => join(inner, pack)));
  for (const path of paths) {
    if (superseded.has(path) || ageOf(path) > GRACE_MS) fs.rmSync(path, { force: true });
    yield;
  }
}

function membersOf({ records }: ModuleTable): Map<string, ModuleRecord[]> {
  const members = new Map<string, ModuleRecord[]>();
  for (const record of Object.values(records)) {
    const pack = record.place?.[0];
    if (pack !== undefined) (members.get(pack) ?? members.set(pack, []).get(pack)!).push(record);
  }
  return members;
}

function ageOf(path: string): number {
  return Date.now() - (statOf(path)?.mtimeMs ?? Infinity);
}
