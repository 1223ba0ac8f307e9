import { NONE, type Token, token } from './basics.js';
import { Declaration, type DeclarationKind } from './declaration.js';
import type { Type } from './types.js';

// roastery's own names, and the platform's, are known without reading a file. That keeps the parser out of a warm start
// and gives them one identity, however they were imported.

const PARENTS: Readonly<Record<string, readonly string[]>> = {
  ConfigurableBeanFactory: ['BeanFactory', 'BeanDefinitionRegistry'],
  DefaultListableBeanFactory: ['ConfigurableBeanFactory', 'AutowireCapableBeanFactory', 'ResourceLoader'],
  ApplicationContext: ['DefaultListableBeanFactory', 'ApplicationEventPublisher'],
  SmartLifecycle: ['Lifecycle'],
  PriorityOrdered: ['Ordered'],
  SmartFactoryBean: ['FactoryBean'],
  BeanDefinitionRegistryPostProcessor: ['BeanFactoryPostProcessor'],
  InstantiationAwareBeanPostProcessor: ['BeanPostProcessor'],
  SmartInstantiationAwareBeanPostProcessor: ['InstantiationAwareBeanPostProcessor'],
  MergedBeanDefinitionPostProcessor: ['BeanPostProcessor'],
  DestructionAwareBeanPostProcessor: ['BeanPostProcessor'],
  DeferredImportSelector: ['ImportSelector'],
  ContextRefreshedEvent: ['ApplicationContextEvent'],
  ContextStartedEvent: ['ApplicationContextEvent'],
  ContextStoppedEvent: ['ApplicationContextEvent'],
  ContextClosedEvent: ['ApplicationContextEvent'],
};
const GENERIC = new Set(['FactoryBean', 'SmartFactoryBean', 'ApplicationListener', 'ObjectProvider', 'Converter']);
/** Each of these stands for its first type argument. */
const MARKER_ALIASES = new Set(['Qualifier', 'Value', 'Lazy', 'Remote']);

class OwnDeclaration extends Declaration {
  override get typeParameters(): readonly string[] {
    return GENERIC.has(this.name) ? ['T'] : NONE;
  }

  override get interfaces(): readonly Type[] {
    const args = this.typeParameters.map((name): Type => ({ kind: 'variable', name, owner: this }));
    const parents = Object.hasOwn(PARENTS, this.name) ? PARENTS[this.name]! : NONE;
    return parents.map((parent) => ({ kind: 'named', declaration: ownDeclaration(parent), args }));
  }
}

const declarations = new Map<string, Declaration>();
const ownValues = new WeakMap<object, Declaration>();

/** The declaration of a name that 'roastery' or 'roastery/host' exports. Its id is `roastery#Name`. */
export function ownDeclaration(name: string): Declaration {
  const id = `roastery#${name}`;
  const kind: DeclarationKind = MARKER_ALIASES.has(name) ? 'alias' : 'interface';
  return remember(id, () => new OwnDeclaration(kind, id, name));
}

/** The declaration of a global class (`module` is 'global') or of one that a `node:` module exports. */
export function platformDeclaration(module: string, name: string): Declaration {
  const id = `${module}#${name}`;
  return remember(id, () => new Declaration('class', id, name));
}

export function isOwnDeclaration(declaration: Declaration): boolean {
  return declaration instanceof OwnDeclaration;
}

/** The token of one of roastery's interfaces. */
export function ownToken<T>(name: string): Token<T> {
  return markOwn(token<T>(name), name);
}

/** Ties one of roastery's classes or tokens to its declaration. */
export function markOwn<T extends object>(value: T, name: string): T {
  ownValues.set(value, ownDeclaration(name));
  return value;
}

export function declarationOfOwn(value: object): Declaration | undefined {
  return ownValues.get(value);
}

function remember(id: string, create: () => Declaration): Declaration {
  let declaration = declarations.get(id);
  if (declaration === undefined) declarations.set(id, (declaration = create()));
  return declaration;
}
