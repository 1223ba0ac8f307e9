import { extname, join, relative } from 'node:path';
import { readText, realPathOf } from '../../scan/disk.js';
import { isScript, isTypeScript } from '../../scan/file-kinds.js';
import { compiledIn, type Layout, layoutsAround, sourceIn } from '../../scan/resolution/layouts.js';
import { conditionsNamed, entryPaths, type Package, packageAt } from '../../scan/resolution/manifests.js';
import { nodeConditions } from '../../scan/resolution/node-flags.js';
import type { Project } from '../../scan/resolution/projects.js';
import type { Way } from '../../scan/resolution/resolver.js';
import { linkedFolder, originalOf } from '../../scan/resolution/workspaces.js';

/** The build of a workspace package that Node gives to an application, of the several that it may have. */
export class ExportedOutput {
  /** The files that it exports by name, by their sources. */
  readonly #entries = new Map<string, string>();
  /** By the output folder and the extension that its files have. */
  readonly #builds = new Map<string, { layout: Layout; extension: string | undefined }>();
  readonly #texts: Record<string, string> = {};

  constructor(project: Project, way: Way, applicationFolder: string | undefined) {
    const owner = packageAt(project.packageFolder!);
    const folder = (applicationFolder && copyFor(applicationFolder, owner)) ?? owner.folder;
    const asInstalled = (path: string): string => join(folder, relative(owner.folder, path));
    for (const path of pathsForNode(owner, way)) {
      const file = realPathOf(asInstalled(path));
      const extension = isScript(path) ? extname(path) : undefined;
      const around = layoutsAround(project.layouts, path);
      // An entry that is written by hand is taken to load what the tsconfig has built.
      if (around.length === 0 && file && extension && project.layout) around.push(project.layout);
      for (const layout of around) {
        const outDir = asInstalled(layout.outDir);
        this.#builds.set(`${outDir} ${extension}`, { layout: { ...layout, outDir }, extension });
        const source = sourceIn(layout, path);
        if (source && file && extension && !this.#entries.has(source)) this.#entries.set(source, file);
      }
    }
  }

  /** The sources of the exported files that mention this name. One that is older than a class does not. */
  entriesWith(name: string): string[] {
    const textOf = (file: string): string => (this.#texts[file] ??= readText(file) ?? '');
    return [...this.#entries].flatMap(([source, file]) => (textOf(file).includes(name) ? source : []));
  }

  of(source: string): string | undefined {
    let compiled = this.#entries.get(source);
    for (const { layout, extension } of this.#builds.values()) compiled ??= compiledIn(layout, source, extension);
    return compiled;
  }
}

/** The JavaScript of each subpath: for this way or, failing that, for the other. */
function pathsForNode(owner: Package, way: Way): string[] {
  const pathsFor = (name: Way): string[][] => entryPaths(owner, conditionsNamed([...nodeConditions(), name]));
  const otherwise = pathsFor(way === 'import' ? 'require' : 'import');
  return pathsFor(way)
    .flatMap(([path], index) => path ?? otherwise[index]![0] ?? [])
    .filter((path) => !isTypeScript(path));
}

/** Where the application has the package as an injected dependency. */
function copyFor(applicationFolder: string, { folder, manifest: { name } }: Package): string | undefined {
  const linked = name && linkedFolder(applicationFolder, name);
  return linked && originalOf(linked, name)?.folder === folder ? linked : undefined;
}
