import { createRequire } from 'node:module';
import { dirname, isAbsolute, join, resolve, sep } from 'node:path';
import type { Description } from '../../loader/compiler/compile.js';
import { COMMONJS_START, TAKE_LOADER } from '../../loader/compiler/forms/wrappers.js';
import type { Executable, ModuleProvider } from '../../loader/runtime/provider.js';
import { NONE } from '../../model/basics.js';
import { isInside, isRelativeSpecifier, typeScriptNames } from '../../scan/file-kinds.js';
import { fs } from '../../scan/node.js';
import type { Way } from '../../scan/resolution/resolver.js';
import { Flag, type Launcher, type ModuleList, type ModuleRow, PACKAGES_FOLDER, type Targets } from './layout.js';

type Body = ReturnType<Executable['instantiate']>;

const ENDINGS = ['', '.js', '.json', '/index.js', '/index.json'];

/** Answers the loader from a build. What the build does not hold is left to Node, which looks from the build's folder. */
export class BuiltProvider implements ModuleProvider {
  readonly isBuilt = true;
  readonly list: ModuleList;
  /** Where each module seems to lie. */
  readonly files: readonly string[];
  readonly #numbers = new Map<string, number>();
  readonly #launcher: Launcher;
  readonly #packages: string;

  /** `loadCore` gives the exports of 'roastery' or 'roastery/host', by the place of its module. */
  constructor(
    launcher: Launcher,
    readonly loadCore: (place: string) => unknown,
  ) {
    const folder = dirname(launcher.file) + sep;
    this.#launcher = launcher;
    this.#packages = folder + PACKAGES_FOLDER;
    this.list = launcher.list;
    this.files = this.list.rows.map(([place], number) => {
      let file = sep === '/' && !place.startsWith('..') ? folder + place : join(folder, place);
      // Near the top of the file system, two places above the build's folder can come to one path.
      if (this.#numbers.has(file)) file = folder + place;
      this.#numbers.set(file, number);
      return file;
    });
  }

  numberOf(file: string): number | undefined {
    return this.#numbers.get(file);
  }

  resolve(way: Way, fromFile: string, specifier: string): string | undefined {
    const row = this.#rowOf(fromFile);
    const known = row && targetIn(way === 'require' ? row[4] : row[3], specifier);
    return known == null ? this.#search(way, fromFile, specifier) : this.fileOf(known, specifier);
  }

  resolveRequire(fromFile: string, request: string, askNode: () => string): string {
    const found = this.resolve('require', fromFile, request);
    if (found !== undefined) return found;
    // A module may seem to lie outside the build's folder, and is still to find what is installed there.
    const isOutside = this.#numbers.has(fromFile) && !isInside(dirname(this.#launcher.file), fromFile);
    return isOutside && !isPath(request) ? this.#resolveByNode(request) : askNode();
  }

  /** An external module is found by its path inside its package, since `require` and `import` may mean different files. */
  fileOf(target: number | string, specifier: string): string {
    if (typeof target === 'number') return this.files[target]!;
    const folders = createRequire(this.#launcher.file).resolve.paths(specifier) ?? NONE;
    const file = folders.map((folder) => join(folder, target)).find((candidate) => fs.existsSync(candidate));
    return file === undefined ? this.#resolveByNode(specifier) : fs.realpathSync(file);
  }

  /** The module that a path leads to, as `require` would complete it. */
  fileAt(path: string): string | undefined {
    const candidates = ENDINGS.flatMap((ending) => [path + ending, ...typeScriptNames(path + ending)]);
    return candidates.find((candidate) => this.#numbers.has(candidate));
  }

  isFrozen(file: string): boolean {
    return this.#numbers.has(file);
  }

  compiles(file: string): boolean {
    return this.formatOf(file) !== undefined;
  }

  formatOf(file: string): Description['format'] | undefined {
    const flags = this.#rowOf(file)?.[1] ?? Flag.noScript;
    if (flags & Flag.noScript) return undefined;
    return flags & Flag.esModule ? 'module' : 'commonjs';
  }

  describe(file: string): Description {
    const [, flags, count, imports, requires] = this.#rowOf(file)!;
    const targets = flags & Flag.esModule ? imports : requires;
    const requests = count === 0 ? NONE : Array.from({ length: count }, (_, at) => targets![2 * at] as string);
    return {
      format: flags & Flag.esModule ? 'module' : 'commonjs',
      requests,
      awaits: flags & Flag.awaits ? true : undefined,
    };
  }

  targetOf(file: string, specifier: string): string | undefined {
    return this.resolve(this.formatOf(file) === 'module' ? 'import' : 'require', file, specifier);
  }

  reachesAwait(file: string): boolean {
    return ((this.#rowOf(file)?.[1] ?? 0) & Flag.reachesAwait) !== 0;
  }

  /** Only a facade for Node's own loader would ask, and a build makes none. */
  exportNamesOf(): string[] {
    return [];
  }

  load(file: string): Executable {
    const number = this.#numbers.get(file)!;
    const [place, flags] = this.list.rows[number]!;
    const body =
      flags & Flag.core
        ? (_: unknown, __: unknown, module: NodeJS.Module): unknown => (module.exports = this.loadCore(place))
        : this.#launcher.bodyOf(number);
    const code = flags & Flag.takesLoader ? COMMONJS_START + TAKE_LOADER : COMMONJS_START;
    return { code, hash: '', isSource: false, instantiate: () => body as Body };
  }

  /** The text of a JSON module. */
  readonly get = (file: string): string | undefined => {
    const number = this.#numbers.get(file);
    return number === undefined ? undefined : (this.#launcher.bodyOf(number)() as string);
  };

  #rowOf(file: string): ModuleRow | undefined {
    const number = this.#numbers.get(file);
    return number === undefined ? undefined : this.list.rows[number];
  }

  /** For a specifier that only running code could work out. */
  #search(way: Way, fromFile: string, specifier: string): string | undefined {
    if (isPath(specifier)) {
      const path = resolve(dirname(fromFile), specifier);
      return this.fileAt(path) ?? (way === 'import' && fs.existsSync(path) ? path : undefined);
    }
    const own = this.#packageOf(fromFile);
    if (own === undefined && !this.#numbers.has(fromFile) && fromFile.includes(`${sep}node_modules${sep}`))
      return undefined;
    // Where the same package asks for it elsewhere, and else where the application does.
    for (const home of new Set([own, undefined])) {
      for (const [number, row] of this.list.rows.entries()) {
        const [first, second] = way === 'require' ? [row[4], row[3]] : [row[3], row[4]];
        const target = targetIn(first, specifier) ?? targetIn(second, specifier);
        if (target != null && this.#packageOf(this.files[number]!) === home) return this.fileOf(target, specifier);
      }
    }
    return undefined;
  }

  #packageOf(file: string): string | undefined {
    return isInside(this.#packages, file) ? file.slice(this.#packages.length + 1).split(sep)[0] : undefined;
  }

  /** With `paths`, Node does not ask the loader again. */
  #resolveByNode(specifier: string): string {
    const { file } = this.#launcher;
    return createRequire(file).resolve(specifier, { paths: [dirname(file)] });
  }
}

function isPath(specifier: string): boolean {
  return isRelativeSpecifier(specifier) || isAbsolute(specifier);
}

function targetIn(targets: Targets | undefined, specifier: string): string | number | null | undefined {
  for (let at = 0; targets !== undefined && at < targets.length; at += 2)
    if (targets[at] === specifier) return targets[at + 1];
  return undefined;
}
