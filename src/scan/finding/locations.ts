import { basename, dirname, join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { nothingToScan } from '../../errors/scanning.js';
import type { SourceOptions } from '../../model/sources.js';
import { foldersUpFrom, isFile, isFolder, statOf } from '../disk.js';
import { isInside, SCRIPT_EXTENSIONS, typeScriptNames, withForwardSlashes } from '../file-kinds.js';
import { expandGlob, isGlob } from '../globs.js';
import { inputs } from '../inputs.js';
import { findPackagePaths } from './packages.js';
import { isDottedName } from '../references.js';
import { asImportedFrom } from '../resolution/plug-and-play.js';
import type { Resolver } from '../resolution/resolver.js';
import { isSkippedFile, SourceCollector } from './source-folders.js';

/**
 * The real paths of the sources in these locations, sorted. One that starts with `!` takes files out again.
 * The declaration files that are met on the way are added to `declarationFiles`.
 */
export function findSourceFiles(
  locations: readonly string[],
  base: string,
  options: SourceOptions,
  resolver: Resolver,
  declarationFiles?: string[],
): string[] {
  const wanted = new SourceCollector(resolver, options);
  const unwanted = new SourceCollector(resolver, options);
  for (const location of locations) {
    const excludes = location.startsWith('!');
    const collector = excludes ? unwanted : wanted;
    const paths = pathsAt(excludes ? location.slice(1) : location, base, options.classpath, collector);
    if (paths.length === 0 && !excludes) throw nothingToScan(location, base);
    for (const path of paths) collector.add(asImportedFrom(options.root, path));
  }
  declarationFiles?.push(...[...wanted.declarationFiles].sort());
  return [...wanted.files].filter((file) => !unwanted.files.has(file)).sort();
}

/** The first reading of a location that finds anything wins. */
function pathsAt(written: string, base: string, classpath: readonly string[], collector: SourceCollector): string[] {
  const location = written.startsWith('file:') ? fileURLToPath(written) : withForwardSlashes(written);
  const onClasspath = /^classpath\*?:\/?(.*)$/.exec(location)?.[1];
  if (onClasspath !== undefined) return classpath.flatMap((root) => pathsAt(`./${onClasspath}`, root, [], collector));

  const readings = [
    () => folderAndModule(resolve(base, location)),
    () => (isGlob(location) ? matchesOf(location, base, collector) : []),
    () =>
      isDottedName(location) ? classpath.flatMap((root) => folderAndModule(join(root, ...location.split('.')))) : [],
    () => findPackagePaths(base, location),
  ];
  for (const read of readings) {
    const paths = read();
    if (paths.length > 0) return paths;
  }
  return [];
}

/** As with dotted names, `shop` is both the folder and the module shop.ts beside it. */
function folderAndModule(path: string): string[] {
  const module = [path, ...typeScriptNames(path), ...SCRIPT_EXTENSIONS.map((extension) => path + extension)].find(
    isFile,
  );
  return [...(isFolder(path) ? [path] : []), ...(module === undefined ? [] : [module])];
}

/** What a scan would skip is matched only by a pattern that names it. */
function matchesOf(pattern: string, base: string, collector: SourceCollector): string[] {
  const segments = pattern.split('/');
  const start = resolve(base, segments.slice(0, segments.findIndex(isGlob)).join('/'));
  inputs.listener?.folder(start);
  const named = new Set(pattern.split(/[/{},]/));
  const namesSkippedFiles = /\b(?:test|spec|d)\b/.test(segments.at(-1)!);

  return expandGlob(base, pattern).filter((path) => {
    const isFolderItself = statOf(path)?.isDirectory() === true;
    if (!isFolderItself && isSkippedFile(basename(path)) && !namesSkippedFiles) return false;
    // A pattern for files also matches folders by chance, and `**` has already gone below them.
    if (isFolderItself && pattern.includes('**') && isGlob(segments.at(-1)!)) return false;
    const folders = [...foldersUpFrom(isFolderItself ? path : dirname(path))].filter((folder) =>
      isInside(start, folder),
    );
    return folders.every(
      (folder) => named.has(basename(folder)) || !collector.isSkippedFolder(dirname(folder), basename(folder)),
    );
  });
}
