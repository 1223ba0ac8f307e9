import { beanIsThenable, beanNotOfType, noBeanNamed, noBeanOfType } from '../errors/lookup.js';
import { type BeanKey, type Class, isToken, type Token, type TypeKey } from '../model/basics.js';
import type { FactoryBean } from '../model/extensions.js';
import { describeType, type Type } from '../model/types.js';
import { type Creation, Pending } from './creation/creation.js';
import type { Arguments } from './creation/request.js';
import { currentCreation, start, startAndFinish } from './creation/scheduler.js';
import type { Factory } from './factory.js';
import { offerShortcut } from './fast/shortcuts.js';
import { namesForType, withoutPrefix } from './resolution/bean-types.js';
import { type Candidate, passedOver, wantedAt } from './resolution/candidates.js';
import { lookupPoint } from './resolution/injection-point.js';
import { resolveLookup } from './resolution/resolve.js';

// The general path of the public look-ups. It defines what they do; the shortcuts only reuse its results.

export interface Located {
  readonly owner: Factory;
  readonly name: string;
}

export function getBean(factory: Factory, key: BeanKey, args: readonly unknown[]): unknown {
  factory.assertOpen();
  if (typeof key === 'string') {
    const required = requiredType(args);
    if (required !== undefined) return requireType(factory, key, required, fetchNow(factory, key, undefined));
    return fetchNow(factory, key, explicit(args));
  }
  const { version } = factory.shortcuts;
  const found = locate(factory, key);
  if (found === undefined) return builtInOrFail(factory, key);
  const bean = fetchNow(found.owner, found.name, explicit(args));
  if (found.owner === factory && version === factory.shortcuts.version) factory.shortcuts.alias(key, found.name);
  return bean;
}

export async function getBeanAsync(factory: Factory, key: BeanKey, args: readonly unknown[]): Promise<unknown> {
  factory.assertOpen();
  if (typeof key !== 'string') {
    const found = locate(factory, key);
    return found ? fetchLater(found.owner, found.name, explicit(args)) : builtInOrFail(factory, key);
  }
  const required = requiredType(args);
  return required
    ? requireType(factory, key, required, await fetchLater(factory, key, undefined))
    : fetchLater(factory, key, explicit(args));
}

export function fetchNow(factory: Factory, name: string, args: Arguments): unknown {
  const shortcut = args === undefined ? factory.shortcuts.byKey.get(name) : undefined;
  if (shortcut !== undefined) return shortcut.make === undefined ? shortcut.value : shortcut.make();
  const bean = fetchGenerally(factory, name, args);
  if (args === undefined) offerShortcut(factory, name, () => fetchGenerally(factory, name, undefined));
  return bean;
}

export async function fetchLater(factory: Factory, name: string, args: Arguments): Promise<unknown> {
  let bean = beginFetch(factory, name, args);
  if (Pending.is(bean)) {
    await bean.settled();
    bean = bean.take();
  }
  if (typeof (bean as PromiseLike<unknown> | undefined)?.then === 'function') throw beanIsThenable(name);
  return bean;
}

/** The bean, or a `Pending`. */
export function beginFetch(factory: Factory, name: string, args?: Arguments): unknown {
  factory.assertOpen();
  const requester = enterFromUserCode();
  return start(factory.request(name, requester, args), requester);
}

export function locate(factory: Factory, key: TypeKey): Located | undefined {
  const own = factory.types.ofKey(key).type;
  const typeIn = (owner: Factory): Type =>
    owner === factory || typeof key === 'string' ? own : owner.types.ofKey(key).type;
  return resolveLookup(factory, typeIn, makeProducts);
}

/** Before it chooses among several candidates, Spring fetches those that exist, and so has their FactoryBeans produce. */
function makeProducts(candidates: readonly Candidate[]): void {
  for (const { owner, name } of candidates) {
    if (!owner.singletons.isFactoryBean(name)) continue;
    const started = beginFetch(owner, name);
    if (Pending.is(started)) started.cancel();
  }
}

export function nameForType(factory: Factory, type: Type): string {
  const found = resolveLookup(factory, () => type);
  if (found === undefined) throw noneOfType(factory, type);
  return found.name;
}

export function builtInOrFail(factory: Factory, key: TypeKey): unknown {
  const declaration = factory.types.ofKey(key);
  const builtIn = factory.builtIn(declaration);
  if (builtIn === undefined) throw noneOfType(factory, declaration.type);
  return builtIn;
}

export function visibleNames(factory: Factory, names: Iterable<string>): string[] {
  const { registry } = factory.catalog;
  return [...names].filter(
    (name) => registry.digested(name) !== undefined || !registry.get(withoutPrefix(name))?.infrastructure,
  );
}

/** As in Spring, a bean that is being made and cannot be had yet is left out. */
export function getBeansOfType(factory: Factory, key: TypeKey): Map<string, unknown> {
  factory.assertOpen();
  const beans = new Map<string, unknown>();
  for (const name of visibleNames(factory, namesForType(factory, factory.types.ofKey(key).type))) {
    const underWay = factory.singletons.creationOf(withoutPrefix(name));
    const isUnborn =
      factory.singletons.constructing === name || (underWay?.onStack && underWay.earlyReference === undefined);
    if (!isUnborn) beans.set(name, fetchNow(factory, name, undefined));
  }
  return beans;
}

export function getAliases(factory: Factory, name: string): string[] {
  const prefix = name.startsWith('&') ? '&' : '';
  const beanName = factory.canonicalName(name);
  const others = [beanName, ...factory.catalog.registry.aliasesOf(beanName)].map((other) => prefix + other);
  const inherited =
    factory.ownerOf(name) !== factory && factory.parent ? getAliases(factory.parent, prefix + beanName) : [];
  return [...others, ...inherited].filter((other) => other !== name);
}

/** The scope that a name's bean has; for a FactoryBean's product, 'prototype' unless the factory keeps it. */
export function scopeOf(factory: Factory, name: string): string {
  const owner = factory.ownerOf(name);
  if (owner === undefined) throw noBeanNamed(name, factory.catalog.registry.names());
  const beanName = owner.canonicalName(factory.canonicalName(name));
  const scope = owner.singletons.has(beanName) ? 'singleton' : owner.catalog.recipe(beanName)!.definition.scope;
  const isFactory = owner.singletons.has(beanName)
    ? owner.singletons.isFactoryBean(beanName)
    : owner.hasFactoryBean(beanName);
  if (name.startsWith('&')) return isFactory ? scope : '';
  if (!isFactory || scope !== 'singleton') return scope;
  const factoryBean = fetchNow(owner, `&${beanName}`, undefined) as FactoryBean<unknown>;
  return (factoryBean.isSingleton?.() ?? true) ? 'singleton' : 'prototype';
}

function fetchGenerally(factory: Factory, name: string, args: Arguments): unknown {
  factory.assertOpen();
  const requester = enterFromUserCode();
  if (requester === undefined && args === undefined && factory.state === 'open' && !name.startsWith('&')) {
    factory.plainSingletons?.offer(factory.canonicalName(name));
  }
  return startAndFinish(factory.request(name, requester, args), requester);
}

function enterFromUserCode(): Creation | undefined {
  const requester = currentCreation();
  if (requester !== undefined) requester.site = undefined;
  return requester;
}

function explicit(args: readonly unknown[]): Arguments {
  return args.length === 0 ? undefined : args;
}

/** A function that is not a class is an argument like any other. */
function requiredType(args: readonly unknown[]): Class | Token | undefined {
  const [only] = args;
  if (args.length !== 1) return undefined;
  const isClass = typeof only === 'function' && Object.getOwnPropertyDescriptor(only, 'prototype')?.writable === false;
  return isClass || isToken(only) ? (only as Class | Token) : undefined;
}

function requireType(factory: Factory, name: string, key: Class | Token, bean: unknown): unknown {
  const owner = factory.ownerOf(name)!;
  const { type } = owner.types.ofKey(key);
  const isOfType = typeof key === 'function' && Object(bean) instanceof key;
  if (isOfType || namesForType(owner, type).includes((name.startsWith('&') ? '&' : '') + owner.canonicalName(name)))
    return bean;
  throw beanNotOfType(name, describeType(type), describeType(factory.typeOf(name)));
}

function noneOfType(factory: Factory, type: Type): Error {
  const point = lookupPoint(type);
  return noBeanOfType(wantedAt(point, undefined), passedOver(factory, type, point));
}
