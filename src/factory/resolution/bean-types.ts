import type { Declaration } from '../../model/declaration.js';
import { isSubtype, isUnspecified } from '../../model/hierarchy.js';
import type { Type } from '../../model/types.js';
import type { Factory } from '../factory.js';
import { fit, type Offer, TypeOffers } from '../registry/type-offers.js';

/** What one context has learnt about its beans' types by making them, or by being handed them. */
export class RealTypes {
  readonly offers = new TypeOffers();
  readonly #byName = new Map<string, Type>();
  /** Beans that a post-processor replaced with something of an unrelated class. */
  readonly retyped = new Set<string>();

  get(name: string): Type | undefined {
    return this.#byName.get(name);
  }

  names(): Iterable<string> {
    return this.#byName.keys();
  }

  add(name: string, type: Type): void {
    this.#byName.set(name, type);
    this.offers.add(name, type);
  }

  without(name: string): RealTypes {
    if (!this.#byName.has(name) && !this.#byName.has(`&${name}`)) return this;
    const rest = new RealTypes();
    for (const [other, type] of this.#byName) if (other !== name && other !== `&${name}`) rest.add(other, type);
    for (const other of this.retyped) if (other !== name) rest.retyped.add(other);
    return rest;
  }
}

/** Notes the real type of a singleton, if it says more than the declared one. */
export function learnType(factory: Factory, name: string, declared: Type, bean: unknown, wasReplaced = false): void {
  const real = factory.types.typeOfValue(bean);
  if (isUnspecified(real)) return;
  if (real.kind === 'named' && declared.kind === 'named' && real.declaration === declared.declaration) return;
  if (real.kind !== 'named' && !isUnspecified(declared)) return;
  (factory.realTypes ??= new RealTypes()).add(name, real);
  if (wasReplaced && real.kind === 'named' && declared.kind === 'named') {
    const isUnrelated = !real.declaration.opaque && !isSubtype(real.declaration, declared.declaration);
    if (isUnrelated) factory.realTypes.retyped.add(name);
  }
  factory.assumptionsChanged();
}

/** The offers of one context that may fit `wanted`: those of definitions in their order, then those of ready objects. */
export function offersNear(factory: Factory, wanted: Type, asker: Factory = factory): readonly Offer[] {
  const { catalog, realTypes } = factory;
  const declared = catalog.offers.near(wanted);
  const twin =
    wanted.kind === 'named' ? factory.types.runtimeTwinOf(wanted.declaration, (it) => asker.types.load(it)) : undefined;
  if (realTypes === undefined && twin === undefined) return declared;

  const kept = realTypes?.retyped.size ? declared.filter(({ name }) => !realTypes.retyped.has(name)) : declared;
  const further = [
    ...(realTypes?.offers.near(wanted) ?? []),
    ...(twin ? [...catalog.offers.near(twin.type), ...(realTypes?.offers.near(twin.type) ?? [])] : []),
  ].filter(({ name }) => !kept.some((offer) => offer.name === name));
  if (further.length === 0) return kept;
  return catalog.offers.inOrder([...kept, ...further]);
}

/** The names of one context's beans of a type. */
export function namesForType(factory: Factory, wanted: Type, asker?: Factory): string[] {
  const names = new Set<string>();
  for (const { name, type } of offersNear(factory, wanted, asker)) {
    // Where a FactoryBean and its product both fit, the product is meant.
    if (fit(type, wanted) !== 'none' && !names.has(withoutPrefix(name))) names.add(name);
  }
  return [...names];
}

/** The names of the beans that play a role. An override plays it only if its own class does. */
export function namesForRole(factory: Factory, role: Declaration): readonly string[] {
  const offers = offersNear(factory, role.type);
  if (offers.length === 0) return [];
  const plays = (name: string): boolean => {
    const real = factory.realTypes?.get(name);
    return (
      !factory.singletons.isGiven(withoutPrefix(name)) || (real?.kind === 'named' && isSubtype(real.declaration, role))
    );
  };
  return [...new Set(offers.map(({ name }) => name))].filter(plays);
}

/** The bean's name without the `&` that asks for a FactoryBean itself. */
export function withoutPrefix(name: string): string {
  return name.startsWith('&') ? name.replace(/^&+/, '') : name;
}
