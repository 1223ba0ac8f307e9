import { type Declaration, findAnnotation, type Member } from '../../model/declaration.js';
import { INFERRED_METHOD, type MethodOverride } from '../../model/definition.js';
import { lineageOf } from '../../model/hierarchy.js';
import { flagOf, optionalTextOf, optionsOf, textsOf } from './arguments.js';

/** What a method's `@Bean` says, with the defaults filled in. */
export interface BeanSettings {
  readonly name: string;
  readonly aliases: readonly string[];
  readonly initMethod: string | undefined;
  readonly destroyMethod: string;
}

export function isBeanMethod(member: Member): boolean {
  return findAnnotation(member.annotations, 'Bean') !== undefined;
}

export function isCallable(member: Member): boolean {
  return member.kind === 'method' && !member.name.startsWith('#');
}

export function settingsOf(method: Member): BeanSettings {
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

/** The methods of a full configuration whose calls the container answers. A lite one has none. */
export function interceptedMethods(declaration: Declaration): MethodOverride[] | undefined {
  const configuration = findAnnotation(declaration.annotations, 'Configuration');
  if (configuration === undefined) return undefined;
  const { proxyBeanMethods } = optionsOf(configuration, 0, 'name');
  if (flagOf(configuration, proxyBeanMethods, '`proxyBeanMethods`') === false) return undefined;

  const overrides = new Map<string, MethodOverride>();
  for (const level of lineageOf(declaration.type)) {
    for (const member of level.declaration.annotatedMembers) {
      if (!isBeanMethod(member) || !isCallable(member) || member.static || overrides.has(member.name)) continue;
      overrides.set(member.name, { kind: 'bean', method: member.name, bean: settingsOf(member).name });
    }
  }
  return [...overrides.values()];
}
