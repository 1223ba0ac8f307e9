import { notAKey } from '../errors/lookup.js';
import { invalidDefinition } from '../errors/registry.js';
import type { Catalog } from '../factory/registry/catalog.js';
import { type BeanKey, type Class, isToken, type MaybeAsync, type Token, type UserValue } from '../model/basics.js';
import { type BeanDefinition, defaultBeanName } from '../model/definition.js';
import { ref, type TypeReference } from '../model/values.js';

/** How `registerBean` defines a bean. */
export interface BeanOptions {
  /** Default: the class's name with a small first letter, or the token's description. */
  name?: string;
  /** The arguments of the constructor or factory. A string is a bean name. */
  deps?: (Class | Token | string)[];
  /** Further types that the bean can be found by, extension interfaces included. */
  provides?: (Class | Token)[];
  scope?: string;
  lazy?: boolean;
  primary?: boolean;
  initMethod?: string;
  destroyMethod?: string;
}

/** Options whose `deps` the compiler checks against a constructor's parameters. */
export interface ConstructorOptions<Parameters extends unknown[]> extends Omit<BeanOptions, 'deps'> {
  deps?: { [Index in keyof Parameters]: BeanKey<Parameters[Index]> };
}

export interface FactoryOptions<T> extends BeanOptions {
  factory: (...deps: UserValue[]) => MaybeAsync<T>;
}

export function definitionFor(
  key: BeanKey,
  options: BeanOptions & Partial<FactoryOptions<unknown>>,
): Partial<BeanDefinition> {
  const { deps, factory, scope, lazy, primary, initMethod, destroyMethod, provides } = options;
  if (typeof key !== 'function' && factory === undefined) {
    throw invalidDefinition(
      defaultNameFor(key),
      'has neither a class nor a factory',
      'Give it `factory`, or register a class.',
    );
  }
  for (const type of provides ?? []) if (typeof type !== 'string') checkKey(type);
  return {
    beanClass: typeof key === 'function' ? key : undefined,
    provides: isToken(key) ? [key, ...(provides ?? [])] : provides,
    constructorArgs: deps?.map((dep) => ({ value: typeof dep === 'string' ? ref(dep) : referenceTo(dep) })),
    exactArguments: deps !== undefined,
    toleratesUnmetMembers: true,
    factory,
    scope,
    lazyInit: lazy,
    alwaysEager: lazy === false,
    primary,
    initMethod,
    destroyMethod,
  };
}

export function defaultNameFor(key: BeanKey): string {
  if (typeof key === 'string') return key;
  checkKey(key);
  return typeof key === 'function' ? defaultBeanName(key.name) || '(anonymous class)' : key.description;
}

/** A default name never overrides a bean of another class or token: two of one name are still two. */
export function freeNameFor(key: BeanKey, catalog: Catalog): string {
  const base = defaultNameFor(key);
  if (typeof key === 'string') return base;
  const isOfKey = (name: string): boolean => {
    const { beanClass, provides } = catalog.registry.get(name)!;
    if (typeof beanClass === 'string') return catalog.recipe(name)!.declaration === catalog.types.ofKey(key);
    return beanClass === key || provides?.[0] === key;
  };
  let name = base;
  for (let count = 1; catalog.registry.has(name) && !isOfKey(name); count++) name = `${base}#${count}`;
  return name;
}

function referenceTo(type: Class | Token): TypeReference {
  checkKey(type);
  return { $value: 'type-ref', type };
}

function checkKey(key: unknown): void {
  if (typeof key !== 'function' && !isToken(key)) throw notAKey(key);
}
