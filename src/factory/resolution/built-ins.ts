import { type Token, token } from '../../model/basics.js';
import type { Declaration } from '../../model/declaration.js';
import type { RuntimeTypes } from '../registry/runtime-types.js';

/** What can be injected without being a bean. */
export type BuiltIn = 'factory' | 'environment' | 'internals';

/** The token of `FactoryInternals`. */
export const INTERNALS: Token = token('FactoryInternals');

const STANDS_FOR_FACTORY = new Set(
  [
    'ApplicationContext',
    'BeanFactory',
    'ConfigurableBeanFactory',
    'BeanDefinitionRegistry',
    'ApplicationEventPublisher',
  ].map((name) => `roastery#${name}`),
);

export function builtInOf(types: RuntimeTypes, declaration: Declaration): BuiltIn | undefined {
  if (declaration.kind !== 'interface') return undefined;
  if (STANDS_FOR_FACTORY.has(declaration.id)) return 'factory';
  if (declaration.id === 'roastery#Environment') return 'environment';
  return declaration.name === INTERNALS.description && declaration === types.ofKey(INTERNALS) ? 'internals' : undefined;
}
