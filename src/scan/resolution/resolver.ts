import { basename, dirname, isAbsolute, join, resolve } from 'node:path';
import type * as Oxc from 'oxc-resolver';
import { invalidTsconfig } from '../../errors/scanning.js';
import { requireLibrary } from '../../model/libraries.js';
import type { DigestRecord } from '../cache/digest-record.js';
import { foldersUpFrom, readJson, realPathOf } from '../disk.js';
import { isDeclarationFile } from '../facts/format.js';
import { isInstalled, isRelativeSpecifier, isTypeScript, SCRIPT_EXTENSIONS, SOURCE_EXTENSIONS } from '../file-kinds.js';
import { describeProject, type Manifest, pathCandidates, type Project, sourceIn } from './projects.js';
import { promisedFile } from './unbuilt-packages.js';
import { addWitnesses, noWitnesses, witnessContent, type Witnesses, witnessLink } from '../cache/witnesses.js';

/** Why a specifier is followed: to read what it declares, or to load it in one of Node's two ways. */
export type Purpose = 'types' | 'import' | 'require';

/** All the answers of a resolver, as plain data that can be cached and sent between threads. */
export interface Resolutions {
  readonly projects: Record<string, Project>;
  /** By the importing folder, then by the specifier. */
  readonly targets: Record<Purpose, Record<string, Record<string, string>>>;
  /** What holds for an installed module or one that it imports. */
  readonly traits: Record<string, { awaits: boolean; live: boolean }>;
  /** By the question that the scan was asked. */
  readonly digests: Record<string, DigestRecord>;
  readonly witnesses: Witnesses;
}

export function noResolutions(): Resolutions {
  return {
    projects: {},
    targets: { types: {}, import: {}, require: {} },
    traits: {},
    digests: {},
    witnesses: noWitnesses(),
  };
}

const EXTENSION_ALIASES = Object.fromEntries(
  Object.entries(SOURCE_EXTENSIONS).map(([extension, sources]) => [extension, [...sources, extension]]),
);

/** Follows imports to real paths. oxc-resolver is loaded only for a question that has no answer yet. */
export class Resolver {
  /** There are answers that the cache lacks. */
  changed = false;
  #known: Resolutions;
  readonly #engines = new Map<string, Oxc.ResolverFactory>();
  /** Failures are not cached: nothing could witness all the places where the module may yet appear. */
  readonly #failures = new Map<string, [fromFile: string, specifier: string]>();

  constructor(known: Resolutions = noResolutions()) {
    this.#known = known;
  }

  get known(): Resolutions {
    return this.#known;
  }

  /** The imports whose types were not found. */
  get unresolved(): [fromFile: string, specifier: string][] {
    return [...this.#failures].filter(([question]) => question.startsWith('types')).map(([, asked]) => asked);
  }

  /** Sources are preferred to what was compiled from them; for types, a `.d.ts` to JavaScript. */
  resolve(purpose: Purpose, fromFile: string, specifier: string): string | undefined {
    const folder = dirname(fromFile);
    const targets = (this.#known.targets[purpose][folder] ??= {});
    if (Object.hasOwn(targets, specifier)) return targets[specifier];
    const question = `${purpose}\0${folder}\0${specifier}`;
    if (this.#failures.has(question)) return undefined;
    const target =
      purpose === 'types' ? this.#findTypes(fromFile, specifier) : this.#findCode(purpose, fromFile, specifier);
    if (target === undefined) {
      this.#failures.set(question, [fromFile, specifier]);
      return undefined;
    }
    this.#witnessRoute(fromFile, specifier, target);
    this.changed = true;
    return (targets[specifier] = target);
  }

  /** Follows an import inside a dependency, which is not worth remembering. */
  peek(fromFile: string, specifier: string): string | undefined {
    return this.#engine('import', fromFile, false).resolveFileSync(fromFile, specifier).path;
  }

  projectOf(file: string): Project {
    return (this.#known.projects[dirname(file)] ??= this.#readProject(file));
  }

  /** Hands over the answers so far, and starts again with none. */
  drain(): Resolutions {
    const known = this.#known;
    this.#known = noResolutions();
    return known;
  }

  /** Takes in the answers of another thread. */
  absorb({ projects, targets, witnesses }: Resolutions): void {
    Object.assign(this.#known.projects, projects);
    for (const purpose of ['types', 'import', 'require'] as const) {
      for (const [folder, found] of Object.entries(targets[purpose])) {
        Object.assign((this.#known.targets[purpose][folder] ??= {}), found);
      }
    }
    addWitnesses(this.#known.witnesses, witnesses);
    this.changed = true;
  }

  #findCode(purpose: 'import' | 'require', fromFile: string, specifier: string): string | undefined {
    const path = this.#engine(purpose, fromFile, true).resolveFileSync(fromFile, specifier).path;
    if (path === undefined) return this.#findUnbuilt(fromFile, specifier);
    if (isDeclarationFile(path)) return undefined;
    if (isInstalled(path)) {
      // A package that ships its sources beside its JavaScript still means the JavaScript to run.
      if (!isTypeScript(path)) return path;
      return this.#engine(purpose, fromFile, false).resolveFileSync(fromFile, specifier).path ?? path;
    }
    return this.#sourceOf(path) ?? path;
  }

  #findTypes(fromFile: string, specifier: string): string | undefined {
    const code = this.#findCode('import', fromFile, specifier);
    if (code !== undefined && isTypeScript(code)) return code;
    const engine = this.#engine('types', fromFile, true);
    const declared = (name: string): string | undefined => {
      const path = engine.resolveDtsSync(fromFile, name).path;
      return path !== undefined && (isDeclarationFile(path) || isTypeScript(path)) ? path : undefined;
    };
    const isPackage = packageNameOf(specifier) !== undefined;
    const path = declared(specifier) ?? (isPackage ? declared(typesPackageOf(specifier)) : undefined);
    if (path === undefined) return code;
    return isInstalled(path) ? path : (this.#sourceOf(path) ?? path);
  }

  /** A workspace package whose manifest names its output can be run from its sources without ever being built. */
  #findUnbuilt(fromFile: string, specifier: string): string | undefined {
    const name = packageNameOf(specifier);
    if (name === undefined) return undefined;
    const folder = [...foldersUpFrom(dirname(fromFile))]
      .map((above) => realPathOf(join(above, 'node_modules', name)))
      .find(Boolean);
    const promised =
      folder && !isInstalled(folder) ? promisedFile(folder, `.${specifier.slice(name.length)}`) : undefined;
    const layout = promised && this.projectOf(join(folder!, 'package.json')).layout;
    return layout ? sourceIn(layout, promised) : undefined;
  }

  #sourceOf(path: string): string | undefined {
    const layout = isTypeScript(path) ? undefined : this.projectOf(path).layout;
    return layout && sourceIn(layout, path);
  }

  #engine(purpose: Purpose, fromFile: string, prefersSources: boolean): Oxc.ResolverFactory {
    const conditions = ['node', ...(this.projectOf(fromFile).options.customConditions ?? [])];
    conditions.push(...(purpose === 'types' ? ['types', 'import'] : [purpose, 'module-sync']));
    const key = `${prefersSources} ${conditions.join(' ')}`;
    let engine = this.#engines.get(key);
    if (engine === undefined) {
      engine = this.#baseEngine().cloneWithOptions({
        tsconfig: 'auto',
        conditionNames: conditions,
        extensions: prefersSources ? [...SCRIPT_EXTENSIONS, '.json', '.node'] : ['.js', '.json', '.node'],
        extensionAlias: prefersSources ? EXTENSION_ALIASES : {},
      });
      this.#engines.set(key, engine);
    }
    return engine;
  }

  /** The other engines share its memory of the disk. */
  #baseEngine(): Oxc.ResolverFactory {
    const { ResolverFactory } = requireLibrary<typeof Oxc>('oxc-resolver');
    if (!this.#engines.has('')) this.#engines.set('', new ResolverFactory({ tsconfig: 'auto' }));
    return this.#engines.get('')!;
  }

  #readProject(file: string): Project {
    const { witnesses } = this.#known;
    let packageFolder: string | undefined;
    let hasTsconfig = false;
    for (const folder of foldersUpFrom(dirname(file))) {
      if (basename(folder) === 'node_modules') break;
      if (packageFolder === undefined && witnessContent(witnesses, join(folder, 'package.json')))
        packageFolder = folder;
      if (!isInstalled(file) && witnessContent(witnesses, join(folder, 'tsconfig.json'))) hasTsconfig = true;
    }
    const found = hasTsconfig ? this.#findTsconfig(file) : null;
    for (const path of found?.tsconfigFilePaths ?? []) witnessContent(witnesses, path);
    this.changed = true;
    return describeProject(
      packageFolder === undefined
        ? undefined
        : { folder: packageFolder, manifest: readJson<Manifest>(join(packageFolder, 'package.json')) ?? {} },
      found ? { file: found.tsconfigFilePaths[0]!, tsconfig: found.tsconfig } : undefined,
    );
  }

  #findTsconfig(file: string): Oxc.TsconfigResult | null {
    try {
      return this.#baseEngine().findTsconfigSync(file);
    } catch (error) {
      throw invalidTsconfig(dirname(file), error);
    }
  }

  /** Notes each place where a change could make the specifier mean another file. */
  #witnessRoute(fromFile: string, specifier: string, target: string): void {
    const { witnesses } = this.#known;
    const folder = dirname(fromFile);
    const project = this.projectOf(fromFile);
    const name = packageNameOf(specifier);
    const places = name === undefined ? [resolve(folder, specifier)] : pathCandidates(project, specifier);
    if (name !== undefined && project.options.baseUrl !== undefined) places.push(join(project.options.baseUrl, name));
    for (const place of [target, ...places]) witnessContent(witnesses, dirname(place));
    if (places.length > 0 && dirname(places[0]!) !== dirname(target)) witnessLink(witnesses, places[0]!);
    this.projectOf(target);
    if (name === undefined) return;
    for (const above of foldersUpFrom(folder)) {
      const installed = join(above, 'node_modules');
      if (witnessLink(witnesses, join(installed, '@types')))
        witnessLink(witnesses, join(installed, typesPackageOf(name)));
      if (!witnessLink(witnesses, join(installed, name))) continue;
      witnessContent(witnesses, join(installed, name, 'package.json'));
      return;
    }
  }
}

/** `@acme/db` for `@acme/db/pool`; undefined for a path. */
export function packageNameOf(specifier: string): string | undefined {
  if (isRelativeSpecifier(specifier) || isAbsolute(specifier)) return undefined;
  return specifier.split('/', specifier.startsWith('@') ? 2 : 1).join('/');
}

function typesPackageOf(specifier: string): string {
  return `@types/${specifier.replace(/^@([^/]+)\//, '$1__')}`;
}
