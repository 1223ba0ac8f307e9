// Becomes the main.js of a build. It is CommonJS there, which Node starts sooner than an ES module.

import { CACHE_HEADER_BYTES, FILES, type Host } from './layout.js';

type Start = (host: Host, require: NodeJS.Require, filename: string, dirname: string) => Promise<void>;

const UNSETTLED_TOP_LEVEL_AWAIT = 13;

const { closeSync, existsSync, openSync, readSync, statSync } = process.getBuiltinModule('node:fs');
const { crc32 } = process.getBuiltinModule('node:zlib');
const { dirname, join } = process.getBuiltinModule('node:path');
const { pathToFileURL } = process.getBuiltinModule('node:url');
const load = process.getBuiltinModule('node:module').createRequire(__filename);

const host: Host = {
  folder: __dirname,

  keepName: (type, value) => void Object.defineProperty(type, 'name', { value, configurable: true }),

  import: (specifier, options) =>
    options?.with?.['type'] === 'json' ? import(specifier, { with: { type: 'json' } }) : import(specifier),

  external(specifier, file) {
    const exports = load(locate(specifier, file)) as Record<PropertyKey, unknown>;
    return exports?.[Symbol.toStringTag] === 'Module' ? exports : { ...exports, default: exports };
  },

  meta(path) {
    const filename = join(__dirname, path ?? FILES.launcher);
    const { href: url } = pathToFileURL(filename);
    const resolve = (specifier: string): string =>
      /^[./]|^\w+:/.test(specifier) ? new URL(specifier, url).href : pathToFileURL(load.resolve(specifier)).href;
    return { url, filename, dirname: dirname(filename), resolve, main: path === undefined } as ImportMeta;
  },
};

/** `require` does not find a package that offers itself only to `import`. */
function locate(specifier: string, file: string | undefined): string {
  const candidates =
    file === undefined ? [] : (load.resolve.paths(specifier) ?? []).map((folder) => join(folder, file));
  return candidates.find((candidate) => existsSync(candidate)) ?? specifier;
}

function compile(): Start {
  const filename = join(__dirname, FILES.bundle);
  // Node maps stack traces only for modules that it loads itself.
  if (process.sourceMapsEnabled) return load(filename) as Start;
  const { Script } = process.getBuiltinModule('node:vm');
  const cacheFile = join(__dirname, FILES.codeCache);
  // One buffer serves both files in turn: fresh memory for megabytes takes longer than reading them.
  const buffer = Buffer.allocUnsafeSlow(Math.max(sizeOf(filename), sizeOf(cacheFile)));
  const bytes = readInto(buffer, filename);
  const [source, checksum] = [bytes.toString('latin1'), crc32(bytes)];
  const cachedData = existsSync(cacheFile) ? soundCodeCache(readInto(buffer, cacheFile), checksum) : undefined;
  return new Script(source, { filename, cachedData }).runInThisContext() as Start;
}

/** V8 refuses a cache of another version, but checks neither its content nor more of the source than its length. */
function soundCodeCache(content: Buffer, sourceChecksum: number): Buffer | undefined {
  const data = content.subarray(CACHE_HEADER_BYTES);
  const isSound =
    data.length > 0 && content.readUInt32LE(0) === sourceChecksum && content.readUInt32LE(4) === crc32(data);
  return isSound ? data : undefined;
}

function sizeOf(file: string): number {
  return statSync(file, { throwIfNoEntry: false })?.size ?? 0;
}

function readInto(buffer: Buffer, file: string): Buffer {
  const descriptor = openSync(file, 'r');
  try {
    let length = 0;
    for (let read = 1; read > 0; length += read)
      read = readSync(descriptor, buffer, length, buffer.length - length, length);
    return buffer.subarray(0, length);
  } finally {
    closeSync(descriptor);
  }
}

/** Ends the process as Node would for an entry that is an ES module. */
async function main(): Promise<void> {
  const reportUnsettled = (): void => void (process.exitCode ??= UNSETTLED_TOP_LEVEL_AWAIT);
  const ranDry = (): void => void process.once('exit', reportUnsettled);
  process.once('beforeExit', ranDry);
  try {
    await compile()(host, load, __filename, __dirname);
  } finally {
    process.off('beforeExit', ranDry).off('exit', reportUnsettled);
  }
}

void main();
