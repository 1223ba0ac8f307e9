import { noBeanNamed } from '../../errors/lookup.js';
import { NONE, type TypeKey } from '../../model/basics.js';
import type { Declaration } from '../../model/declaration.js';
import { isSubtype } from '../../model/hierarchy.js';
import { partsOf } from '../../model/likeness.js';
import { describeType } from '../../model/type-text.js';
import { type Type, UNKNOWN } from '../../model/types.js';
import type { SingletonStore } from '../instances/singleton-store.js';
import type { Catalog } from '../registry/catalog.js';
import type { KeptPlan } from '../registry/entry.js';
import type { RuntimeTypes } from '../registry/runtime-types.js';
import { ANY_BEAN, byRank, fit, isAssignable, keyOf, type Offer } from '../registry/type-offers.js';
import { BuiltIns } from './built-ins.js';
import { LearntTypes, type Lesson } from './learnt-types.js';

/** The names and types of one context's beans, with those of its ancestors behind them. It makes nothing. */
export class BeanIndex {
  readonly builtIns: BuiltIns;
  learnt: LearntTypes | undefined;
  /** While a plan is being made: the names and the keys of types that were asked about. */
  reads: Set<string> | undefined;
  /** By key: a list that was put together, after the lists that went into it. */
  #merged: Map<string, (readonly Offer[])[]> | undefined;

  constructor(
    public catalog: Catalog,
    readonly singletons: Pick<SingletonStore, 'has' | 'hasGiven' | 'isGiven' | 'isFactoryBean'>,
    private readonly surroundings: {
      readonly parent: { readonly index: BeanIndex } | undefined;
      readonly isContext: boolean;
    },
    private readonly owner: { fill(text: string): string },
  ) {
    this.builtIns = new BuiltIns(surroundings.isContext);
  }

  get parent(): BeanIndex | undefined {
    return this.surroundings.parent?.index;
  }

  get types(): RuntimeTypes {
    return this.catalog.types;
  }

  /** A name with its placeholders filled. */
  fillName(name: string): string {
    return name.includes('${') ? this.owner.fill(name) : name;
  }

  canonicalName(name: string): string {
    return this.catalog.registry.aliases.canonicalName(withoutPrefix(name));
  }

  /** The nearest index, this one or an ancestor's, that has a bean of this name. */
  ownerOf(name: string): BeanIndex | undefined {
    const beanName = this.canonicalName(name);
    this.reads?.add(beanName);
    const isLocal = this.catalog.registry.has(beanName) || this.singletons.has(beanName);
    return isLocal ? this : this.parent?.ownerOf(beanName);
  }

  containsBean(name: string): boolean {
    const owner = this.ownerOf(name);
    if (owner === undefined) return false;
    return !name.startsWith('&') || owner.hasFactoryBean(owner.canonicalName(this.canonicalName(name)));
  }

  /** What answers to a name that no bean has, such as 'environment'. */
  builtInNamed(name: string): ReturnType<BuiltIns['named']> {
    return this.ownerOf(name) === undefined && !name.startsWith('&')
      ? this.builtIns.named(this.canonicalName(name))
      : undefined;
  }

  /** Whether a reference to this name leads anywhere. */
  canRefer(name: string): boolean {
    return this.containsBean(name) || this.builtInNamed(name) !== undefined;
  }

  hasFactoryBean(beanName: string): boolean {
    return this.singletons.isFactoryBean(beanName) || this.catalog.recipe(beanName)?.productType !== undefined;
  }

  isNameInUse(name: string): boolean {
    return this.catalog.registry.aliases.has(name) || this.ownerOf(name) === this;
  }

  noSuchBean(name: string): Error {
    return noBeanNamed(name, this.catalog.registry.names());
  }

  declaredTypeOf(name: string): Type {
    const owner = this.ownerOf(name);
    const recipe = owner?.catalog.recipe(owner.canonicalName(this.canonicalName(name)));
    return (name.startsWith('&') ? recipe?.type : recipe?.exposedType) ?? UNKNOWN;
  }

  /** The real type of a singleton that exists, if its source is known; else the declared one. */
  typeOf(name: string): Type {
    const owner = this.ownerOf(name);
    if (owner === undefined) return this.#typeOfBuiltIn(name);
    const declared = this.declaredTypeOf(name);
    const real = owner.learnt?.get((name.startsWith('&') ? '&' : '') + owner.canonicalName(name));
    const saysLess = real?.kind === 'named' && real.declaration.opaque && declared.kind === 'named';
    return real === undefined || saysLess ? declared : real;
  }

  learn(name: string, type: Type, lesson: Lesson): void {
    (this.learnt ??= new LearntTypes()).add(name, type, lesson, this.catalog.registry.entry(withoutPrefix(name)));
    this.#merged = undefined;
  }

  /** Whether anything had been learnt about this bean. */
  forget(name: string): boolean {
    this.#merged = undefined;
    return [name, `&${name}`].filter((key) => this.learnt?.delete(key)).length > 0;
  }

  forgetAll(): void {
    this.learnt = this.#merged = undefined;
  }

  /** The offers of this context that may fit `wanted`: those of definitions in their order, then those of ready objects. */
  offersNear(wanted: Type, asker: BeanIndex = this): readonly Offer[] {
    const { catalog, learnt, types } = this;
    const key = keyOf(wanted);
    const declared = catalog.offersUnder(key);
    const twin = wanted.kind === 'named' ? types.runtimeTwinOf(wanted.declaration, asker.types) : undefined;
    asker.reads?.add(key);
    if (twin === undefined && !learnt?.touches(key)) return declared;
    if (twin !== undefined) asker.reads?.add(twin.id);
    const ofTwin = twin ? [catalog.offersUnder(twin.id), learnt?.offers.get(twin.id) ?? NONE] : NONE;
    return this.#merge(key, [declared, learnt?.offers.get(key) ?? NONE, ...ofTwin]);
  }

  /** The names of this context's beans of a type. */
  namesForType(wanted: Type, asker?: BeanIndex): string[] {
    const names = new Set<string>();
    for (const offer of this.offersNear(wanted, asker)) {
      // Where a FactoryBean and its product both fit, the product is meant.
      if (fit(offer, wanted) !== 'none' && !names.has(withoutPrefix(offer.name))) names.add(offer.name);
    }
    return [...names];
  }

  isTypeMatch(name: string, key: TypeKey): boolean {
    const owner = this.ownerOf(name);
    if (owner === undefined) return isAssignable(this.#typeOfBuiltIn(name), this.types.ofKey(key).type);
    const { type } = owner.types.ofKey(key);
    const sought = (name.startsWith('&') ? '&' : '') + owner.canonicalName(this.canonicalName(name));
    return owner.offersNear(type).some((offer) => offer.name === sought && fit(offer, type) !== 'none');
  }

  /** The names of the beans that play a role. An override plays it only if its own class does. */
  namesForRole(role: Declaration): readonly string[] {
    const offers = this.offersNear(role.type);
    if (offers.length === 0) return NONE;
    const plays = (name: string): boolean => {
      if (!this.singletons.isGiven(withoutPrefix(name))) return true;
      const real = this.learnt?.get(name);
      return real?.kind === 'named' && isSubtype(real.declaration, role);
    };
    return [...new Set(offers.map(({ name }) => name))].filter(plays);
  }

  /** What this context and its ancestors have by this name, or of a type with this key, as texts to compare. */
  answersUnder(key: string): string[] {
    const offers = [...this.catalog.offersUnder(key), ...(this.learnt?.offers.get(key) ?? NONE)];
    return [
      ...offers.map(({ name, type }) => `${name} ${printOf(type)}`),
      ...(this.isNameInUse(key) ? [key] : NONE),
      ...(this.parent?.answersUnder(key) ?? NONE),
    ];
  }

  /** Whether all that a plan has read is, in this context, as the sealed definitions alone would have it. */
  upholds(plan: Pick<KeptPlan, 'reads'>): boolean {
    const { catalog, learnt, parent, types } = this;
    const { changed } = catalog;
    if (changed === undefined) return false;
    const addsNothing =
      learnt === undefined && !this.singletons.hasGiven && !types.mayHaveTwins && !this.builtIns.hasResolvable;
    if (changed.size === 0 && addsNothing && parent === undefined) return true;
    return !plan.reads.some((key) => changed.has(key) || this.#adds(key) || (parent !== undefined && parent.#has(key)));
  }

  #typeOfBuiltIn(name: string): Type {
    const builtIn = this.builtInNamed(name);
    if (builtIn === undefined) throw this.noSuchBean(name);
    return builtIn.type;
  }

  #adds(key: string): boolean {
    if (key === ANY_BEAN || this.builtIns.resolvableAs(key) !== undefined) return true;
    return this.singletons.isGiven(key) || this.learnt?.touches(key) === true || this.types.mayHaveTwin(key);
  }

  #has(key: string): boolean {
    const { catalog, parent } = this;
    const isHere =
      catalog.offersUnder(key).length > 0 || catalog.registry.has(key) || catalog.registry.aliases.has(key);
    return isHere || this.#adds(key) || key.startsWith('runtime#') || (parent !== undefined && parent.#has(key));
  }

  /** The same list while its parts stay the same, so that what is worked out from it can be kept. */
  #merge(key: string, parts: (readonly Offer[])[]): readonly Offer[] {
    const known = this.#merged?.get(key);
    if (known?.length === parts.length + 1 && parts.every((part, at) => part === known[at])) return known.at(-1)!;
    const kept = parts[0]!.filter(({ name }) => !this.learnt?.retyped?.has(name));
    const names = new Set(kept.map(({ name }) => name));
    const merged = [...kept, ...parts.slice(1).flatMap((part) => part.filter(({ name }) => !names.has(name)))].sort(
      byRank,
    );
    (this.#merged ??= new Map()).set(key, [...parts, merged]);
    return merged;
  }
}

/** The bean's name without the `&` that asks for a FactoryBean itself. */
export function withoutPrefix(name: string): string {
  return name.startsWith('&') ? name.replace(/^&+/, '') : name;
}

const serials = new WeakMap<Type, number>();
let lastSerial = 0;

/** Equal only for types that are the same. One that is more than names and their arguments equals only itself. */
function printOf(type: Type): string {
  const isPlain = !type.nullable && (type.detail === undefined || type.kind === 'named') && type.kind !== 'object';
  if (isPlain)
    return `${type.kind === 'named' ? type.declaration.id : describeType(type)}<${partsOf(type).map(printOf)}>`;
  if (!serials.has(type)) serials.set(type, ++lastSerial);
  return `#${serials.get(type)}`;
}
