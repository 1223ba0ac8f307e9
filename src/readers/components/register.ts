import { conflictingComponents } from '../../errors/components.js';
import { type Declaration, findAnnotation } from '../../model/declaration.js';
import type { BeanDefinition } from '../../model/definition.js';
import type { ReaderContext } from '../reader-context.js';
import { requireClass } from './arguments.js';
import { conditionsHold, isCondition } from './conditions.js';
import { classDefinition, define, defineClass } from './define.js';
import { attempt, report } from './faults.js';
import { canBeInstantiated, componentName, isComponent } from './stereotypes.js';

export type ClassFilter = (declaration: Declaration) => boolean;

export interface ScanOptions {
  /** The folder that relative locations start from. Default: the root. */
  readonly base?: string | undefined;
  readonly includeFilters?: readonly ClassFilter[] | undefined;
  readonly excludeFilters?: readonly ClassFilter[] | undefined;
  /** Whether classes with a stereotype are included. Default true. */
  readonly useDefaultFilters?: boolean | undefined;
  readonly lazyInit?: boolean | undefined;
  /** Gives a proxy to each class whose `@Scope` does not say. */
  readonly scopedProxy?: boolean | undefined;
  /** What a bean file's `default-…` attributes ask of the components that it scans. */
  readonly defaults?: ((beanName: string) => Partial<BeanDefinition>) | undefined;
}

/** Registers the classes of the option `classes`. They need no stereotype. */
export async function registerClasses(references: readonly string[], context: ReaderContext): Promise<void> {
  for (const reference of references) {
    await attempt(context, async () => {
      const declaration = requireClass(reference, 'the option `classes`', context.sources);
      if (await conditionsHold({ declaration }, context))
        defineClass(context.factory, componentName(declaration), declaration);
    });
  }
}

/** Registers the components in these folders, globs or packages. */
export async function scanComponents(
  locations: readonly string[],
  context: ReaderContext,
  options: ScanOptions = {},
): Promise<void> {
  if (locations.length === 0) return;
  await attempt(context, async () => {
    // As in Spring, the conditions of a scan are all asked before any of its classes is registered.
    for (const declaration of await findComponents(locations, context, options)) {
      try {
        registerScanned(declaration, context, options);
      } catch (error) {
        report(error, context);
      }
    }
  });
}

async function findComponents(
  locations: readonly string[],
  context: ReaderContext,
  { base, includeFilters = [], excludeFilters = [], useDefaultFilters = true }: ScanOptions,
): Promise<Declaration[]> {
  const includes = useDefaultFilters ? [isComponent, ...includeFilters] : includeFilters;
  const found: Declaration[] = [];
  for (const declaration of await context.sources.scan(locations, { base, kind: 'class' })) {
    const accepts = (filter: ClassFilter): boolean => filter(declaration);
    if (excludeFilters.some(accepts) || !includes.some(accepts) || !canBeInstantiated(declaration)) continue;
    try {
      // Most classes have no condition, and are spared the await.
      const isKept = !declaration.annotations.some(isCondition) || (await conditionsHold({ declaration }, context));
      if (isKept) found.push(declaration);
    } catch (error) {
      report(error, context);
    }
  }
  return found;
}

function registerScanned(declaration: Declaration, context: ReaderContext, options: ScanOptions): void {
  const name = componentName(declaration);
  const existing = context.peekDefinition(name);
  if (existing !== undefined) {
    // A definition that was written out wins in silence, and a class may be found twice.
    const { beanClass } = (existing.proxyFor && context.peekDefinition(existing.proxyFor)) || existing;
    if (existing.origin !== 'scan' || beanClass === declaration.id) return;
    // A survey takes every condition to match, also two that exclude each other.
    if (context.survey !== undefined && findAnnotation(declaration.annotations, 'Conditional')) return;
    throw conflictingComponents(name, existing.location, declaration);
  }
  const definition = classDefinition(declaration, 'scan');
  if (options.lazyInit) definition.lazyInit = true;
  if (options.defaults !== undefined) Object.assign(definition, options.defaults(name));
  define(context.factory, name, definition, declaration.annotations, options.scopedProxy);
}
