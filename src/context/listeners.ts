import { type OnFault, readEach, rethrow } from '../aop/faults.js';
import { isOfType } from '../environment/conversion/type-test.js';
import { isPlainObject } from '../environment/plain-objects.js';
import { misplacedDecorator } from '../errors/creation.js';
import { typeNotFollowed } from '../errors/lookup.js';
import type { Methods, Workshop } from '../factory/assembly/workshop.js';
import type { Factory } from '../factory/factory.js';
import type { Trait } from '../factory/registry/catalog-memory.js';
import type { Catalog } from '../factory/registry/catalog.js';
import { memberTable } from '../factory/registry/members.js';
import type { RuntimeTypes } from '../factory/registry/runtime-types.js';
import { fit } from '../factory/registry/type-offers.js';
import { type BeanIndex, withoutPrefix } from '../factory/resolution/bean-index.js';
import { profileOf } from '../factory/resolution/class-profile.js';
import { type Ranked, rankOf } from '../factory/resolution/order.js';
import { findAnnotation } from '../model/declaration.js';
import type { ApplicationListener } from '../model/extensions.js';
import { isUnspecified, Likeness, likenessOf } from '../model/likeness.js';
import { viewAs } from '../model/hierarchy.js';
import type { InheritedMember } from '../model/substitution.js';
import { ownDeclaration } from '../model/own-types.js';
import { type Type, UNKNOWN } from '../model/types.js';

const APPLICATION_LISTENER = ownDeclaration('ApplicationListener');

const HAS_LISTENER_METHODS: Trait = {
  key: 'listener methods',
  of({ exposedType, definition }) {
    const { listenerMethods, faults } = profileOf(exposedType);
    return definition.proxyFor === undefined && listenerMethods.length + faults.length > 0;
  },
};

/** One way in which an event is heard. */
export interface Listener {
  readonly hears: Type;
  /** The bean to fetch for each event, or the listener itself. */
  readonly target: { readonly bean: string } | { readonly instance: unknown };
  /** An `@EventListener` method, whose result is published in turn; else `onApplicationEvent`. */
  readonly method?: { readonly name: string; readonly rank: Ranked };
  readonly name: string;
}

/** In Spring's order before sorting: those added in code, the singletons as they were made, the methods, the rest. */
export function listListeners(
  { index, singletons, creator }: Factory,
  added: Iterable<ApplicationListener<object>>,
  methods: readonly Listener[],
): Listener[] {
  const made = singletons.listeners;
  const listeners = [...added].map((instance): Listener => ({
    hears: eventTypeOf(index.types.typeOfValue(instance)),
    target: { instance },
    name: '',
  }));
  for (const [name, { listener, type }] of made ?? [])
    listeners.push({ hears: eventTypeOf(type), target: { instance: listener }, name });
  listeners.push(...methods);
  for (const name of index.namesForRole(APPLICATION_LISTENER)) {
    const isHidden = index.catalog.registry.get(withoutPrefix(name))?.proxyFor !== undefined;
    // While the context closes, a singleton that is gone cannot be made again.
    const isGone =
      creator.state === 'destroying' &&
      !singletons.has(withoutPrefix(name)) &&
      index.catalog.recipe(withoutPrefix(name))?.isSingleton;
    if (!made?.has(name) && !isHidden && !isGone)
      listeners.push({ hears: eventTypeOf(index.typeOf(name)), target: { bean: name }, name });
  }
  // A listener that a processor replaced with something deaf must fail at its next event, not fall silent.
  for (const name of index.learnt?.retyped?.keys() ?? []) {
    const wasListener = index.catalog.recipe(name)?.roles.has('ApplicationListener') && !made?.has(name);
    if (wasListener) listeners.push({ hears: eventTypeOf(index.declaredTypeOf(name)), target: { bean: name }, name });
  }
  return listeners;
}

/** The `@EventListener` methods of all beans, found without making or importing any. */
export function findListenerMethods(index: BeanIndex): readonly Listener[] {
  const { catalog, learnt } = index;
  const declared = catalog.derive(declaredListenerMethods);
  if (learnt === undefined) return declared;
  const isRetyped = (name: string): boolean =>
    learnt.get(name) !== undefined && !(index.singletons.isGiven(name) && catalog.registry.has(name));
  const known = new Set(declared.map(({ name, method }) => `${name} ${method!.name}`));
  const revealed = [...learnt.names()].filter(isRetyped).flatMap((name) => listenerMethodsOf(name, index.typeOf(name)));
  // What a processor put in a bean's place is not the class that has those methods.
  return [
    ...declared.filter(({ name }) => !learnt.retyped?.has(name)),
    ...revealed.filter(({ name, method }) => !known.has(`${name} ${method!.name}`)),
  ];
}

/** Tells of every malformed listener method, and of each decorated member that cannot be reached or read. */
export function checkListenerMethods(catalog: Catalog, onFault: (error: unknown, bean: string) => void): void {
  for (const name of catalog.namesWith(HAS_LISTENER_METHODS))
    listenerMethodsOf(name, catalog.recipe(name)!.exposedType, (error) => onFault(error, name));
}

export function hears(types: RuntimeTypes, type: Type, event: object): boolean {
  if (type.kind === 'union') return type.members.some((member) => hears(types, member, event));
  if (type.kind === 'variable') return hears(types, type.constraint ?? UNKNOWN, event);
  if (type.kind !== 'named') return type.kind === 'unknown';
  const { declaration } = type;
  const real = types.ofInstance(event);
  const view = viewAs(real.type, declaration);
  if (view !== undefined) return likenessOf(view, type) === Likeness.wildcard || fit({ type: view }, type) !== 'none';
  // Comparing the classes themselves imports the listener's event, so it is left for when the names agree.
  return (
    declaration.kind === 'class' &&
    real.opaque &&
    hasAncestorNamed(event, declaration.name) &&
    event instanceof types.load(declaration)
  );
}

/** `new Changed(bag)` does not say what it is a `Changed` of, but a field of that type shows that it is no `Changed<Cup>`. */
export function holdsOtherArguments({ types, conversion }: Workshop, heard: Type, event: object): boolean {
  if (heard.kind !== 'named' || heard.args.length === 0) return false;
  const view = viewAs(types.ofInstance(event).type, heard.declaration);
  if (view !== undefined && view.args.length > 0 && !view.args.some(isUnspecified)) return false;
  return [...memberTable(heard).values()].flat().some(({ kind, name, type, static: isStatic }) => {
    const held: unknown =
      kind === 'field' && !isStatic ? Object.getOwnPropertyDescriptor(event, name)?.value : undefined;
    return !isPlainObject(held) && type.kind !== 'unresolved' && !isOfType(held, type, conversion);
  });
}

export function rankOfListener(index: BeanIndex, { method, name }: Listener, instance: unknown): Ranked {
  if (method !== undefined) return method.rank;
  const order = name === '' ? (instance as Methods)['getOrder']?.() : undefined;
  return typeof order === 'number' ? { hasPriority: false, order } : rankOf(index, name, instance);
}

function declaredListenerMethods(catalog: Catalog): Listener[] {
  return catalog
    .namesWith(HAS_LISTENER_METHODS)
    .flatMap((name) => listenerMethodsOf(name, catalog.recipe(name)!.exposedType));
}

function listenerMethodsOf(bean: string, type: Type, onFault: OnFault = rethrow): Listener[] {
  const { listenerMethods, faults } = profileOf(type);
  for (const fault of faults) onFault(fault);
  return readEach(listenerMethods, onFault, (member) => {
    // Unlike a listener bean, a method with no @Order has the order 0.
    const order = Number(findAnnotation(member.annotations, 'Order')?.args[0] ?? 0);
    return {
      hears: parameterTypeOf(member),
      target: { bean },
      method: { name: member.name, rank: { hasPriority: false, order } },
      name: bean,
    };
  });
}

function parameterTypeOf({ signatures, owner, name, location }: InheritedMember): Type {
  const parameters = signatures[0]?.parameters ?? [];
  if (parameters.length !== 1)
    throw misplacedDecorator(
      'EventListener',
      `${owner.name}.${name}`,
      'it must take one parameter, the event',
      location,
    );
  const { type } = parameters[0]!;
  if (type.kind === 'unresolved')
    throw typeNotFollowed({ type: type.text, by: `the listener ${owner.name}.${name}`, location }, type.reason);
  return type;
}

function eventTypeOf(listener: Type): Type {
  return (listener.kind === 'named' ? viewAs(listener, APPLICATION_LISTENER)?.args[0] : undefined) ?? UNKNOWN;
}

function hasAncestorNamed(object: object, name: string): boolean {
  for (let level = Object.getPrototypeOf(object); level !== null; level = Object.getPrototypeOf(level)) {
    if (level.constructor?.name === name) return true;
  }
  return false;
}
