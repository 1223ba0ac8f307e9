import { noSuchMethod } from '../../errors/creation.js';
import { describeType } from '../../model/types.js';
import type { Factory } from '../factory.js';
import type { Processor } from '../processors.js';
import { memberNames } from '../registry/members.js';
import type { Recipe } from '../registry/recipe.js';
import type { Role } from '../registry/roles.js';
import { type ClassProfile, profileOf } from '../resolution/class-profile.js';
import type { Creation, Work } from './creation.js';
import type { Identity } from './identity.js';
import { callUser } from './scheduler.js';

export type Methods = Partial<Record<string | symbol, (...args: unknown[]) => unknown>>;

/** In Spring's order. */
const AWARE_CALLS: readonly [Role, method: string, (factory: Factory, name: string) => unknown][] = [
  ['BeanNameAware', 'setBeanName', (_, name) => name],
  ['BeanFactoryAware', 'setBeanFactory', ({ settings }) => settings.facade],
  ['EnvironmentAware', 'setEnvironment', ({ settings }) => settings.environment],
  ['ApplicationEventPublisherAware', 'setApplicationEventPublisher', ({ settings }) => settings.facade],
  ['ApplicationContextAware', 'setApplicationContext', ({ settings }) => settings.facade],
];

export function needsInitializing(
  { definition }: Recipe,
  { type, roles }: Identity,
  processors: readonly Processor[],
): boolean {
  return (
    roles.size > 0 || processors.length > 0 || Boolean(definition.initMethod) || profileOf(type).initMethods.length > 0
  );
}

/** Runs the callbacks of a populated bean, and returns what the processors make of it. */
export function* initialize(
  creation: Creation,
  raw: unknown,
  identity: Identity,
  processors: readonly Processor[],
): Work<unknown> {
  const { factory, recipe, name } = creation;
  const endSpan = factory.trace?.begin('init', name);
  for (const [method, value] of awareCalls(factory, name, identity)) {
    creation.activity = `The method ${method}()`;
    (raw as Methods)[method]?.(value);
  }

  const profile = factory.processors.activeProfile(recipe, identity.type, factory.settings);
  const [leading, trailing] = factory.processors.splitAtAnnotations(processors);
  let bean = yield* applyProcessors(creation, leading, 'postProcessBeforeInitialization', raw);
  yield* callAll(creation, bean, profile.initMethods);
  bean = yield* applyProcessors(creation, trailing, 'postProcessBeforeInitialization', bean);
  yield* callAll(
    creation,
    bean,
    laterInitMethods(recipe, identity, profile, (method) => hasMethod(bean, method)),
  );
  bean = yield* applyProcessors(creation, processors, 'postProcessAfterInitialization', bean);
  endSpan?.();
  return bean;
}

export function awareCalls(factory: Factory, name: string, { roles }: Identity): [method: string, value: unknown][] {
  if (roles.size === 0) return [];
  return AWARE_CALLS.filter(([role]) => roles.has(role)).map(([, method, valueFor]) => [
    method,
    valueFor(factory, name),
  ]);
}

/** `afterPropertiesSet`, then the init method. One that is named twice, or has `@PostConstruct`, runs once. */
export function laterInitMethods(
  { definition }: Recipe,
  { type, roles }: Identity,
  profile: ClassProfile,
  has: (method: string) => boolean,
): string[] {
  const { initMethod, initMethodOptional } = definition;
  const methods = roles.has('InitializingBean') && has('afterPropertiesSet') ? ['afterPropertiesSet'] : [];
  if (initMethod && has(initMethod)) methods.push(initMethod);
  else if (initMethod && !initMethodOptional)
    throw noSuchMethod('init method', initMethod, describeType(type), memberNames(type));
  return [...new Set(methods)].filter((method) => !profile.initMethods.includes(method));
}

export function hasMethod(bean: unknown, method: string | symbol): boolean {
  return typeof (bean as Methods)[method] === 'function';
}

export function* applyProcessors(
  creation: Creation,
  processors: readonly Processor[],
  hook: 'postProcessBeforeInitialization' | 'postProcessAfterInitialization',
  original: unknown,
): Work<unknown> {
  let bean = original;
  for (const processor of processors) {
    if (processor[hook] === undefined) continue;
    const current = bean;
    bean = (yield* callUser(creation, 'A post-processor', () => processor[hook]!(current, creation.name))) ?? current;
  }
  return bean;
}

function* callAll(creation: Creation, bean: unknown, methods: readonly string[]): Work<void> {
  for (const method of methods)
    yield* callUser(creation, `The init method ${method}()`, () => (bean as Methods)[method]!());
}
