import { basename, dirname, join, sep } from 'node:path';
import { pathToFileURL } from 'node:url';
import { importNotFound } from '../../errors/loading.js';
import { readText, realPathOf, statOf, writeAtomically, writeNew } from '../../scan/disk.js';
import { ownEntryFile } from '../../scan/installation.js';
import { checksumOf, fs, hashOf, type Stats } from '../../scan/node.js';
import { isRoastery, needsNoResolving } from '../../scan/resolution/specifiers.js';
import type { Project } from '../../scan/resolution/projects.js';
import type { CopyNote } from '../../scan/read-source.js';
import type { Resolver } from '../../scan/resolution/resolver.js';
import { writtenStampOf } from '../../scan/cache/stamps.js';
import { positionAt } from '../../scan/outline/syntax-walk.js';
import { type CompiledModule, type CompilerSettings } from '../compiler/compile.js';
import { isCommonJsFile } from '../compiler/transpile.js';

const settingsByProject = new WeakMap<Project, CompilerSettings>();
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

export function settingsOf(project: Project, withMap: boolean, typeNames: readonly string[] = []): CompilerSettings {
  let settings = settingsByProject.get(project);
  if (settings?.withMap !== withMap) {
    settings = {
      project,
      withMap,
      typeNames: [],
      checksum: checksumOf(JSON.stringify([project.esm, project.options, withMap])),
    };
    settingsByProject.set(project, settings);
  }
  if (typeNames.length === 0) return settings;
  return { ...settings, typeNames, checksum: checksumOf(`${settings.checksum} ${typeNames.join()}`) };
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

export function writeCopy(
  path: string,
  module: CompiledModule,
  links: readonly string[],
  settings: CompilerSettings,
): CopyNote {
  const text = module.asModule(links);
  let stats: Stats;
  try {
    // Nobody loads a copy without a note of it, so a new one can do without the rename.
    stats = fs.existsSync(path) ? writeAtomically(path, text) : writeNew(path, text);
  } catch {
    stats = writeAtomically(path, text);
  }
  const imports = module.imports.map(({ specifier }) => specifier);
  return [writtenStampOf(stats), settings.checksum, digestOf(links), module.hasDefaultExport, ...imports];
}

/** Makes sure that there is a file, whatever it holds. */
export function touch(path: string): void {
  if (fs.existsSync(path)) return;
  fs.mkdirSync(dirname(path), { recursive: true });
  fs.appendFileSync(path, '');
}

/** Whether the file at `path` is still the one that was noted, and leads to these modules. */
export function isCopyCurrent(path: string, note: CopyNote, links: readonly string[]): boolean {
  const stats = statOf(path);
  return stats !== undefined && writtenStampOf(stats) === note[0] && digestOf(links) === note[2];
}

/** Undefined if the copy was made with other settings, which may have kept other imports. */
export function notedImports(note: CopyNote | undefined, settings: CompilerSettings): string[] | undefined {
  return note?.[1] === settings.checksum ? (note.slice(4) as string[]) : undefined;
}

export function notesDefaultExport(note: CopyNote): boolean {
  return note[3];
}

function digestOf(links: readonly string[]): string {
  return links.length === 0 ? '' : hashOf(links.join());
}
