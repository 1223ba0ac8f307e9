// Conditions, selectors and registrars: the only code of an application that runs while its definitions are read.
// A library's checker is made in the same way.

import { createRequire } from 'node:module';
import { dirname, join, relative, sep } from 'node:path';
import { hookFailed } from '../../errors/components.js';
import { ContainerError, locate } from '../../errors/container-error.js';
import { type Annotation, type Declaration, findAnnotation } from '../../model/declaration.js';
import type { AnnotationMetadata, BeanFactoryAware, EnvironmentAware, Ordered } from '../../model/extensions.js';
import { isSubtype } from '../../model/hierarchy.js';
import { ownDeclaration } from '../../model/own-types.js';
import type { TypeIndex } from '../../model/sources.js';
import { isInstalled } from '../../scan/file-kinds.js';
import type { ReaderContext } from '../reader-context.js';

const ASSUMPTIONS = {
  condition: 'is taken to match',
  selector: 'may import further classes',
  registrar: 'may define further beans',
  checker: 'is not that of an installed package, and may find further faults',
};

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
  role: keyof typeof ASSUMPTIONS,
  context: ReaderContext,
): Promise<Hook<T> | undefined> {
  if (context.survey !== undefined && !mayRunInSurvey(declaration, role, context.sources.root)) {
    context.survey.undecided(
      `The ${role} ${declaration.name} ${ASSUMPTIONS[role]}.`,
      declaration.location,
      role === 'selector' || role === 'registrar',
    );
    return undefined;
  }
  await context.sources.prepare([declaration]);
  const HookClass = context.sources.loadClass(declaration) as new () => T;
  return { declaration, instance: callHook(declaration, 'constructor', () => new HookClass()) };
}

/** Spring tells selectors and registrars these two things, and conditions nothing. */
export function tellAware({ declaration, instance }: Hook<unknown>, context: ReaderContext): void {
  if (implementsOwn(declaration, 'BeanFactoryAware')) {
    callHook(declaration, 'setBeanFactory', () => (instance as BeanFactoryAware).setBeanFactory(context.factory));
  }
  if (implementsOwn(declaration, 'EnvironmentAware')) {
    callHook(declaration, 'setEnvironment', () => (instance as EnvironmentAware).setEnvironment(context.environment));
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
  annotations: readonly Annotation[] = declaration.annotations,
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
function mayRunInSurvey(declaration: Declaration, role: keyof typeof ASSUMPTIONS, root: string): boolean {
  return isShippedByRoastery(declaration) || (role === 'checker' && isInstalled(sep + relative(root, declaration.id)));
}

/** In a linked checkout the scanner prefers the sources to their declarations. */
function isShippedByRoastery(declaration: Declaration): boolean {
  const manifest = createRequire(import.meta.url).resolve('roastery/package.json');
  return ['dist', 'src'].some((folder) => declaration.id.startsWith(join(dirname(manifest), folder) + sep));
}
