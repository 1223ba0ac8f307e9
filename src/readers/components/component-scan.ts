import { dirname, relative } from 'node:path';
import { badArgument, scopeResolverWithProxy } from '../../errors/components.js';
import { locate } from '../../errors/container-error.js';
import { type Class, isToken, type Token } from '../../model/basics.js';
import { type Annotation, Declaration } from '../../model/declaration.js';
import type { ReaderContext } from '../reader-context.js';
import {
  classOf,
  flagOf,
  isOptions,
  listOf,
  type Options,
  optionsOf,
  type Site,
  textsOf,
  typeOf,
} from './arguments.js';
import { annotatedWith, assignableTo, namedLike } from './filters.js';
import { scanPackages } from './packages.js';
import type { ClassFilter, ScanOptions } from './register.js';
import { customFilter, customNames, customScopes } from './scan-hooks.js';

/** Runs one `@ComponentScan`, which never finds `owner`, the class that it is on. */
export async function runComponentScan(scan: Annotation, owner: Declaration, context: ReaderContext): Promise<void> {
  const options = optionsOf(scan, 0, 'basePackages');
  const folders = textsOf(scan, options['basePackages'], 'each folder');
  const classes = listOf(options['basePackageClasses']);
  const ofClasses = foldersOfClasses(classes, scan);
  if (ofClasses.length < classes.length) throw badArgument(scan, 'classes of the sources as `basePackageClasses`');
  const locations = [...folders.map((folder) => context.environment.resolvePlaceholders(folder)), ...ofClasses];
  try {
    const own = await readScanOptions(options, scan, context);
    const excludeFilters = [(declaration: Declaration) => declaration === owner, ...own.excludeFilters!];
    const targets = (locations.length === 0 ? ['.'] : locations).map((location) => ({ location }));
    await scanPackages(targets, context, { ...own, base: dirname(scan.location.file), excludeFilters }, scan.location);
  } catch (error) {
    throw locate(error, scan.location);
  }
}

/** The options of `@ComponentScan`, whose classes are declarations, or of a scanner, which is given the classes themselves. */
export async function readScanOptions(options: Options, site: Site, context: ReaderContext): Promise<ScanOptions> {
  const { nameGenerator, scopeResolver } = options;
  const filters = async (key: string): Promise<ClassFilter[]> => {
    const read: ClassFilter[] = [];
    for (const filter of listOf(options[key])) read.push(await filterOf(site, filter, context));
    return read;
  };
  const scopedProxy = flagOf(site, options['scopedProxy'], '`scopedProxy`');
  if (scopedProxy && scopeResolver !== undefined) throw scopeResolverWithProxy(site.location);
  return {
    includeFilters: await filters('includeFilters'),
    excludeFilters: await filters('excludeFilters'),
    useDefaultFilters: flagOf(site, options['useDefaultFilters'], '`useDefaultFilters`'),
    lazyInit: flagOf(site, options['lazyInit'], '`lazyInit`'),
    scopedProxy,
    nameOf: nameGenerator === undefined ? undefined : await customNames(classIn(site, nameGenerator, context), context),
    scopeOf:
      scopeResolver === undefined ? undefined : await customScopes(classIn(site, scopeResolver, context), context),
  };
}

/** The folders that `basePackageClasses` stand for, from that of the decorator. */
export function foldersOfClasses(classes: readonly unknown[], scan: Annotation): string[] {
  return classes
    .flatMap((type) => (type instanceof Declaration && type.location) || [])
    .map(({ file }) => `./${relative(dirname(scan.location.file), dirname(file))}`);
}

async function filterOf(site: Site, filter: unknown, context: ReaderContext): Promise<ClassFilter> {
  const { annotation, assignable, regex, custom } = isOptions(filter) ? filter : ({} as Options);
  if (annotation instanceof Declaration || typeof annotation === 'string' || typeof annotation === 'function')
    return annotatedWith(annotation, context.sources);
  if (assignable !== undefined) return assignableTo(typeOf(site, declared(assignable, context), context.sources));
  if (typeof regex === 'string') return namedLike(regex, site.location);
  if (custom !== undefined) return customFilter(classIn(site, custom, context), context);
  throw badArgument(site, 'each filter to be { annotation }, { assignable }, { regex } or { custom }');
}

function classIn(site: Site, value: unknown, context: ReaderContext): Declaration {
  return classOf(site, declared(value, context), context.sources);
}

function declared(value: unknown, context: ReaderContext): unknown {
  return typeof value === 'function' || isToken(value) ? context.declarationOfKey(value as Class | Token) : value;
}
