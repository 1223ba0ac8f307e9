import { join } from 'node:path';
import type { Script } from 'node:vm';
import { listFolder, readInto, statOf, writeAtomically } from '../../scan/disk.js';
import { checksumOf, fs, hashOf } from '../../scan/node.js';
import type { Take } from '../compiler/function-form.js';

/** With padding: V8 copies data that is not aligned. */
const CHECKSUM_BYTES = 8;
const PACK_FILE = /^(pack-\w+)\./;
/** Another process may have just written a pack, and not yet the cache that names it. */
const GRACE_MS = 60_000;

let scratch = Buffer.alloc(0);

/** One module of a pack: its source, the line at which it starts, and its code. */
export type PackMember = readonly [file: string, line: number, evaluate: (take: Take) => Record<string, unknown>];

/**
 * Puts modules in the form of functions into one script, and returns its name. That is made of its content, so a pack
 * never changes: an edited module goes into a new one.
 */
export function writePack(home: string, modules: readonly { file: string; text: string }[]): string {
  let line = 2;
  const members = modules.map(({ file, text }) => {
    // The parentheses have V8 compile the function at once, and not skim it first.
    const member = `[${JSON.stringify(file)}, ${line}, (${text})],\n`;
    line += member.match(/\r\n?|[\n\u2028\u2029]/g)!.length;
    return member;
  });
  const script = `[\n${members.join('')}]`;
  const name = `pack-${hashOf(script)}${checksumOf(script).toString(16).padStart(8, '0')}`;
  writeAtomically(join(home, `${name}.js`), script);
  return name;
}

/** A script of modules, with V8's compiled code for it. Node's loader takes five times as long for the same modules. */
export class Pack {
  readonly path: string;
  readonly members: readonly PackMember[];
  /** Kept while the code cache is still to be written. */
  #script: Script | undefined;

  private constructor(path: string, text: string) {
    const cachedData = readCodeCache(`${path}.v8`);
    const script = new (process.getBuiltinModule('node:vm').Script)(text, { filename: path, cachedData });
    this.path = path;
    this.members = script.runInThisContext() as PackMember[];
    this.#script = cachedData === undefined || script.cachedDataRejected ? script : undefined;
  }

  /** Undefined if it is missing or damaged. */
  static open(home: string, name: string): Pack | undefined {
    const path = join(home, `${name}.js`);
    const bytes = readBytes(path);
    const isSound = bytes !== undefined && checksumOf(bytes) === Number.parseInt(name.slice(-8), 16);
    return isSound ? new Pack(path, bytes.toString()) : undefined;
  }

  /** Best after a start: the functions that have run by then are in it. */
  saveCodeCache(): void {
    const data = this.#script?.createCachedData();
    this.#script = undefined;
    if (data === undefined) return;
    const checksum = Buffer.alloc(CHECKSUM_BYTES);
    checksum.writeUInt32LE(checksumOf(data));
    writeAtomically(`${this.path}.v8`, [checksum, data]);
  }
}

export function removeUnusedPacks(home: string, used: ReadonlySet<string | undefined>): void {
  for (const { name } of listFolder(home)) {
    const pack = PACK_FILE.exec(name)?.[1];
    if (pack === undefined || used.has(pack)) continue;
    const path = join(home, name);
    if (Date.now() - (statOf(path)?.mtimeMs ?? Infinity) > GRACE_MS) fs.rmSync(path, { force: true });
  }
}

/** V8 refuses the data of another version, but trusts that it is whole. */
function readCodeCache(path: string): Buffer | undefined {
  const bytes = readBytes(path);
  if (bytes === undefined || bytes.length <= CHECKSUM_BYTES) return undefined;
  const data = bytes.subarray(CHECKSUM_BYTES);
  return bytes.readUInt32LE() === checksumOf(data) ? data : undefined;
}

/** The bytes last until the next call. Fresh memory for each of many packs would take longer than reading them. */
function readBytes(path: string): Buffer | undefined {
  const size = statOf(path)?.size;
  if (size === undefined) return undefined;
  if (scratch.length < size) scratch = Buffer.allocUnsafeSlow(size * 2);
  try {
    return readInto(scratch.subarray(0, size), path, 0);
  } catch {
    return undefined;
  }
}
