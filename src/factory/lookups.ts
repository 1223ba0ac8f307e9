import { ContainerError } from '../errors/container-error.js';
import { beanIsThenable, beanNotOfType, noBeanOfType } from '../errors/lookup.js';
import { type BeanKey, type Class, isToken, NONE, type Token, type TypeKey } from '../model/basics.js';
import { isUnspecified } from '../model/likeness.js';
import { describeType } from '../model/type-text.js';
import type { Type } from '../model/types.js';
import type { Creator } from './assembly/creator.js';
import type { Arguments } from './assembly/workshop.js';
import { Pending } from './machine/creation.js';
import { refuseToWait, start } from './machine/scheduler.js';
import { currentCreation } from './machine/thread.js';
import type { Trait } from './registry/catalog-memory.js';
import type { Catalog } from './registry/catalog.js';
import { findMethod } from './registry/members.js';
import { type BeanIndex, withoutPrefix } from './resolution/bean-index.js';
import type { BuiltIn } from './resolution/built-ins.js';
import { type Candidate, passedOver, wantedAt } from './resolution/candidates.js';
import { diagnoseLack } from './resolution/lack.js';
import { lookupPoint } from './resolution/injection-point.js';
import { resolveLookup } from './resolution/resolve.js';
import { Shortcut, type Shortcuts, shortcutToRoutine } from './shortcuts.js';

export interface Located {
  readonly owner: Lookups;
  readonly name: string;
}

/** Fetches the beans of one context for callers outside the container. */
export class Lookups {
  /** While it is set, the names that are looked up are added to it. */
  sought: Set<string> | undefined;
  /** The offers of the FactoryBeans when `revealProducts` last went through them. */
  #revealed: object | undefined;

  constructor(
    readonly creator: Creator,
    private readonly shortcuts: Shortcuts,
    private readonly surroundings: { readonly parent: { readonly lookups: Lookups } | undefined },
  ) {}

  getBean(key: BeanKey, args: readonly unknown[]): unknown {
    const { creator } = this;
    const given = args.length === 0 ? undefined : args;
    if (typeof key === 'string') {
      const required = requiredType(args);
      return required === undefined ? this.getNow(key, given) : this.#requireType(key, required, this.getNow(key));
    }
    const known = given && this.shortcuts.withArguments?.get(key);
    if (known !== undefined) return known.get(given);
    creator.assertOpen();
    const { cache } = creator;
    const found = this.locate(key);
    if (found === undefined) return this.builtInOrFail(key);
    const bean = found.owner.getNow(found.name, given);
    const shortcut =
      cache === creator.cache ? this.shortcutTo(found, given, (later) => this.getBean(key, later ?? [])) : undefined;
    if (shortcut !== undefined) this.shortcuts.for(given).set(key, shortcut);
    return bean;
  }

  async getBeanAsync(key: BeanKey, args: readonly unknown[]): Promise<unknown> {
    this.creator.assertOpen();
    const given = args.length === 0 ? undefined : args;
    if (typeof key !== 'string') {
      const found = this.locate(key);
      if (found === undefined) return this.builtInOrFail(key);
      return found.owner.#getLaterWithTarget(found.name, given);
    }
    const required = requiredType(args);
    return required
      ? this.#requireType(key, required, await this.#getLaterWithTarget(key))
      : this.#getLaterWithTarget(key, given);
  }

  getNow(name: string, args?: Arguments): unknown {
    const shortcut = args === undefined ? this.shortcuts.byKey.get(name) : this.shortcuts.withArguments?.get(name);
    if (shortcut !== undefined) return shortcut.make === undefined ? shortcut.value : shortcut.make(args);
    const bean = this.#getGenerally(name, args);
    this.#offerShortcut(name, args);
    return bean;
  }

  async getLater(name: string, args?: Arguments): Promise<unknown> {
    return awaitBean(this.begin(name, args), name);
  }

  /** The bean, or a `Pending`. */
  begin(name: string, args?: Arguments): unknown {
    this.creator.assertOpen();
    this.sought?.add(name);
    // A context has done that once and for all, in its refresh.
    if (!this.creator.index.builtIns.isInContext) this.revealProducts();
    const requester = currentCreation();
    return start(this.creator.request(name, requester, args), requester);
  }

  /** The beans of these names, started in their order and waited for together. */
  async getAll(names: readonly string[]): Promise<unknown[]> {
    const beans = names.map((name) => this.begin(name));
    for (const [at, bean] of beans.entries()) {
      if (!Pending.is(bean)) continue;
      await bean.settled();
      beans[at] = bean.take();
    }
    return beans;
  }

  locate(key: TypeKey): Located | undefined {
    this.revealProducts();
    const { index } = this.creator;
    const own = index.types.ofKey(key).type;
    const typeIn = (owner: BeanIndex): Type =>
      owner === index || typeof key === 'string' ? own : owner.types.ofKey(key).type;
    const found = resolveLookup(index, typeIn, (candidates) => this.#makeProducts(candidates));
    return found && { owner: this.of(found.owner), name: found.name };
  }

  nameForType(type: Type): string {
    const found = resolveLookup(this.creator.index, () => type);
    if (found === undefined) throw this.#noneOfType(type);
    return found.name;
  }

  builtInOrFail(key: TypeKey): unknown {
    const which = this.builtInFor(key);
    if (which === undefined) throw this.#noneOfType(this.creator.types.ofKey(key).type);
    return this.creator.builtIn(which);
  }

  builtInFor(key: TypeKey): BuiltIn | undefined {
    const { types, builtIns } = this.creator.index;
    const declaration = types.ofKey(key);
    return builtIns.ofType(types, declaration) ?? builtIns.fallbackFor(declaration.type);
  }

  /** Begins the FactoryBeans that only `getObjectType` can tell the product of. Returns those that have to be waited for. */
  revealProducts(): readonly string[] {
    const { index, singletons, processors, monitor, state } = this.creator;
    const factories = index.catalog.offersUnder('roastery#FactoryBean');
    if (factories.length === 0 || factories === this.#revealed || processors.phase !== 'complete' || state !== 'open')
      return NONE;
    this.#revealed = factories;
    const names = index.catalog
      .derive(namesThatTellTheirProduct)
      .filter((name) => !singletons.has(name) && !monitor.creationOf(name));
    return names.map((name) => `&${name}`).filter((name) => Pending.is(this.begin(name)));
  }

  /** Those of this context, or of the ancestor that has this index. */
  of(index: BeanIndex): Lookups {
    return index === this.creator.index ? this : this.surroundings.parent!.lookups.of(index);
  }

  /**
   * The shortcut to a bean that has just been found and fetched, if it has one. Where an ancestor had a part in that,
   * it makes sure each time that none has changed, and else turns to `otherwise`.
   */
  shortcutTo(
    { owner, name }: Located,
    args: Arguments,
    otherwise: (args: Arguments) => unknown,
    asksAncestors = false,
  ): Shortcut | undefined {
    const { creator } = this;
    const { cache } = creator;
    const shortcut = owner.shortcuts.for(args).get(name);
    if (shortcut === undefined || (owner === this && !asksAncestors)) return shortcut;
    return new Shortcut(
      creator,
      undefined,
      (later) => (creator.cache === cache ? shortcut.get(later) : otherwise(later)),
      otherwise,
    );
  }

  /** A stand-in cannot wait for its target, so that is made too, if its scope is running. */
  #getLaterWithTarget(name: string, args?: Arguments): Promise<unknown> {
    const owner = this.creator.index.ownerOf(name);
    const beanName = owner?.canonicalName(name) ?? name;
    const target = owner?.catalog.registry.entry(beanName)?.written.proxyFor;
    if (target === undefined || owner!.singletons.isGiven(beanName) || owner!.catalog.recipe(target)?.isPrototype)
      return this.getLater(name, args);
    return this.of(owner!)
      .getAll([target])
      .catch((error: unknown) => {
        if (!(error instanceof ContainerError && error.code === 'SCOPE_NOT_ACTIVE')) throw error;
      })
      .then(() => this.getLater(name, args));
  }

  #getGenerally(name: string, args: Arguments): unknown {
    return refuseToWait(this.begin(name, args));
  }

  #createShortcut(name: string, args: Arguments): Shortcut | undefined {
    const { creator } = this;
    const { index, singletons } = creator;
    const general = (later: Arguments): unknown => this.#getGenerally(name, later);
    const beanName = index.canonicalName(name);
    const owner = index.ownerOf(name);
    if (owner === undefined || name.startsWith('&')) return undefined;
    if (owner !== index) {
      const above = { owner: this.surroundings.parent!.lookups, name: beanName };
      above.owner.#offerShortcut(beanName, args);
      return this.shortcutTo(above, args, general);
    }
    if (singletons.has(beanName) && !singletons.isFactoryBean(beanName))
      return new Shortcut(creator, singletons.get(beanName), undefined, general);

    // A singleton that is not finished yet was given out as an early reference.
    if (creator.monitor.creationOf(beanName) !== undefined) return undefined;
    const route = creator.route(name, args !== undefined);
    return route?.to === 'fresh'
      ? shortcutToRoutine(creator, route.routine, general)
      : new Shortcut(creator, undefined, general, general);
  }

  #offerShortcut(name: string, args: Arguments): void {
    const known = this.shortcuts.for(args);
    const shortcut = known.get(name) ?? (this.creator.state === 'open' ? this.#createShortcut(name, args) : undefined);
    if (shortcut !== undefined) known.set(name, shortcut);
  }

  /** Before it chooses among several candidates, Spring fetches those that exist, and so has their FactoryBeans produce. */
  #makeProducts(candidates: readonly Candidate[]): void {
    for (const { owner, name } of candidates) {
      if (!owner.singletons.isFactoryBean(name)) continue;
      const started = this.of(owner).begin(name);
      if (Pending.is(started)) started.cancel();
    }
  }

  #requireType(name: string, key: Class | Token, bean: unknown): unknown {
    const { index } = this.creator;
    if (typeof key === 'function' && Object(bean) instanceof key) return bean;
    if (index.isTypeMatch(name, key)) return bean;
    throw beanNotOfType(name, describeType(index.types.ofKey(key).type), describeType(index.typeOf(name)));
  }

  #noneOfType(type: Type): Error {
    const { index } = this.creator;
    const point = lookupPoint(type);
    return noBeanOfType(wantedAt(point, undefined), passedOver(index, type, point), diagnoseLack(index, type));
  }
}

/** `started` is a bean or a `Pending`. */
export async function awaitBean(started: unknown, name: string): Promise<unknown> {
  if (Pending.is(started)) await started.settled();
  const bean = Pending.is(started) ? started.take() : started;
  if (typeof (bean as PromiseLike<unknown> | undefined)?.then === 'function') throw beanIsThenable(name);
  return bean;
}

const TELLS_ITS_PRODUCT: Trait = {
  key: 'tells its product',
  of: ({ productType, type, isSingleton }) =>
    isSingleton &&
    productType !== undefined &&
    isUnspecified(productType) &&
    findMethod(type, 'getObjectType') !== undefined,
};

export function namesThatTellTheirProduct(catalog: Catalog): string[] {
  const names = new Set(catalog.offersUnder('roastery#FactoryBean').map(({ name }) => withoutPrefix(name)));
  return [...names].filter((name) => catalog.traitOf(catalog.registry.entry(name)!, TELLS_ITS_PRODUCT));
}

/** A function that is not a class is an argument like any other. */
function requiredType(args: readonly unknown[]): Class | Token | undefined {
  if (args.length !== 1) return undefined;
  const [only] = args;
  const isClass = typeof only === 'function' && Object.getOwnPropertyDescriptor(only, 'prototype')?.writable === false;
  return isClass || isToken(only) ? (only as Class | Token) : undefined;
}
