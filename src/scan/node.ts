export type { Dirent, Stats } from 'node:fs';

/** An `import` of node:fs runs all its lazy getters, and so loads the streams and the promise API. */
export const fs = process.getBuiltinModule('node:fs');

/** A short digest that is safe in a file name. node:crypto is slow to load, so it is not imported. */
export function hashOf(content: string | Uint8Array): string {
  return process.getBuiltinModule('node:crypto').hash('sha1', content).slice(0, 20);
}

/** Notices damage, in a fraction of a digest's time. */
export function checksumOf(content: string | Uint8Array): number {
  return process.getBuiltinModule('node:zlib').crc32(content);
}
