// Conditions, selectors, registrars and the parts of a scan: the only code of an application that runs while its definitions are read.
// A library's checker is made in the same way.

import { join, relative, sep } from 'node:path';
import { hookFailed } from '../../errors/components.js';
import { ContainerError, locate } from '../../errors/container-error.js';
import { type Annotation, type Declaration, findAnnotation } from '../../model/declaration.js';
import {
  type ResourceLoaderAware,
  type AnnotationMetadata,
  type BeanFactoryAware,
  type EnvironmentAware,
  type Ordered,
} from '../../model/extensions.js';
import { annotationsOf, isSubtype } from '../../model/hierarchy.js';
import { ownDeclaration } from '../../model/own-types.js';
import type { TypeIndex } from '../../model/sources.js';
import { isInstalled } from '../../scan/file-kinds.js';
import { installationFolder } from '../../scan/installation.js';
import type { ReaderContext } from '../reader-context.js';

/** What a survey says of each kind of hook that it does not run, and which faults that leaves in doubt. */
const ASSUMPTIONS = {
  condition: ['is taken to match', []],
  selector: ['may import further classes', ['NO_SUCH_BEAN']],
  registrar: ['may define further beans', ['NO_SUCH_BEAN']],
  checker: ['is not that of an installed package, and may find further faults', []],
  filter: ['is taken to match no class', ['NO_SUCH_BEAN', 'NO_UNIQUE_BEAN']],
  'name generator': ['may give the beans other names', ['NO_SUCH_BEAN', 'NO_UNIQUE_BEAN']],
  'scope resolver': ['may give the beans other scopes', ['SCOPE_NOT_ACTIVE']],
} as const;

export type HookRole = keyof typeof ASSUMPTIONS;

export interface Hook<T> {
  readonly declaration: Declaration;
  readonly instance: T;
}

export function implementsOwn(declaration: Declaration, name: string): boolean {
  return isSubtype(declaration, ownDeclaration(name));
}

/** Undefined in a survey, which runs none of the application. */
export async function createHook<T>(
  declaration: Declaration,
  role: HookRole,
  context: ReaderContext,
): Promise<Hook<T> | undefined> {
  if (context.survey !== undefined && !mayRunInSurvey(declaration, role, context.sources.root)) {
    const [assumption, mayPrevent] = ASSUMPTIONS[role];
    context.survey.undecided(`The ${role} ${declaration.name} ${assumption}.`, declaration.location, mayPrevent);
    return undefined;
  }
  await context.sources.prepare([declaration]);
  const HookClass = (
    context.survey ? context.sources.loadClass(declaration) : context.loadClass(declaration)
  ) as new () => T;
  return { declaration, instance: callHook(declaration, 'constructor', () => new HookClass()) };
}

/** Spring tells selectors, registrars and filters these things, and conditions nothing. */
export function tellAware({ declaration, instance }: Hook<unknown>, context: ReaderContext): void {
  if (implementsOwn(declaration, 'BeanFactoryAware')) {
    callHook(declaration, 'setBeanFactory', () => (instance as BeanFactoryAware).setBeanFactory(context.factory));
  }
  if (implementsOwn(declaration, 'EnvironmentAware')) {
    callHook(declaration, 'setEnvironment', () => (instance as EnvironmentAware).setEnvironment(context.environment));
  }
  if (implementsOwn(declaration, 'ResourceLoaderAware')) {
    callHook(declaration, 'setResourceLoader', () =>
      (instance as ResourceLoaderAware).setResourceLoader(context.factory),
    );
  }
}

export function callHook<R>(declaration: Declaration, method: string, call: () => R): R {
  try {
    return call();
  } catch (error) {
    throw hookError(declaration, method, error);
  }
}

export function hookError({ name, location }: Declaration, method: string, error: unknown): unknown {
  return error instanceof ContainerError ? locate(error, location) : hookFailed(`${name}.${method}`, error, location);
}

/** `PriorityOrdered` first, then by `getOrder()` or `@Order`; the rest keep their places. */
export function sortHooks<H extends Hook<unknown>>(hooks: readonly H[]): H[] {
  const rank = ({ declaration }: H): number => (implementsOwn(declaration, 'PriorityOrdered') ? 0 : 1);
  const order = ({ declaration, instance }: H): number =>
    implementsOwn(declaration, 'Ordered')
      ? callHook(declaration, 'getOrder', () => (instance as Ordered).getOrder())
      : declaredOrder(declaration);
  return hooks.toSorted((a, b) => rank(a) - rank(b) || order(a) - order(b));
}

export function declaredOrder(declaration: Declaration): number {
  const value = findAnnotation(declaration.annotations, 'Order')?.args[0];
  return typeof value === 'number' ? value : Number.MAX_VALUE;
}

/** What a hook is told of a class or, given its `annotations`, of one of its methods. */
export function metadataOf(
  declaration: Declaration,
  types: TypeIndex,
  annotations: readonly Annotation[] = annotationsOf(declaration),
): AnnotationMetadata {
  return {
    className: declaration.dottedName,
    hasAnnotation: (name) => findAnnotation(annotations, name) !== undefined,
    annotations,
    declaration,
    types,
  };
}

/** Only a checker is written to run there. A linked workspace package is the application's own code. */
function mayRunInSurvey(declaration: Declaration, role: HookRole, root: string): boolean {
  return isShippedByRoastery(declaration) || (role === 'checker' && isInstalled(sep + relative(root, declaration.id)));
}

/** In a linked checkout the scanner prefers the sources to their declarations. */
function isShippedByRoastery(declaration: Declaration): boolean {
  return ['dist', 'src'].some((folder) => declaration.id.startsWith(join(installationFolder(), folder) + sep));
}
