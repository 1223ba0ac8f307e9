import { join, sep } from 'node:path';
import { listFolder, realPathOf, statOf } from '../disk.js';
import { isDeclarationFile } from '../facts/format.js';
import {
  isAtOrInside,
  isInside,
  isInstalled,
  isScript,
  isTypeScript,
  javaScriptName,
  typeScriptNames,
} from '../file-kinds.js';
import { inputs } from '../inputs.js';
import { type Layout, sourceIn } from '../resolution/layouts.js';
import type { Resolver } from '../resolution/resolver.js';

const NEVER_SOURCES = new Set(['node_modules', 'test', 'tests', '__tests__', '__mocks__', '__fixtures__']);
/** Only at the top of a package: src/build may well be source. */
const OUTPUT = new Set(['dist', 'build', 'out', 'out-tsc', 'coverage']);
const TEST_FILE = /[.-](?:test|spec)\.\w+$/;

export function isSkippedFile(name: string): boolean {
  return !isScript(name) || isDeclarationFile(name) || TEST_FILE.test(name) || name.startsWith('.');
}

/** Collects the real paths of the sources below folders, without tests, declarations, build output and dependencies. */
export class SourceCollector {
  readonly files = new Set<string>();
  /** Those that describe no file beside them, and so may declare for other modules or for all. */
  readonly declarationFiles = new Set<string>();
  readonly #visited = new Set<string>();
  readonly #resolver: Resolver;
  readonly #root: string;
  readonly #cache: string | false;

  constructor(resolver: Resolver, { root, cache }: { root: string; cache: string | false }) {
    this.#resolver = resolver;
    this.#root = realPathOf(root) ?? root;
    this.#cache = cache && (realPathOf(cache) ?? cache);
  }

  /** Takes a file or folder whatever its name. Says whether it exists. */
  add(path: string): boolean {
    const real = realPathOf(path);
    const stats = real === undefined ? undefined : statOf(real);
    if (real === undefined || stats === undefined) return false;
    if (stats.isDirectory()) this.#addFolder(real);
    else if (isScript(real)) this.files.add(real);
    return true;
  }

  isSkippedFolder(parent: string, name: string): boolean {
    const folder = join(parent, name);
    if (NEVER_SOURCES.has(name) || name.startsWith('.') || folder === this.#cache) return true;
    // What an installed package was built to is all that there is to run.
    if (isInstalled(folder)) return false;
    const { packageFolder, layouts } = this.#resolver.projectOf(folder);
    if (OUTPUT.has(name) && (parent === packageFolder || parent === this.#root)) return true;
    return layouts.some((layout) => layout.outDir === folder && holdsOnlyOutput(layout));
  }

  #addFolder(folder: string): void {
    if (this.#visited.has(folder)) return;
    this.#visited.add(folder);
    inputs.listener?.folder(folder);
    const entries = listFolder(folder);
    let names: Set<string> | undefined;
    const isHere = (name: string): boolean => (names ??= new Set(entries.map((entry) => entry.name))).has(name);
    const isCompiledInPlace = (name: string): boolean => !isTypeScript(name) && typeScriptNames(name).some(isHere);

    for (const entry of entries) {
      const path = folder + sep + entry.name;
      const isLink = entry.isSymbolicLink();
      if (isLink ? statOf(path)?.isDirectory() : entry.isDirectory()) {
        if (!this.isSkippedFolder(folder, entry.name) && !(isLink && leadsUpwards(path, folder))) this.add(path);
      } else if (!isSkippedFile(entry.name) && !isCompiledInPlace(entry.name)) {
        if (isLink) this.add(path);
        else this.files.add(path);
      } else if (
        isDeclarationFile(entry.name) &&
        !isCompiledInPlace(entry.name) &&
        !isHere(javaScriptName(entry.name))
      ) {
        if (!isInstalled(path)) this.declarationFiles.add(path);
      }
    }
  }
}

/** A folder that is only named as output is, such as lib, must show it by what it holds. */
function holdsOnlyOutput(layout: Layout): boolean {
  const { outDir, isStated, rootDirs } = layout;
  if (isStated) return !isAtOrInside(outDir, rootDirs[0]!);
  const paths = listFolder(outDir).map(({ name }) => join(outDir, name));
  const isCompiled = (path: string): boolean => !isInside(outDir, sourceIn(layout, path) ?? path);
  return !paths.some(isTypeScript) && paths.some(isCompiled);
}

/** Such a link is a loop, and following it would also take in all that lies beside the scanned folder. */
function leadsUpwards(link: string, folder: string): boolean {
  return folder.startsWith(join(realPathOf(link) ?? link, sep));
}
