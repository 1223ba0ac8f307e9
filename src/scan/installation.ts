import { createRequire } from 'node:module';
import { dirname, join, sep } from 'node:path';
import { listFolder, readJson } from './disk.js';
import { checksumOf } from './node.js';

let folder: string | undefined;
let ownOutput: string | undefined;
const entryFiles = new Map<string, string>();
let stamp: string | undefined;

/** The folder of the roastery that is running. */
export function installationFolder(): string {
  return (folder ??= dirname(createRequire(import.meta.url).resolve('roastery/package.json')));
}

/** A build holds roastery, and has none installed. */
export function assumeInstallation(assumed: string): void {
  folder = assumed;
}

/** The file behind 'roastery' or 'roastery/web' in the roastery that is running. */
export function ownEntryFile(specifier: string): string | undefined {
  try {
    if (!entryFiles.has(specifier)) entryFiles.set(specifier, createRequire(import.meta.url).resolve(specifier));
    return entryFiles.get(specifier);
  } catch {
    return undefined;
  }
}

/** A part of roastery's core, which has state and is loaded already. Its integrations are libraries like any other. */
export function isOwnFile(file: string): boolean {
  ownOutput ??= join(installationFolder(), 'dist', sep);
  return file.startsWith(ownOutput) && !file.startsWith(`src${sep}`, ownOutput.length);
}

/** Differs between releases, and between builds of one release: the names of chunks hold their digests. */
export function installationStamp(): string {
  if (stamp === undefined) {
    const version = readJson<{ version: string }>(join(installationFolder(), 'package.json'))?.version;
    const chunks = listFolder(join(installationFolder(), 'dist/chunks')).map(({ name }) => name);
    stamp = `${version}-${checksumOf(chunks.join())}`;
  }
  return stamp;
}
