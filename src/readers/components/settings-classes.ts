// A scanned `@ConfigurationProperties` class needs no stereotype. Without one it is a bean only if nothing else supplies it.

import type { Trait } from '../../factory/internals.js';
import { SCOPED_TARGET_PREFIX } from '../../factory/scoped-proxy.js';
import { type Declaration, findAnnotation } from '../../model/declaration.js';
import type { ReaderContext } from '../reader-context.js';
import { isComponent } from './stereotypes.js';

const SCANNED_SETTINGS: Trait = {
  key: 'settings',
  of: ({ definition, type }) =>
    definition.origin === 'scan' && type.kind === 'named' && isBareSettings(type.declaration),
};

/** Whether a scan with no filters of its own takes the class. */
export function isScannedByDefault(declaration: Declaration): boolean {
  return isComponent(declaration) || isBareSettings(declaration);
}

/** Removes those whose type a `@Bean` method, an import, a bean file or a parent context has a bean of. */
export function dropSuppliedSettings(context: ReaderContext): void {
  const supplied = context.namesWith(SCANNED_SETTINGS).filter((name) => {
    const declaration = context.declarationOfBean(name);
    if (declaration === undefined) return false;
    const ownNames = [name, SCOPED_TARGET_PREFIX + name, name.replace(SCOPED_TARGET_PREFIX, '')];
    return context.namesOfType(declaration.type).some((other) => !ownNames.includes(other));
  });
  for (const name of supplied) context.factory.removeBeanDefinition(name);
}

function isBareSettings(declaration: Declaration): boolean {
  const isBound = findAnnotation(declaration.annotations, 'ConfigurationProperties') !== undefined;
  return isBound && declaration.exported && !isComponent(declaration);
}
