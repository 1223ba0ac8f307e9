import { beanMethodOverridden, beanNamedLikeItsClass, unusableBeanMember } from '../../errors/components.js';
import { locate } from '../../errors/container-error.js';
import { findAnnotation, type Member } from '../../model/declaration.js';
import type { BeanDefinition } from '../../model/definition.js';
import type { ReaderContext } from '../reader-context.js';
import { isCallable, settingsOf } from './bean-settings.js';
import type { BeanMethod, ConfigurationClass } from './configuration-class.js';
import { define, lazinessOf } from './define.js';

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
  context.noteOverridden(name, method.location);
  return true;
}
