// `<aop:declare-parents>`: which beans get a further interface, and who answers for it.

import { delegateLacksMember, notAnInterface, unknownDelegate, unknownPointcutType } from '../errors/aspects.js';
import { locate, type SourceLocation } from '../errors/container-error.js';
import { classNotFound } from '../errors/lookup.js';
import type { FactoryInternals, Recipe } from '../factory/internals.js';
import type { Declaration } from '../model/declaration.js';
import { isOpen, isSubtype, membersOf } from '../model/hierarchy.js';
import { ownDeclaration } from '../model/own-types.js';
import { type StoredIntroduction, storedIntroductionsOf } from './advice-definitions.js';
import { AspectBean } from './aspect-bean.js';
import { type OnFault, readEach } from './faults.js';
import { parseTypePattern } from './pointcut/parser.js';
import { findNamed, type NameScope, typeTest } from './pointcut/type-patterns.js';
import { isAspectClass } from './presence.js';

export interface Introduction {
  readonly type: Declaration;
  /** Of a `default-impl`, each advised object fetches one of its own. */
  readonly delegate: AspectBean;
  readonly location: SourceLocation | undefined;
  appliesTo(declaration: Declaration): boolean;
}

export function introductionsOf(internals: FactoryInternals, onFault: OnFault): Introduction[] {
  return readEach(storedIntroductionsOf(internals), onFault, (stored) => {
    try {
      return readIntroduction(stored, internals);
    } catch (error) {
      throw locate(error, stored.location);
    }
  });
}

/** Lets the beans be found by the interfaces that they are going to get, whether they have been made or not. */
export function offerIntroducedTypes(
  introductions: readonly Introduction[],
  aspectNames: ReadonlySet<string>,
  internals: FactoryInternals,
): void {
  for (const { type, appliesTo } of introductions) {
    const getsIt = ({ exposedType, roles, definition }: Recipe): boolean =>
      exposedType.kind === 'named' &&
      !definition.infrastructure &&
      !roles.has('BeanPostProcessor') &&
      !roles.has('BeanFactoryPostProcessor') &&
      appliesTo(exposedType.declaration);
    for (const name of internals.namesWhere(getsIt)) if (!aspectNames.has(name)) internals.provide(name, type.id);
  }
}

function readIntroduction(stored: StoredIntroduction, internals: FactoryInternals): Introduction {
  const { typesMatching, implement, location } = stored;
  const scope: NameScope = { types: internals.sources, location, names: [] };
  const isType = typeTest(parseTypePattern(typesMatching), scope);
  const type = findNamed(implement, scope);
  if (type === undefined) throw unknownPointcutType(implement);
  if (type.kind !== 'interface' && type.kind !== 'alias') throw notAnInterface(implement);
  const { defaultImpl } = stored;
  if (defaultImpl !== undefined && internals.sources.find(defaultImpl, location?.file) === undefined)
    throw classNotFound(defaultImpl, location);
  const { factory } = internals;
  if (!factory.containsBean(stored.delegate)) throw unknownDelegate(stored.delegate, factory.getBeanDefinitionNames());
  const delegate = new AspectBean(stored.delegate, internals, {
    keepsInstance: defaultImpl === undefined,
    order: Infinity,
  });
  checkDelegate(stored, type, internals);
  return {
    type,
    delegate,
    location,
    appliesTo: (declaration) =>
      isType(declaration.type) && !isSubtype(declaration, type) && !isAspectClass(declaration),
  };
}

function checkDelegate(
  { delegate, defaultImpl }: StoredIntroduction,
  type: Declaration,
  internals: FactoryInternals,
): void {
  const declaration = internals.declarationOfBean(delegate);
  if (
    declaration?.kind !== 'class' ||
    isOpen(declaration.type) ||
    isSubtype(declaration, ownDeclaration('FactoryBean'))
  )
    return;
  const names = new Set(membersOf(declaration.type).map(({ name }) => name));
  const lacking = membersOf(type.type).find(({ name, optional }) => !optional && !names.has(name));
  if (lacking !== undefined) throw delegateLacksMember(defaultImpl ?? delegate, type.name, lacking.name);
}
