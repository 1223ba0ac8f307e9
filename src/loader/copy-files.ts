import { basename, join, sep } from 'node:path';
import { pathToFileURL } from 'node:url';
import { importNotFound } from '../errors/loading.js';
import { readText, realPathOf, statOf, writeAtomically } from '../scan/disk.js';
import { ownEntryFile } from '../scan/installation.js';
import { fs, hashOf } from '../scan/node.js';
import { isRoastery, needsNoResolving } from '../scan/outline.js';
import type { Project } from '../scan/projects.js';
import type { CopyNote } from '../scan/read-source.js';
import type { Resolver } from '../scan/resolver.js';
import { stampOf } from '../scan/stamps.js';
import { positionAt } from '../scan/syntax-walk.js';
import { type CompiledModule, linkModule } from './compile.js';
import { isCommonJsFile } from './transpile.js';

const settingsByProject = new WeakMap<Project, string>();
let temporary: string | undefined;

/** It does not depend on the content, or an edit would change every importer too. */
export function copyPathOf(home: string, file: string): string {
  const stem = basename(file).replace(/\W.*/s, '').slice(0, 60);
  return `${home}${sep}${stem}-${hashOf(file)}${isCommonJsFile(file) ? '.cjs' : '.mjs'}`;
}

/** The folder for copies inside a cache. Undefined if it cannot be made. */
export function homeIn(cache: string): string | undefined {
  const home = join(cache, 'modules');
  try {
    if (statOf(home) === undefined) fs.mkdirSync(home, { recursive: true });
    return realPathOf(home);
  } catch {
    return undefined;
  }
}

/** A private folder that goes with the process. Undefined if it cannot be made. */
export function temporaryHome(): string | undefined {
  if (temporary !== undefined) return temporary;
  try {
    const folder = realPathOf(fs.mkdtempSync(join(process.getBuiltinModule('node:os').tmpdir(), 'roastery-')))!;
    process.once('exit', () => fs.rmSync(folder, { recursive: true, force: true }));
    return (temporary = folder);
  } catch {
    return undefined;
  }
}

export function isWritable(folder: string | undefined): boolean {
  try {
    if (folder !== undefined) fs.accessSync(folder, fs.constants.W_OK);
    return folder !== undefined;
  } catch {
    return false;
  }
}

export function settingsOf(project: Project): string {
  let settings = settingsByProject.get(project);
  if (settings === undefined)
    settingsByProject.set(project, (settings = hashOf(JSON.stringify([project.esm, project.options]))));
  return settings;
}

/** The file behind a static import; undefined for one that Node follows by itself. */
export function targetOf(file: string, specifier: string, resolver: Resolver): string | undefined {
  if (needsNoResolving(specifier)) return undefined;
  // Whichever copy of roastery a package has installed, its modules get the one that runs them.
  const target = isRoastery(specifier) ? ownEntryFile(specifier) : resolver.resolve('import', file, specifier);
  if (target !== undefined) return target;
  const text = readText(file) ?? '';
  throw importNotFound(specifier, { file, ...positionAt(text, Math.max(0, text.indexOf(specifier))) });
}

/** A URL for each import. `placeOf` says where Node is to find a file. */
export function linksOf(
  file: string,
  specifiers: readonly string[],
  resolver: Resolver,
  placeOf: (target: string) => string,
): string[] {
  return specifiers.map((specifier) => {
    const target = targetOf(file, specifier, resolver);
    return target === undefined ? specifier : pathToFileURL(placeOf(target)).href;
  });
}

export function writeCopy(path: string, module: CompiledModule, links: readonly string[], project: Project): CopyNote {
  writeAtomically(path, linkModule(module, links));
  return {
    imports: module.imports.map(({ specifier }) => specifier),
    hasDefaultExport: module.hasDefaultExport,
    settings: settingsOf(project),
    links: digestOf(links),
    stamp: stampOf(fs.statSync(path)),
  };
}

/** Whether the file at `path` is still the one that was noted, and leads to these modules. */
export function isCopyCurrent(path: string, note: CopyNote, links: readonly string[]): boolean {
  const stats = statOf(path);
  return stats !== undefined && stampOf(stats) === note.stamp && digestOf(links) === note.links;
}

function digestOf(links: readonly string[]): string {
  return links.length === 0 ? '' : hashOf(links.join());
}
