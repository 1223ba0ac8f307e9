import { dirname, relative } from 'node:path';
import { badArgument } from '../../errors/components.js';
import { locate } from '../../errors/container-error.js';
import { type Annotation, Declaration } from '../../model/declaration.js';
import type { ReaderContext } from '../reader-context.js';
import { flagOf, isOptions, listOf, optionsOf, textsOf, typeOf } from './arguments.js';
import { annotatedWith, assignableTo, namedLike } from './filters.js';
import { type ClassFilter, scanComponents } from './register.js';

/** Runs one `@ComponentScan`, which never finds `owner`, the class that it is on. */
export async function runComponentScan(scan: Annotation, owner: Declaration, context: ReaderContext): Promise<void> {
  const options = optionsOf(scan, 0, 'basePackages');
  const folders = textsOf(scan, options['basePackages'], 'each folder');
  const classes = listOf(options['basePackageClasses']);
  const ofClasses = foldersOfClasses(classes, scan);
  if (ofClasses.length < classes.length) throw badArgument(scan, 'classes of the sources as `basePackageClasses`');
  const locations = [...folders.map((folder) => context.environment.resolvePlaceholders(folder)), ...ofClasses];
  const filters = (key: string): ClassFilter[] => listOf(options[key]).map((item) => filterOf(scan, item, context));
  try {
    await scanComponents(locations.length === 0 ? ['.'] : locations, context, {
      base: dirname(scan.location.file),
      includeFilters: filters('includeFilters'),
      excludeFilters: [(declaration) => declaration === owner, ...filters('excludeFilters')],
      useDefaultFilters: flagOf(scan, options['useDefaultFilters'], '`useDefaultFilters`'),
      lazyInit: flagOf(scan, options['lazyInit'], '`lazyInit`'),
    });
  } catch (error) {
    throw locate(error, scan.location);
  }
}

/** The folders that `basePackageClasses` stand for, from that of the decorator. */
export function foldersOfClasses(classes: readonly unknown[], scan: Annotation): string[] {
  return classes
    .flatMap((type) => (type instanceof Declaration && type.location) || [])
    .map(({ file }) => `./${relative(dirname(scan.location.file), dirname(file))}`);
}

function filterOf(scan: Annotation, filter: unknown, context: ReaderContext): ClassFilter {
  const { annotation, assignable, regex } = isOptions(filter) ? filter : ({} as Record<string, unknown>);
  if (annotation instanceof Declaration || typeof annotation === 'string') return annotatedWith(annotation);
  if (assignable !== undefined) return assignableTo(typeOf(scan, assignable, context.sources));
  if (typeof regex === 'string') return namedLike(regex, scan.location);
  throw badArgument(scan, 'each filter to be { annotation }, { assignable } or { regex }');
}
