import { join } from 'node:path';
import { deserialize, serialize } from 'node:v8';
import { CACHE_FILE_MODE, type CacheFolder } from '../../scan/cache/private-folder.js';
import { statOf, writeAtomically } from '../../scan/disk.js';
import { installationStamp } from '../../scan/installation.js';
import { checksumOf, fs, hashOf } from '../../scan/node.js';
import type { HeldModule } from '../modules/held-module.js';
import { print, type Printed, type PrintOptions } from './print.js';

const FILE_NAME = 'build.cache';
const CHECKSUM_BYTES = 4;

/** The modules as the last build printed them. Only those of the latest build are kept. */
export class PrintCache {
  readonly #folder: CacheFolder | undefined;
  readonly #earlier: ReadonlyMap<string, Printed>;
  readonly #used = new Map<string, Printed>();

  constructor(folder: CacheFolder | undefined) {
    this.#folder = folder;
    this.#earlier = (folder && read(folder)) ?? new Map();
  }

  async print(module: HeldModule, options: PrintOptions): Promise<Printed> {
    const key = hashOf(
      `${installationStamp()} ${Object.values(options).join()} ${module.kind} ${module.hash} ${module.code}`,
    );
    const printed = this.#earlier.get(key) ?? (await print(module, options));
    this.#used.set(key, printed);
    return printed;
  }

  save(): void {
    const isSame =
      this.#used.size === this.#earlier.size && [...this.#used.keys()].every((key) => this.#earlier.has(key));
    if (isSame || !this.#folder?.make()) return;
    const content = serialize(this.#used);
    const checksum = Buffer.alloc(CHECKSUM_BYTES);
    checksum.writeUInt32LE(checksumOf(content));
    try {
      writeAtomically(join(this.#folder.path, FILE_NAME), [checksum, content], CACHE_FILE_MODE);
    } catch {
      // The next build only takes longer.
    }
  }
}

/** Undefined if there is none, or it is damaged. */
function read(folder: CacheFolder): Map<string, Printed> | undefined {
  const file = join(folder.path, FILE_NAME);
  const stats = statOf(file);
  if (stats === undefined || !folder.trusts(stats)) return undefined;
  try {
    const bytes = fs.readFileSync(file);
    const content = bytes.subarray(CHECKSUM_BYTES);
    return bytes.readUInt32LE() === checksumOf(content) ? (deserialize(content) as Map<string, Printed>) : undefined;
  } catch {
    return undefined;
  }
}
