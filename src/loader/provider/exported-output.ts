import { extname, join, relative } from 'node:path';
import { readText, realPathOf } from '../../scan/disk.js';
import { isScript, isTypeScript } from '../../scan/file-kinds.js';
import { compiledIn, type Layout, layoutsAround } from '../../scan/resolution/layouts.js';
import { conditionsNamed, entryPaths, type Package, packageAt } from '../../scan/resolution/manifests.js';
import { nodeConditions } from '../../scan/resolution/node-flags.js';
import type { Project } from '../../scan/resolution/projects.js';
import type { Resolver, Way } from '../../scan/resolution/resolver.js';
import { linkedFolder, originalOf } from '../../scan/resolution/workspaces.js';

/** An import by which a package can be loaded, and the path that Node takes for it. */
interface Entry {
  readonly specifier: string;
  readonly way: Way;
  readonly path: string;
}

/** The build of a workspace package that Node gives to an application, of the several that it may have. */
export class ExportedOutput {
  /** The files that it exports by name, by their sources. */
  readonly #entries = new Map<string, string>();
  /** By the output folder and the extension that its files have. */
  readonly #builds = new Map<string, { layout: Layout; extension: string | undefined }>();
  readonly #texts: Record<string, string> = {};

  constructor(resolver: Resolver, project: Project, way: Way, applicationFolder: string | undefined) {
    const owner = packageAt(project.packageFolder!);
    const folder = (applicationFolder && copyFor(applicationFolder, owner)) ?? owner.folder;
    const asInstalled = (path: string): string => join(folder, relative(owner.folder, path));
    for (const entry of entriesForNode(owner, way)) {
      const { path } = entry;
      const file = isScript(path) ? realPathOf(asInstalled(path)) : undefined;
      const extension = isScript(path) ? extname(path) : undefined;
      const around = layoutsAround(project.layouts, path);
      // An entry that is written by hand is taken to load what the tsconfig has built.
      for (const layout of around.length === 0 && file && project.layout ? [project.layout] : around) {
        const outDir = asInstalled(layout.outDir);
        this.#builds.set(`${outDir} ${extension}`, { layout: { ...layout, outDir }, extension });
      }
      if (file === undefined || around.length === 0) continue;
      const source = resolver.resolve(entry.way, join(owner.folder, 'package.json'), entry.specifier);
      if (source !== undefined && source !== file && !this.#entries.has(source)) this.#entries.set(source, file);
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
function entriesForNode(owner: Package, way: Way): Entry[] {
  const entries = new Map<string, Entry>();
  for (const tried of way === 'import' ? (['import', 'require'] as const) : (['require', 'import'] as const)) {
    for (const [subpath, [path]] of entryPaths(owner, conditionsNamed([...nodeConditions(), tried]))) {
      const specifier = subpath.replace(/^\./, owner.manifest.name ?? '.');
      if (path !== undefined && !entries.has(subpath)) entries.set(subpath, { specifier, way: tried, path });
    }
  }
  return [...entries.values()].filter(({ path }) => !isTypeScript(path));
}

/** Where the application has the package as an injected dependency. */
function copyFor(applicationFolder: string, { folder, manifest: { name } }: Package): string | undefined {
  const linked = name && linkedFolder(applicationFolder, name);
  return linked && originalOf(linked, name)?.folder === folder ? linked : undefined;
}
