// Where thousands of beans share a type, going through them all at each point would take quadratic time.
// These lists leave out only offers that the rules of candidates.ts would pass over anyway.

import { NONE } from '../../model/basics.js';
import { isUnspecified, originOf } from '../../model/likeness.js';
import { type NamedType, type Type, UNKNOWN } from '../../model/types.js';
import type { Recipe } from '../registry/recipe.js';
import { byRank, isOfPlatform, keyOf, type Offer } from '../registry/type-offers.js';
import { type BeanIndex, withoutPrefix } from './bean-index.js';
import type { InjectionPoint } from './injection-point.js';
import { qualifiersOf } from './qualifiers.js';

const MOST_TO_GO_THROUGH = 8;
const ANY_ARGUMENT = '';

type Labels = (offer: Offer, recipe: Recipe | undefined, owner: BeanIndex) => readonly unknown[];

const groupings = new WeakMap<readonly Offer[], Map<Labels, Map<unknown, Offer[]>>>();

export function isCrowded(beans: BeanIndex, type: Type): boolean {
  for (let owner: BeanIndex | undefined = beans; owner !== undefined; owner = owner.parent) {
    if (owner.offersNear(type, beans).length > MOST_TO_GO_THROUGH) return true;
  }
  return false;
}

/** Those that may have the point's qualifier, or else its first type argument. */
export function shortlist(
  owner: BeanIndex,
  offers: readonly Offer[],
  type: Type,
  point: InjectionPoint,
): readonly Offer[] {
  if (offers.length <= MOST_TO_GO_THROUGH) return offers;
  const qualifier = point.qualifiers[0]?.args[0];
  if (typeof qualifier === 'string' && point.qualifiers[0]!.defaults === undefined)
    return join(
      group(owner, offers, qualifierValues, qualifier),
      group(owner, offers, names, owner.canonicalName(qualifier)),
    );
  const argument = type.kind === 'named' ? type.args[0] : undefined;
  if (argument === undefined || isUnspecified(argument) || isOfPlatform(type)) return offers;
  return join(
    group(owner, offers, firstArgument, labelOf(argument)),
    group(owner, offers, firstArgument, ANY_ARGUMENT),
  );
}

/** Of the shortlist, the primary ones and the one that is named like the point. */
export function favourites(
  owner: BeanIndex,
  all: readonly Offer[],
  type: Type,
  point: InjectionPoint,
): readonly Offer[] {
  const offers = shortlist(owner, all, type, point);
  if (offers.length <= MOST_TO_GO_THROUGH) return offers;
  const namesakes = point.name === undefined ? NONE : group(owner, offers, names, owner.canonicalName(point.name));
  return join(group(owner, offers, primacy, true), namesakes);
}

function group(owner: BeanIndex, offers: readonly Offer[], labelsOf: Labels, label: unknown): readonly Offer[] {
  const known = groupings.get(offers) ?? groupings.set(offers, new Map()).get(offers)!;
  let groups = known.get(labelsOf);
  if (groups === undefined) {
    groups = new Map();
    for (const offer of offers) {
      for (const key of new Set(labelsOf(offer, owner.catalog.recipe(withoutPrefix(offer.name)), owner))) {
        if (groups.get(key)?.push(offer) === undefined) groups.set(key, [offer]);
      }
    }
    known.set(labelsOf, groups);
  }
  return groups.get(label) ?? NONE;
}

function join(a: readonly Offer[], b: readonly Offer[]): readonly Offer[] {
  if (a.length === 0 || b.length === 0) return a.length === 0 ? b : a;
  return [...new Set([...a, ...b])].sort(byRank);
}

const names: Labels = ({ name }) => [withoutPrefix(name)];

const primacy: Labels = (_, recipe) => [recipe?.definition.primary];

const firstArgument: Labels = ({ type }) => {
  const [argument] = (type as NamedType).args;
  return [argument === undefined || isUnspecified(argument) ? ANY_ARGUMENT : labelOf(argument)];
};

/** A named type that has an origin may be the same as one that has no name. */
function labelOf(argument: Type): string {
  return keyOf(originOf(argument) === undefined ? argument : UNKNOWN);
}

const qualifierValues: Labels = ({ name }, recipe, owner) => {
  const { qualifiers = NONE, attributes } = recipe?.definition ?? {};
  return [
    attributes?.get('value'),
    ...qualifiers.flatMap((written) => [written.value, written.attributes?.['value']]),
    ...qualifiersOf(owner, name).map(({ args }) => args[0]),
  ];
};
