import { hideBehindProxy } from '../../factory/scoped-proxy.js';
import type { BeanDefinitionRegistry } from '../../model/container.js';
import type { Annotation, Declaration } from '../../model/declaration.js';
import type { BeanDefinition } from '../../model/definition.js';
import { flagOf, optionsOf, refuseUnreadable, textOf, textsOf } from './arguments.js';
import { interceptedMethods } from './bean-settings.js';

type Registry = Pick<BeanDefinitionRegistry, 'registerBeanDefinition'>;

/** What a scan says of its beans' scopes. */
export interface Scoping {
  /** Takes the place of `@Scope`. */
  readonly scope?: string | undefined;
  /** Answers where `@Scope` does not say whether it wants a proxy. */
  readonly proxy?: boolean | undefined;
}

/** Completes `definition` from the decorators that classes and `@Bean` methods share, and registers it. */
export function define(
  registry: Registry,
  name: string,
  definition: Partial<BeanDefinition>,
  annotations: readonly Annotation[],
  scoping?: Scoping,
): void {
  let proxied = false;
  for (const annotation of annotations) {
    refuseUnreadable(annotation);
    switch (annotation.name) {
      case 'Scope':
        definition.scope = textOf(annotation, annotation.args[0], 'the scope') || 'singleton';
        proxied = flagOf(annotation, optionsOf(annotation, 1)['proxy'], '`proxy`') ?? scoping?.proxy === true;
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
  if (scoping?.scope !== undefined) [definition.scope, proxied] = [scoping.scope, scoping.proxy === true];
  registry.registerBeanDefinition(name, proxied ? hideBehindProxy(registry, name, definition) : definition);
}

/** For a definition that holds a class: its decorators count, but for what the definition says itself. */
export function defineHeldClass(
  registry: Registry,
  name: string,
  given: Partial<BeanDefinition>,
  { annotations, location }: Declaration,
): void {
  const stated: Record<string, unknown> = {
    Scope: given.scope,
    Lazy: given.lazyInit,
    Primary: given.primary,
    DependsOn: given.dependsOn,
  };
  const open = annotations.filter(
    (annotation) => !Object.hasOwn(stated, annotation.name) || stated[annotation.name] === undefined,
  );
  define(registry, name, { ...given, location: given.location ?? location }, open);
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
