import { dirname, join, sep } from 'node:path';
import { resolveLibrary } from '../model/libraries.js';
import { listFolder, readJson } from './disk.js';
import { checksumOf } from './node.js';

interface OwnManifest {
  readonly version: string;
  readonly exports: Record<string, { default?: string }>;
}

let own: OwnManifest | undefined;
let folder: string | undefined;
let ownOutput: string | undefined;
const entryFiles = new Map<string, string>();
let stamp: string | undefined;

/** The folder of the roastery that is running. */
export function installationFolder(): string {
  return (folder ??= dirname(resolveLibrary('roastery/package.json')));
}

/** A build holds roastery, and has none installed. */
export function assumeInstallation(assumed: string): void {
  folder = assumed;
}

/** The file behind 'roastery' or 'roastery/web' in the roastery that is running. */
export function ownEntryFile(specifier: string): string | undefined {
  try {
    if (!entryFiles.has(specifier)) entryFiles.set(specifier, findEntryFile(specifier));
    return entryFiles.get(specifier);
  } catch {
    return undefined;
  }
}

/** Not every resolver of `require` knows the condition that leads to the ES module, so the manifest is asked. */
function findEntryFile(specifier: string): string {
  const exports = manifest()?.exports;
  const path = exports?.[specifier.replace(/^roastery/, '.')]?.default;
  return path === undefined ? resolveLibrary(specifier) : join(installationFolder(), path);
}

/** A part of roastery's core, which has state and is loaded already. Its integrations are libraries like any other. */
export function isOwnFile(file: string): boolean {
  ownOutput ??= join(installationFolder(), 'dist', sep);
  return file.startsWith(ownOutput) && !file.startsWith(`src${sep}`, ownOutput.length);
}

/** Differs between releases, and between builds of one release: the names of chunks hold their digests. */
export function installationStamp(): string {
  if (stamp === undefined) {
    const version = manifest()?.version;
    const chunks = listFolder(join(installationFolder(), 'dist/chunks')).map(({ name }) => name);
    stamp = `${version}-${checksumOf(chunks.join())}`;
  }
  return stamp;
}

function manifest(): OwnManifest | undefined {
  return (own ??= readJson<OwnManifest>(join(installationFolder(), 'package.json')));
}
