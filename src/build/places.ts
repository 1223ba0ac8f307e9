// A build holds no path of the machine that made it. Each file gets a name, for the container, and a place, for its module.

import { basename, dirname, join, relative, sep } from 'node:path';
import { foldersUpFrom, isFile } from '../scan/disk.js';
import { isAtOrInside, withForwardSlashes } from '../scan/file-kinds.js';
import { fs, hashOf } from '../scan/node.js';
import { manifestIn } from './collect/ownership.js';
import { filesOfPackage, packageFolderOf } from './modules/package-files.js';
import { FILES, PACKAGES_FOLDER, TOP_NAME } from './runtime/layout.js';

const DIGEST_LENGTH = 8;

export class Places {
  /** The outermost package or workspace that the project is a part of. */
  readonly top: string;
  /** By their names in the build: the packages that are copied, with their files. */
  readonly copies = new Map<string, { readonly folder: string; readonly files: readonly string[] }>();
  /** By folder: the name of each package, and of each folder outside the project. */
  readonly #labels = new Map<string, string>();
  readonly #takenLabels = new Set<string>();

  constructor(
    roots: readonly string[],
    private readonly entry: string | undefined,
    private readonly entryFolder: string,
    private readonly copied: ReadonlySet<string>,
  ) {
    const common = [...foldersUpFrom(entryFolder)].find((folder) => roots.every((root) => isAtOrInside(folder, root)))!;
    const isTop = (folder: string): boolean =>
      dirname(folder) !== folder && ['package.json', 'pnpm-workspace.yaml'].some((name) => isFile(join(folder, name)));
    this.top = [...foldersUpFrom(common)].findLast(isTop) ?? common;
  }

  /** As seen from the build's folder, which stands for that of the entry. */
  placeOf(file: string): string {
    if (file === this.entry) return FILES.launcher;
    const folder = packageFolderOf(file) ?? this.#outsideFolderOf(file);
    if (folder !== undefined) return `${PACKAGES_FOLDER}/${this.#labelOf(folder)}/${pathFrom(folder, file)}`;
    const place = pathFrom(this.entryFolder, file);
    return place === FILES.launcher ? `own-${place}` : place;
  }

  /** A function that puts names in place of the paths of these files, and of the project's folders, in JSON. */
  renamer(files: Iterable<string>): (json: string) => string {
    const names = new Map([[this.top, TOP_NAME]]);
    for (const file of files) {
      const folder = isAtOrInside(this.top, file) ? undefined : (packageFolderOf(file) ?? this.#outsideFolderOf(file)!);
      // The container tells an installed package by its path.
      const below = packageFolderOf(file)?.includes('node_modules') ? 'node_modules' : PACKAGES_FOLDER;
      if (folder !== undefined) names.set(folder, `${TOP_NAME}/${below}/${this.#labelOf(folder)}`);
    }
    const byText = new Map([...names].map(([path, name]) => [JSON.stringify(path).slice(1, -1), name]));
    const paths = [...byText.keys()].sort((a, b) => b.length - a.length).map((path) => path.replaceAll(/\W/g, '\\$&'));
    // A path starts a text, a key's line, or a word.
    const pattern = new RegExp(String.raw`(?<=^|\\n|[^\w./-]|file://)(?:${paths.join('|')})(?![\w.-])`, 'g');
    return (json) => json.replace(pattern, (path) => byText.get(path)!);
  }

  /** For a source map in `out`. */
  sourceNameOf(file: string, out: string): string {
    const isNear = isAtOrInside(this.top, file) && isAtOrInside(this.top, out);
    if (isNear || (isAtOrInside(this.top, file) && packageFolderOf(file) === undefined))
      return pathFrom(isNear ? out : this.entryFolder, file);
    return this.placeOf(file);
  }

  /** The package that a file outside the project belongs to, as one that is linked. */
  #outsideFolderOf(file: string): string | undefined {
    if (isAtOrInside(this.top, file)) return undefined;
    const above = [...foldersUpFrom(dirname(file))];
    return above.find((folder) => isFile(join(folder, 'package.json'))) ?? dirname(file);
  }

  /** That of a copy changes with its content, so that a later build overwrites nothing that is in use. */
  #labelOf(folder: string): string {
    let label = this.#labels.get(folder);
    if (label !== undefined) return label;
    const files = this.copied.has(folder) ? filesOfPackage(folder) : undefined;
    const name = (manifestIn(folder).name ?? basename(folder)).replaceAll(/[^\w@.-]/g, '+');
    const stem = files === undefined ? name : `${name}-${digestOf(folder, files)}`;
    label = stem;
    for (let number = 2; this.#takenLabels.has(label); number++) label = `${stem}~${number}`;
    this.#takenLabels.add(label);
    this.#labels.set(folder, label);
    if (files !== undefined) this.copies.set(label, { folder, files });
    return label;
  }
}

function pathFrom(folder: string, file: string): string {
  return withForwardSlashes(file.startsWith(folder + sep) ? file.slice(folder.length + 1) : relative(folder, file));
}

function digestOf(folder: string, files: readonly string[]): string {
  const lines = files.toSorted().map((file) => `${pathFrom(folder, file)} ${hashOf(fs.readFileSync(file))}`);
  return hashOf(lines.join('\n')).replaceAll(/\W/g, '').slice(0, DIGEST_LENGTH);
}
