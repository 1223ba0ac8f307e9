import { NONE } from '../../model/basics.js';
import { ancestorsOf, isUnspecified, sameType, substitute } from '../../model/hierarchy.js';
import { type NamedType, type Type, UNKNOWN } from '../../model/types.js';

/** One type that a bean can be found by. The name starts with `&` for a FactoryBean itself. */
export interface Offer {
  readonly name: string;
  readonly type: Type;
}

/** Finds beans by type. Adding a bean files it under each of its ancestors, so that a look-up is one map read. */
export class TypeOffers {
  readonly #byDeclaration = new Map<string, Offer[]>();
  /** Strings, arrays and the like. */
  readonly #unnamed: Offer[] = [];

  add(name: string, type: Type): void {
    if (type.kind === 'intersection') return type.members.forEach((member) => this.add(name, member));
    if (type.kind !== 'named') {
      if (!isUnspecified(type) && type.kind !== 'unresolved') this.#unnamed.push({ name, type });
      return;
    }
    for (const ancestor of ancestorsOf(type.declaration)) {
      const offer = { name, type: substitute(ancestor, type) };
      const offers = this.#byDeclaration.get(ancestor.declaration.id);
      if (offers === undefined) this.#byDeclaration.set(ancestor.declaration.id, [offer]);
      else offers.push(offer);
    }
  }

  /** The offers that may fit `wanted`; `fit` tells which do. */
  near(wanted: Type): readonly Offer[] {
    return wanted.kind === 'named' ? this.byId(wanted.declaration.id) : this.#unnamed;
  }

  byId(id: string): readonly Offer[] {
    return this.#byDeclaration.get(id) ?? NONE;
  }
}

/** `loose`: the offer leaves open a type argument that is asked for. As in Spring, it counts only if none is `exact`. */
export type Fit = 'exact' | 'loose' | 'none';

/** For an offer that `near` gave. */
export function fit(offered: Type, wanted: Type): Fit {
  if (wanted.kind === 'named') return wanted.args.length === 0 ? 'exact' : fitArguments(offered as NamedType, wanted);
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
  const offers = new TypeOffers();
  offers.add('', offered);
  return offers.near(wanted).some((offer) => fit(offer.type, wanted) !== 'none');
}
