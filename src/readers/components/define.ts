import { hideBehindProxy } from '../../factory/scoped-proxy.js';
import type { BeanDefinitionRegistry } from '../../model/container.js';
import type { Annotation, Declaration } from '../../model/declaration.js';
import type { BeanDefinition } from '../../model/definition.js';
import { flagOf, optionsOf, refuseUnreadable, textOf, textsOf } from './arguments.js';
import { interceptedMethods } from './bean-settings.js';

/**
 * Completes `definition` from the decorators that classes and `@Bean` methods share, and registers it.
 * `proxyByDefault` answers for a `@Scope` that does not say whether it wants a proxy.
 */
export function define(
  registry: BeanDefinitionRegistry,
  name: string,
  definition: Partial<BeanDefinition>,
  annotations: readonly Annotation[],
  proxyByDefault = false,
): void {
  let proxied = false;
  for (const annotation of annotations) {
    refuseUnreadable(annotation);
    switch (annotation.name) {
      case 'Scope':
        definition.scope = textOf(annotation, annotation.args[0], 'the scope') || 'singleton';
        proxied = flagOf(annotation, optionsOf(annotation, 1)['proxy'], '`proxy`') ?? proxyByDefault;
        break;
      case 'Lazy':
        Object.assign(definition, lazinessOf(annotation));
        break;
      case 'Primary':
        definition.primary = true;
        break;
      case 'DependsOn':
        definition.dependsOn = textsOf(annotation, annotation.args, 'each bean name');
        break;
    }
  }
  registry.registerBeanDefinition(name, proxied ? hideBehindProxy(registry, name, definition) : definition);
}

/** Registers a class that was named, not found by a scan. */
export function defineClass(registry: BeanDefinitionRegistry, name: string, declaration: Declaration): void {
  define(registry, name, classDefinition(declaration, 'class'), declaration.annotations);
}

export function classDefinition(declaration: Declaration, origin: 'class' | 'scan'): Partial<BeanDefinition> {
  const { id, location } = declaration;
  return { beanClass: id, origin, location, methodOverrides: interceptedMethods(declaration) };
}

export function lazinessOf(lazy: Annotation): Pick<BeanDefinition, 'lazyInit' | 'alwaysEager'> {
  const lazyInit = flagOf(lazy, lazy.args[0], 'its argument') ?? true;
  return { lazyInit, alwaysEager: !lazyInit };
}
