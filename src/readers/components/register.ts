import { conflictingComponents } from '../../errors/components.js';
import { type Class, NONE } from '../../model/basics.js';
import { type Declaration, findAnnotation } from '../../model/declaration.js';
import { warnIfDecorated } from '../../model/decorated.js';
import { type BeanDefinition, defaultBeanName } from '../../model/definition.js';
import { isSubtype } from '../../model/hierarchy.js';
import type { ScannedComponent } from '../../model/sources.js';
import type { ReaderContext } from '../reader-context.js';
import { requireClass } from './arguments.js';
import { conditionsHold, isCondition } from './conditions.js';
import { classDefinition, define, defineClass, type Scoping } from './define.js';
import { attempt, report } from './faults.js';
import { describeComponent, withQualifiedName } from './scanned.js';
import { isScannedByDefault } from './settings-classes.js';
import { canBeInstantiated, componentName, givenName, qualifiedName } from './stereotypes.js';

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
  readonly nameOf?: ((declaration: Declaration) => string) | undefined;
  readonly scopeOf?: ((declaration: Declaration) => Scoping) | undefined;
  /** What a bean file's `default-…` attributes ask of the components that it scans. */
  readonly defaults?: ((beanName: string) => Partial<BeanDefinition>) | undefined;
}

/** Registers the classes of the option `classes` and of `register`. They need no stereotype. */
export async function registerClasses(classes: readonly (string | Class)[], context: ReaderContext): Promise<void> {
  for (const type of classes) {
    await attempt(context, async () => {
      const declaration =
        typeof type === 'string'
          ? requireClass(type, 'the option `classes`', context.sources)
          : context.readClass(type);
      if (declaration === undefined || (await conditionsHold({ declaration }, context)))
        defineGivenClass(type, declaration, context);
    });
  }
}

/** A class that is given as itself is held by its definition, so it need not be exported. */
export function defineGivenClass(
  type: string | Class,
  declaration: Declaration | undefined,
  { factory, logger, peekDefinition }: ReaderContext,
): void {
  if (typeof type === 'string') return defineClass(factory, componentName(declaration!), declaration!);
  if (declaration === undefined) warnIfDecorated(logger, type);
  const wanted = declaration ? componentName(declaration) : defaultBeanName(type.name) || '(anonymous class)';
  const isTaken = (name: string): boolean => {
    const held = peekDefinition(name)?.beanClass;
    return typeof held === 'function' && held !== type && !(declaration && givenName(declaration));
  };
  let name = wanted;
  for (let count = 1; isTaken(name); count++) name = `${wanted}#${count}`;
  const definition = {
    ...(declaration && classDefinition(declaration, 'class')),
    beanClass: type,
    origin: 'class' as const,
  };
  define(factory, name, definition, declaration?.annotations ?? NONE);
}

/** Registers the components in these folders, globs or packages. */
export async function scanComponents(
  locations: readonly string[],
  context: ReaderContext,
  options: ScanOptions = {},
): Promise<void> {
  if (locations.length === 0) return;
  context.noteScan(locations, options.base);
  await attempt(context, async () => {
    // As in Spring, the conditions of a scan are all asked before any of its classes is registered.
    const components = await findComponents(locations, context, options);
    const isRenamed = context.beanNames === 'qualified' && options.nameOf === undefined;
    const found = await withConditionsHolding(isRenamed ? withoutGiven(components, context) : components, context);
    for (let at = context.registerScanned(found, 0); at < found.length; at = context.registerScanned(found, at + 1)) {
      try {
        registerScanned(context.sources.find(found[at]![0])!, context, options);
      } catch (error) {
        report(error, context);
      }
    }
  });
}

async function findComponents(
  locations: readonly string[],
  { sources, survey, notePassedOver, beanNames }: ReaderContext,
  options: ScanOptions,
): Promise<readonly ScannedComponent[]> {
  const { base, includeFilters = [], excludeFilters = [], useDefaultFilters = true, lazyInit, defaults } = options;
  const takesDefaults =
    useDefaultFilters &&
    includeFilters.length + excludeFilters.length === 0 &&
    !lazyInit &&
    !defaults &&
    !options.scopedProxy &&
    !options.nameOf &&
    !options.scopeOf;
  const includes = useDefaultFilters ? [isScannedByDefault, ...includeFilters] : includeFilters;
  const isTaken = (declaration: Declaration): boolean => {
    const accepts = (filter: ClassFilter): boolean => filter(declaration);
    if (excludeFilters.some(accepts)) return false;
    if (includes.some(accepts) && canBeInstantiated(declaration)) return true;
    notePassedOver(declaration);
    return false;
  };
  try {
    if (takesDefaults && sources.memory?.components) {
      const described = await sources.memory.components(locations, base, describeComponent);
      const taken = described.filter((component) => component[1] !== undefined || isTaken(sources.find(component[0])!));
      return beanNames === 'qualified' ? taken.map((component) => withQualifiedName(component, sources)) : taken;
    }
  } catch (error) {
    // A survey scans again, to learn of every fault and not only of the first.
    if (survey === undefined) throw error;
  }
  const classes = await sources.scan(locations, { base, kind: 'class', onFault: survey?.fault });
  return classes.filter(isTaken).map(({ id }) => [id]);
}

/** A class that was given by itself stays one bean, although the scan would not come upon its name. */
function withoutGiven(components: readonly ScannedComponent[], context: ReaderContext): readonly ScannedComponent[] {
  const given = new Set(context.givenClassIds());
  return components.filter(([id]) => !given.has(id));
}

/** One that comes with its name has no condition. */
async function withConditionsHolding(
  components: readonly ScannedComponent[],
  context: ReaderContext,
): Promise<ScannedComponent[]> {
  const dropped = new Set<ScannedComponent>();
  for (const component of components.filter((it) => it[1] === undefined)) {
    try {
      const declaration = context.sources.find(component[0])!;
      if (declaration.annotations.some(isCondition) && !(await conditionsHold({ declaration }, context)))
        dropped.add(component);
    } catch (error) {
      dropped.add(component);
      report(error, context);
    }
  }
  return components.filter((component) => !dropped.has(component));
}

/** Another class that `registerBean` named after itself overrides nothing: the two merely share a name. */
function isTakenByNamesake(name: string, declaration: Declaration, context: ReaderContext): boolean {
  const beanClass = context.peekDefinition(name)?.beanClass;
  if (typeof beanClass !== 'function' || beanClass.name !== declaration.name) return false;
  return !isSubtype(context.declarationOfBean(name)!, declaration);
}

function registerScanned(declaration: Declaration, context: ReaderContext, options: ScanOptions): void {
  const wanted = (options.nameOf ?? (context.beanNames === 'qualified' ? qualifiedName : componentName))(declaration);
  const name = isTakenByNamesake(wanted, declaration, context) ? `${wanted}#1` : wanted;
  const existing = context.peekDefinition(name);
  if (existing !== undefined) {
    // A definition that was written out wins, and a class may be found twice.
    const { beanClass } = (existing.proxyFor && context.peekDefinition(existing.proxyFor)) || existing;
    if (beanClass === declaration.id) return;
    if (existing.origin !== 'scan')
      return context.declarationOfBean(name) === declaration
        ? undefined
        : context.noteOverridden(name, declaration.location);
    // A survey takes every condition to match, also two that exclude each other.
    if (context.survey !== undefined && findAnnotation(declaration.annotations, 'Conditional')) return;
    throw conflictingComponents(name, existing.location, declaration);
  }
  const definition = classDefinition(declaration, 'scan');
  if (options.lazyInit) definition.lazyInit = true;
  if (options.defaults !== undefined) Object.assign(definition, options.defaults(name));
  define(
    context.factory,
    name,
    definition,
    declaration.annotations,
    options.scopeOf?.(declaration) ?? { proxy: options.scopedProxy },
  );
}
