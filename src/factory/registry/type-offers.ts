import { NONE } from '../../model/basics.js';
import { ancestorsOf, isUnspecified, sameType, substitute } from '../../model/hierarchy.js';
import { type NamedType, type Type, UNKNOWN } from '../../model/types.js';

/** One type that a bean can be found by. The name starts with `&` for a FactoryBean itself. */
export interface Offer {
  readonly name: string;
  readonly key: string;
  /** Reading it may link the bean's class. */
  readonly type: Type;
  /** The bean's place in the order of registration. */
  readonly rank: number;
}

/** Strings, arrays and the like are all filed under one key. */
export function keyOf(type: Type): string {
  return type.kind === 'named' ? type.declaration.id : '(unnamed)';
}

/** Whether it is the key of one of roastery's own types, such as the extension interfaces. */
export function isRoleKey(key: string): boolean {
  return key.startsWith('roastery#');
}

/** A bean is offered as each of its ancestors, so that a look-up is one map read. */
export function offersOf(name: string, type: Type, rank: number): Offer[] {
  if (type.kind === 'intersection') return type.members.flatMap((member) => offersOf(name, member, rank));
  if (isUnspecified(type) || type.kind === 'unresolved') return [];
  const types = type.kind === 'named' ? ancestorsOf(type.declaration).map((it) => substitute(it, type)) : [type];
  return types.map((offered) => ({ name, key: keyOf(offered), type: offered, rank }));
}

export function byRank(a: Offer, b: Offer): number {
  return a.rank === b.rank ? 0 : a.rank - b.rank;
}

interface Shelf {
  offers: Offer[];
  /** `offers` is complete, in order, and may be held by others. */
  isLent: boolean;
  removed: Set<Offer> | undefined;
}

/** Offers by their keys. Adding or removing one takes constant time; a list is put in order when it is read. */
export class OfferIndex {
  readonly #shelves = new Map<string, Shelf>();

  add(offer: Offer): void {
    const shelf = this.#shelves.get(offer.key);
    if (shelf === undefined)
      return void this.#shelves.set(offer.key, { offers: [offer], isLent: false, removed: undefined });
    if (shelf.isLent) shelf.offers = [...shelf.offers];
    shelf.isLent = false;
    shelf.offers.push(offer);
  }

  remove(offer: Offer): void {
    const shelf = this.#shelves.get(offer.key)!;
    (shelf.removed ??= new Set()).add(offer);
    if (shelf.removed.size === shelf.offers.length) this.#shelves.delete(offer.key);
    else if (shelf.removed.size * 2 > shelf.offers.length) this.get(offer.key);
  }

  has(key: string): boolean {
    return this.#shelves.has(key);
  }

  /** The same list until one of its offers changes. */
  get(key: string): readonly Offer[] {
    const shelf = this.#shelves.get(key);
    if (shelf === undefined) return NONE;
    const { removed } = shelf;
    if (removed !== undefined) shelf.offers = shelf.offers.filter((offer) => !removed.has(offer));
    if (!shelf.isLent) shelf.offers.sort(byRank);
    shelf.isLent = true;
    shelf.removed = undefined;
    return shelf.offers;
  }
}

/** `loose`: the offer leaves open a type argument that is asked for. As in Spring, it counts only if none is `exact`. */
export type Fit = 'exact' | 'loose' | 'none';

/** For an offer that has the key of `wanted`. */
export function fit(offer: Pick<Offer, 'type'>, wanted: Type): Fit {
  if (wanted.kind === 'named')
    return wanted.args.length === 0 ? 'exact' : fitArguments(offer.type as NamedType, wanted);
  const offered = offer.type;
  if (offered.kind === 'literal' && wanted.kind === 'primitive')
    return typeof offered.value === wanted.name ? 'exact' : 'none';
  return sameType(offered, wanted, true) ? 'exact' : 'none';
}

function fitArguments(offered: NamedType, wanted: NamedType): Fit {
  let result: Fit = 'exact';
  for (const [index, argument] of wanted.args.entries()) {
    const given = offered.args[index] ?? UNKNOWN;
    if (!sameType(given, argument, true)) return 'none';
    if (isUnspecified(given) && !isUnspecified(argument)) result = 'loose';
  }
  return result;
}

/** Whether something declared as `offered` can stand where `wanted` is asked for. What is not known is allowed. */
export function isAssignable(offered: Type, wanted: Type): boolean {
  if ([offered, wanted].some((type) => isUnspecified(type) || type.kind === 'unresolved')) return true;
  if (wanted.kind === 'union') return wanted.members.some((member) => isAssignable(offered, member));
  if (wanted.kind === 'intersection') return wanted.members.every((member) => isAssignable(offered, member));
  return offersOf('', offered, 0).some((offer) => offer.key === keyOf(wanted) && fit(offer, wanted) !== 'none');
}
