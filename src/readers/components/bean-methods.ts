import { beanMethodOverridden, beanNamedLikeItsClass, unusableBeanMember } from '../../errors/components.js';
import { locate } from '../../errors/container-error.js';
import { type Declaration, findAnnotation, type Member } from '../../model/declaration.js';
import { type BeanDefinition, INFERRED_METHOD, type MethodOverride } from '../../model/definition.js';
import { lineageOf } from '../../model/hierarchy.js';
import type { ReaderContext } from '../reader-context.js';
import { flagOf, optionalTextOf, optionsOf, textsOf } from './arguments.js';
import { type BeanMethod, type ConfigurationClass, isBeanMethod } from './configuration-class.js';
import { define, lazinessOf } from './define.js';

interface BeanSettings {
  readonly name: string;
  readonly aliases: readonly string[];
  readonly initMethod: string | undefined;
  readonly destroyMethod: string;
}

/** The methods of a full configuration whose calls the container answers. A lite one has none. */
export function interceptedMethods(declaration: Declaration): MethodOverride[] {
  const configuration = findAnnotation(declaration.annotations, 'Configuration');
  if (configuration === undefined) return [];
  const { proxyBeanMethods } = optionsOf(configuration, 0, 'name');
  if (flagOf(configuration, proxyBeanMethods, '`proxyBeanMethods`') === false) return [];

  const overrides = new Map<string, MethodOverride>();
  for (const level of lineageOf(declaration.type)) {
    for (const member of level.declaration.annotatedMembers) {
      if (!isBeanMethod(member) || !isCallable(member) || member.static || overrides.has(member.name)) continue;
      overrides.set(member.name, { kind: 'bean', method: member.name, bean: settingsOf(member).name });
    }
  }
  return [...overrides.values()];
}

export function registerBeanMethod(beanMethod: BeanMethod, owner: ConfigurationClass, context: ReaderContext): void {
  const { method, declaration } = beanMethod;
  if (!isCallable(method)) throw unusableBeanMember(method, declaration);
  const { name, aliases, initMethod, destroyMethod } = settingsOf(method);
  if (name === owner.beanName && !method.static) throw beanNamedLikeItsClass(name, method);

  const lazyClass = findAnnotation(owner.declaration.annotations, 'Lazy');
  const definition: Partial<BeanDefinition> = {
    ...(method.static ? { beanClass: owner.declaration.id } : { factoryBeanName: owner.beanName }),
    ...(lazyClass && lazinessOf(lazyClass)),
    factoryMethodName: method.name,
    autowire: 'constructor',
    initMethod,
    destroyMethod,
    annotations: method.annotations,
    origin: 'method',
    location: method.location,
  };
  try {
    // The aliases hold even where another definition keeps the name.
    for (const alias of aliases) context.factory.registerAlias(name, alias);
    if (!yieldsToExisting(name, method, owner, context)) define(context.factory, name, definition, method.annotations);
  } catch (error) {
    throw locate(error, method.location);
  }
}

/** A `@Bean` replaces a scanned class and the `@Bean` of another class. Every other definition stays. */
function yieldsToExisting(name: string, method: Member, owner: ConfigurationClass, context: ReaderContext): boolean {
  const existing = context.peekDefinition(name);
  if (existing === undefined || existing.origin === 'scan') return false;
  if (existing.origin === 'method') {
    const { factoryBeanName, beanClass } = (existing.proxyFor && context.peekDefinition(existing.proxyFor)) || existing;
    return factoryBeanName === owner.beanName || beanClass === owner.declaration.id;
  }
  if (!context.allowsOverriding) throw beanMethodOverridden(name, method, existing.location);
  return true;
}

function settingsOf(method: Member): BeanSettings {
  const bean = findAnnotation(method.annotations, 'Bean')!;
  const options = optionsOf(bean, 0, 'name');
  const [name, ...aliases] = textsOf(bean, options['name'], 'each name');
  return {
    name: name || method.name,
    aliases,
    initMethod: optionalTextOf(bean, options['initMethod'], '`initMethod`') || undefined,
    destroyMethod: optionalTextOf(bean, options['destroyMethod'], '`destroyMethod`') ?? INFERRED_METHOD,
  };
}

function isCallable(member: Member): boolean {
  return member.kind === 'method' && !member.name.startsWith('#');
}
