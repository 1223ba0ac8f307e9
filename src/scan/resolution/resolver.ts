import { basename, dirname, join, relative, resolve } from 'node:path';
import type { MemoryRecord } from '../cache/memory-record.js';
import { addWitnesses, noWitnesses, witnessContent, witnessLink } from '../cache/witnesses.js';
import { isFile, realPathOf } from '../disk.js';
import { isDeclarationFile } from '../facts/format.js';
import { isInside, isInstalled, isRelativeSpecifier, isTypeScript } from '../file-kinds.js';
import { DeclarationFinder } from './declaration-finder.js';
import { Engines } from './engines.js';
import { conditionsNamed } from './manifests.js';
import { modulesAt } from './module-paths.js';
import { nodeConditions } from './node-flags.js';
import { type KnownProjects, ProjectFinder } from './project-finder.js';
import { isCommonJs, pathCandidates, type Project } from './projects.js';
import { SourceFinder } from './source-finder.js';
import { packageNameOf } from './specifiers.js';
import { linkedFolder } from './workspaces.js';

/** One of Node's two ways to load a module. */
export type Way = 'import' | 'require';

/** Why a specifier is followed: to read what it declares, or to load it. */
export type Purpose = 'types' | Way;

/** All the answers of a resolver, as plain data that can be cached and sent between threads. */
export interface Resolutions extends KnownProjects {
  /** Tells these from the ones before, which were dropped. */
  readonly epoch: number;
  readonly conditions: readonly string[];
  /** By the importing folder and its project, then by the specifier. */
  readonly targets: Record<Purpose, Record<string, Record<string, string>>>;
  /** What follows from the sources by way of these answers, by its key. */
  readonly memory: Record<string, MemoryRecord>;
}

export function noResolutions(conditions: readonly string[] = nodeConditions()): Resolutions {
  return {
    epoch: Math.random(),
    conditions,
    projects: {},
    projectKeys: {},
    targets: { types: {}, import: {}, require: {} },
    memory: {},
    witnesses: noWitnesses(),
  };
}

/** Follows imports to real paths, as tsc does. oxc-resolver is loaded only for a question that has no answer yet. */
export class Resolver {
  readonly known: Resolutions;
  readonly #onChange: () => void;
  readonly #projects: ProjectFinder;
  readonly #engines = new Engines();
  readonly #sources: SourceFinder;
  readonly #declarations: DeclarationFinder;
  /** Failures are not cached: nothing could witness all the places where the module may yet appear. */
  readonly #failures = new Map<string, [fromFile: string, specifier: string]>();
  /** How many entries of each table have been handed over. */
  readonly #drained = new Map<object, number>();

  /** `onChange` is called when there are answers that the cache lacks. */
  constructor(known: Resolutions = noResolutions(), onChange = (): void => {}) {
    this.known = known;
    this.#onChange = onChange;
    this.#projects = new ProjectFinder(known, onChange);
    this.#sources = new SourceFinder(this.#projects, known.witnesses);
    this.#declarations = new DeclarationFinder(this.#engines, this.#projects, known.witnesses);
  }

  /** The imports whose types were not found. */
  get unresolved(): [fromFile: string, specifier: string][] {
    return [...this.#failures].filter(([question]) => question.startsWith('types')).map(([, asked]) => asked);
  }

  /** Sources are preferred to what was compiled from them; for types, a `.d.ts` to JavaScript. */
  resolve(purpose: Purpose, fromFile: string, specifier: string): string | undefined {
    const folder = dirname(fromFile);
    const origin = `${folder} ${this.#projects.keyOf(fromFile, folder)}`;
    const targets = (this.known.targets[purpose][origin] ??= {});
    if (Object.hasOwn(targets, specifier)) return targets[specifier];
    const question = `${purpose}\0${origin}\0${specifier}`;
    if (this.#failures.has(question)) return undefined;
    const target =
      purpose === 'types' ? this.#findTypes(fromFile, specifier) : this.#findCode(purpose, fromFile, specifier);
    if (target === undefined) {
      this.#failures.set(question, [fromFile, specifier]);
      return undefined;
    }
    this.#witnessRoute(fromFile, specifier, target);
    this.#onChange();
    return (targets[specifier] = target);
  }

  /** The file that an `import` statement loads. In CommonJS that is a `require`, unless a package offers only `import`. */
  resolveStatic(fromFile: string, specifier: string): string | undefined {
    const isRequired = !/\.m?jsx?$/.test(fromFile) && isCommonJs(fromFile, this.projectOf(fromFile));
    return (
      (isRequired ? this.resolve('require', fromFile, specifier) : undefined) ??
      this.resolve('import', fromFile, specifier)
    );
  }

  /** A running application may make a file that it has looked for in vain. */
  forgetFailures(): void {
    this.#failures.clear();
    this.#engines.forgetDisk();
  }

  projectOf(file: string): Project {
    return this.#projects.of(file);
  }

  /** The `.d.ts` files that its tsconfig takes in. */
  declarationFilesOf(project: Project): string[] {
    return this.#projects.declarationFilesOf(project);
  }

  /** Hands over the answers that are new since the last call. */
  drain(): Resolutions {
    const { projects, projectKeys, targets, witnesses } = this.known;
    const fresh = <T>(all: Record<string, T>): Record<string, T> => {
      const entries = Object.entries(all);
      const sent = this.#drained.get(all) ?? 0;
      this.#drained.set(all, entries.length);
      return Object.fromEntries(entries.slice(sent));
    };
    const drained = {
      ...this.known,
      projects: fresh(projects),
      projectKeys: fresh(projectKeys),
      targets: { ...targets },
      witnesses: { contents: fresh(witnesses.contents), links: fresh(witnesses.links) },
    };
    Object.assign(targets, noResolutions(this.known.conditions).targets);
    return drained;
  }

  /** Takes in the answers of another thread. */
  absorb({ projects, projectKeys, targets, witnesses }: Resolutions): void {
    for (const key in projects) this.known.projects[key] ??= projects[key]!;
    Object.assign(this.known.projectKeys, projectKeys);
    for (const purpose of ['types', 'import', 'require'] as const) {
      for (const [origin, found] of Object.entries(targets[purpose])) {
        Object.assign((this.known.targets[purpose][origin] ??= {}), found);
      }
    }
    addWitnesses(this.known.witnesses, witnesses);
    this.#onChange();
  }

  #findCode(way: Way, fromFile: string, specifier: string): string | undefined {
    const conditions = this.#conditionsOf(fromFile, way);
    const { moduleSuffixes } = this.projectOf(fromFile).options;
    const find = (ignoresSources: boolean): string | undefined => {
      const engine = this.#engines.for({ conditions, moduleSuffixes, ignoresSources });
      return this.#search(fromFile, specifier, conditions, (folder, request) => engine.sync(folder, request).path);
    };
    const path = find(false);
    if (path === undefined || isDeclarationFile(path)) return undefined;
    // A package that ships its sources beside its JavaScript still means the JavaScript to run.
    return isInstalled(path) && isTypeScript(path) ? (find(true) ?? path) : path;
  }

  #findTypes(fromFile: string, specifier: string): string | undefined {
    const code = this.#findCode('import', fromFile, specifier) ?? this.#findCode('require', fromFile, specifier);
    if (code !== undefined && isTypeScript(code)) return code;
    const conditions = this.#conditionsOf(fromFile, 'types');
    const declared = (folder: string, request: string): string | undefined =>
      this.#declarations.find(fromFile, folder, request, conditions);
    return this.#search(fromFile, specifier, [...conditions, 'import'], declared) ?? code;
  }

  /** Tries the places of the tsconfig in tsc's order. The engine could, but takes a `#` in their paths for a fragment. */
  #search(
    fromFile: string,
    specifier: string,
    conditionNames: readonly string[],
    ask: (folder: string, request: string) => string | undefined,
  ): string | undefined {
    const folder = dirname(fromFile);
    const conditions = conditionsNamed(conditionNames);
    const isPackage = packageNameOf(specifier) !== undefined;
    const isPlain = !/[?#]/.test(specifier);
    const direct = !isPackage && isPlain ? ask(folder, specifier) : undefined;
    if (direct !== undefined)
      return this.#sources.atPath(resolve(folder, specifier), { fromFile, conditions, found: direct });
    for (const place of this.#placesOf(fromFile, specifier)) {
      const name = basename(place);
      const found = /[?#]/.test(name) ? literalFileAt(place) : ask(dirname(place), `./${name}`);
      const target = this.#sources.atPath(place, { fromFile, conditions, found });
      if (target !== undefined) return target;
    }
    if (!isPackage || specifier.includes('?')) return undefined;
    return this.#sources.inPackage(specifier, { fromFile, conditions, found: ask(folder, specifier) });
  }

  /** Where a specifier may lead, apart from node_modules. */
  #placesOf(fromFile: string, specifier: string): string[] {
    const project = this.projectOf(fromFile);
    const { baseUrl, rootDirs = [] } = project.options;
    if (packageNameOf(specifier) !== undefined)
      return [...pathCandidates(project, specifier), ...(baseUrl === undefined ? [] : [join(baseUrl, specifier)])];
    const place = resolve(dirname(fromFile), specifier);
    const own = isRelativeSpecifier(specifier)
      ? rootDirs
          .filter((rootDir) => isInside(rootDir, place))
          .sort()
          .at(-1)
      : undefined;
    return [place, ...(own === undefined ? [] : rootDirs.map((rootDir) => join(rootDir, relative(own, place))))];
  }

  #conditionsOf(fromFile: string, purpose: Purpose): string[] {
    return [...this.known.conditions, ...(this.projectOf(fromFile).options.customConditions ?? []), purpose];
  }

  /** Notes each place where a change could make the specifier mean another file. */
  #witnessRoute(fromFile: string, specifier: string, target: string): void {
    const { witnesses } = this.known;
    const name = packageNameOf(specifier);
    const places = this.#placesOf(fromFile, specifier);
    for (const place of [target, ...places]) witnessContent(witnesses, dirname(place));
    // The folder too, since the file may be named by an extension that it does not have.
    if (places.length > 0 && dirname(places[0]!) !== dirname(target))
      for (const path of [places[0]!, dirname(places[0]!)]) witnessLink(witnesses, path);
    this.projectOf(target);
    const linked = name && linkedFolder(dirname(fromFile), name, witnesses);
    if (linked) witnessContent(witnesses, join(linked, 'package.json'));
  }
}

/** For a name with `?` or `#` in it, which the engine would cut there. */
function literalFileAt(path: string): string | undefined {
  return [...modulesAt(path)][0] ?? (isFile(path) ? realPathOf(path) : undefined);
}
