// A build takes the place of the last one as a whole. Its files are staged under its id, and renaming main.js commits them:
// the launcher takes a staged file where there is one, so it does not matter how many have their final names yet.

import { copyFileSync, mkdirSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join, relative } from 'node:path';
import { outputInUse, unwritableOutput } from '../errors/building.js';
import { ContainerError } from '../errors/container-error.js';
import { isFile, isFolder, listFolder, readJson, readText } from '../scan/disk.js';
import { hashOf } from '../scan/node.js';
import type { MainFile } from './script/main-file.js';
import type { Places } from './places.js';
import { FILES, type ModuleList, PACKAGES_FOLDER, stagedName } from './runtime/layout.js';

/** Marks the package.json of a build, which the next build may replace. */
const BUILD_DESCRIPTION = 'Written by roastery build';
const LOCK = '.roastery-build.lock';
const ID_LENGTH = 16;
const STAGED = new RegExp(`^\\w{${ID_LENGTH}}\\.(.+)$`);

export interface Output {
  readonly main: MainFile;
  /** By name, all but main.js, package.json and the code cache. */
  readonly texts: ReadonlyMap<string, string>;
  readonly codeCache: Buffer;
  readonly copies: Places['copies'];
  /** The packages that were left out, with their versions. */
  readonly externals: ReadonlyMap<string, string | undefined>;
}

export function isBuildFolder(folder: string): boolean {
  return readJson<{ description?: string }>(join(folder, FILES.manifest))?.description === BUILD_DESCRIPTION;
}

/** A file that a build into `folder` would replace, and that no earlier build wrote. */
export function foreignFileIn(folder: string): string | undefined {
  if (isBuildFolder(folder)) return undefined;
  return Object.values(FILES)
    .map((name) => join(folder, name))
    .find(isFile);
}

/** Writes the files of a build and gives their size. Other files in the folder are left alone. */
export function writeOutput(folder: string, { main, texts, codeCache, copies, externals }: Output): number {
  const id = hashOf([...texts.values(), main.textFor('')].map(hashOf).join())
    .replaceAll(/\W/g, '_')
    .padEnd(ID_LENGTH, '_')
    .slice(0, ID_LENGTH);
  const dependencies = Object.fromEntries([...externals].map(([name, version]) => [name, version ?? '*']));
  const manifest = {
    description: BUILD_DESCRIPTION,
    private: true,
    type: main.type,
    main: FILES.launcher,
    dependencies,
  };
  const contents = new Map<string, string | Buffer>([
    [FILES.manifest, `${JSON.stringify(manifest, undefined, 2)}\n`],
    [FILES.launcher, main.textFor(id)],
    ...texts,
    [FILES.codeCache, codeCache],
  ]);
  try {
    mkdirSync(folder, { recursive: true });
    whileLocked(folder, () => replaceBuild(folder, id, contents, copies));
  } catch (error) {
    throw error instanceof ContainerError ? error : unwritableOutput(folder, error);
  }
  return [...contents.values()].reduce((bytes, { length }) => bytes + length, 0);
}

function replaceBuild(
  folder: string,
  id: string,
  contents: ReadonlyMap<string, string | Buffer>,
  copies: Output['copies'],
): void {
  const staged = (name: string): string => join(folder, stagedName(id, name));
  const draft = join(folder, stagedName(id, 'draft'));
  const earlierCopies = readJson<ModuleList>(join(folder, FILES.modules))?.copies ?? [];
  for (const [label, copy] of copies) copyPackage(copy, join(folder, PACKAGES_FOLDER, label));
  try {
    // If this very build is in place already, a start may open a staged file at any moment.
    for (const [name, content] of contents) {
      writeFileSync(draft, content);
      renameSync(draft, staged(name));
    }
  } catch (error) {
    const isCommitted = readText(join(folder, FILES.launcher))?.includes(id);
    for (const file of [draft, ...(isCommitted ? [] : [...contents.keys()].map(staged))]) rmSync(file, { force: true });
    throw error;
  }
  for (const name of contents.keys()) renameSync(staged(name), join(folder, name));

  for (const { name } of listFolder(folder)) {
    const own = STAGED.exec(name)?.[1];
    if (own !== undefined && (own === 'draft' || contents.has(own))) rmSync(join(folder, name));
  }
  // The last build may still be running.
  for (const { name } of listFolder(join(folder, PACKAGES_FOLDER))) {
    if (!copies.has(name) && !earlierCopies.includes(name))
      rmSync(join(folder, PACKAGES_FOLDER, name), { recursive: true });
  }
}

function copyPackage({ folder, files }: { folder: string; files: readonly string[] }, to: string): void {
  if (isFolder(to)) return;
  const draft = `${to}.draft`;
  mkdirSync(draft, { recursive: true });
  for (const file of files) {
    const copy = join(draft, relative(folder, file));
    mkdirSync(dirname(copy), { recursive: true });
    copyFileSync(file, copy);
  }
  renameSync(draft, to);
}

/** Two builders would remove each other's staged files. The lock of one that was killed is taken over. */
function whileLocked(folder: string, work: () => void): void {
  const lock = join(folder, LOCK);
  const holder = Number(readText(lock));
  if (holder > 0 && holder !== process.pid && isRunning(holder)) throw outputInUse(folder, holder);
  rmSync(lock, { force: true });
  writeFileSync(lock, String(process.pid), { flag: 'wx' });
  try {
    work();
  } finally {
    rmSync(lock, { force: true });
  }
}

function isRunning(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch {
    return false;
  }
}
