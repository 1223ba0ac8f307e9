import { type Token, token } from '../../model/basics.js';
import type { Declaration } from '../../model/declaration.js';
import { ownDeclaration } from '../../model/own-types.js';
import { STRING, type Type } from '../../model/types.js';
import type { RuntimeTypes } from '../registry/runtime-types.js';
import { keyOf } from '../registry/type-offers.js';

/** What can be injected without being a bean. A number is one of those given to `registerResolvableDependency`. */
export type BuiltIn = 'factory' | 'context' | 'environment' | 'variables' | 'messages' | 'internals' | number;

/** The token of `FactoryInternals`. */
export const INTERNALS: Token = token('FactoryInternals');

const BY_TYPE = new Map<string, BuiltIn>([
  ['roastery#BeanFactory', 'factory'],
  ['roastery#ConfigurableBeanFactory', 'factory'],
  ['roastery#AutowireCapableBeanFactory', 'factory'],
  ['roastery#DefaultListableBeanFactory', 'factory'],
  ['roastery#BeanDefinitionRegistry', 'factory'],
  ['roastery#ResourceLoader', 'factory'],
  ['roastery#ApplicationContext', 'context'],
  ['roastery#ApplicationEventPublisher', 'context'],
  ['roastery#Environment', 'environment'],
]);

const TEXTS: Type = { kind: 'record', key: STRING, value: STRING };

/** Spring's context registers these as singletons. Here they answer only where a name is written that no bean has. */
const BY_NAME = new Map<string, { readonly which: BuiltIn; readonly type: Type }>([
  ['environment', { which: 'environment', type: ownDeclaration('Environment').type }],
  ['systemEnvironment', { which: 'variables', type: TEXTS }],
  ['systemProperties', { which: 'variables', type: TEXTS }],
  ['messageSource', { which: 'messages', type: ownDeclaration('MessageSource').type }],
]);

/** What one factory can inject beside its beans. */
export class BuiltIns {
  /** By the ids of the types that each can be injected as. */
  #resolvable: Map<string, number> | undefined;
  #values: (() => unknown)[] | undefined;

  /** A factory by itself has no context to inject. */
  constructor(readonly isInContext: boolean) {}

  get hasResolvable(): boolean {
    return this.#resolvable !== undefined;
  }

  has(which: BuiltIn | 'name'): boolean {
    return this.isInContext || (which !== 'context' && which !== 'messages');
  }

  ofType(types: RuntimeTypes, declaration: Declaration): BuiltIn | undefined {
    if (declaration.kind !== 'interface') return undefined;
    const which = BY_TYPE.get(declaration.id);
    if (which !== undefined) return this.has(which) ? which : undefined;
    return declaration.name === INTERNALS.description && declaration === types.ofKey(INTERNALS)
      ? 'internals'
      : undefined;
  }

  /** For a type that the application may have a bean of, if it has none. */
  fallbackFor(type: Type): BuiltIn | undefined {
    return this.isInContext && keyOf(type) === 'roastery#MessageSource' ? 'messages' : undefined;
  }

  named(name: string): { readonly which: BuiltIn; readonly type: Type } | undefined {
    return this.isInContext ? BY_NAME.get(name) : undefined;
  }

  resolvableAs(key: string): number | undefined {
    return this.#resolvable?.get(key);
  }

  addResolvable(types: readonly Declaration[], get: () => unknown): void {
    const number = (this.#values ??= []).push(get) - 1;
    for (const { id } of types) (this.#resolvable ??= new Map()).set(id, number);
  }

  resolvableAt(number: number): unknown {
    return this.#values![number]!();
  }
}
