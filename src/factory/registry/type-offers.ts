import { NONE } from '../../model/basics.js';
import { assignability } from '../../model/assignability.js';
import { lineageOf, supertypesOf } from '../../model/hierarchy.js';
import { isUnspecified, Likeness, likenessOf, originOf, partsOf, sameType } from '../../model/likeness.js';
import { substitute } from '../../model/substitution.js';
import { type NamedType, type Type, UNKNOWN } from '../../model/types.js';
import { Verdict } from '../../model/verdict.js';
import { isInstalled } from '../../scan/file-kinds.js';

/** One type that a bean can be found by. The name starts with `&` for a FactoryBean itself. */
export interface Offer {
  readonly name: string;
  readonly key: string;
  /** Reading it may link the bean's class. */
  readonly type: Type;
  /** The bean's place in the order of registration. */
  readonly rank: number;
}

const ALIASED = 'it is known by its origin alone';

/** What a plan has read that has looked at every bean, whatever its type. No name starts as it does. */
export const ANY_BEAN = '&any';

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
  if (type.kind === 'intersection') {
    const apart = type.members
      .filter(({ kind }) => kind !== 'object')
      .flatMap((member) => offersOf(name, member, rank));
    // Its object types count together.
    return type.members.some(({ kind }) => kind === 'object')
      ? [...apart, { name, key: keyOf(type), type, rank }]
      : apart;
  }
  if (isUnspecified(type) || (type.kind === 'unresolved' && type.detail?.origin === undefined)) return [];
  const types: Type[] = type.kind === 'named' ? supertypesOf(type) : [type];
  const collection = type.kind === 'named' ? collectionBehind(type) : undefined;
  if (collection !== undefined) types.push(collection);
  for (const offered of types) {
    const synonym = synonymOf(offered);
    if (synonym !== undefined) types.push(synonym);
  }
  return types.map((offered) => ({ name, key: keyOf(offered), type: offered, rank }));
}

/** The array, Set or Map that a class extends. */
function collectionBehind(type: NamedType): Type | undefined {
  if (type.declaration.superclass === undefined) return undefined;
  const eldest = lineageOf(type).at(-1)!;
  const { superclass } = eldest.declaration;
  const isCollection = superclass?.kind === 'array' || superclass?.kind === 'set' || superclass?.kind === 'map';
  return isCollection ? substitute(superclass, eldest) : undefined;
}

/** What text is converted to, as a key or an item of a class that extends an array, a Set or a Map. */
export function typeOfTextIn(holder: Type, part: 'key' | 'item'): Type {
  const type = holder.kind === 'named' ? collectionBehind(holder) : undefined;
  const wanted =
    type?.kind === 'map' ? type[part === 'key' ? 'key' : 'value'] : type && 'element' in type && type.element;
  return wanted && wanted.kind !== 'unresolved' ? wanted : UNKNOWN;
}

/** For an alias such as `type Db = ReturnType<typeof open>`: a type that is nothing but the origin of what it stands for. */
export function synonymOf(type: Type): Type | undefined {
  const origin = type.kind === 'named' && type.declaration.kind === 'alias' ? originOf(type) : undefined;
  return (
    origin && { kind: 'unresolved', text: (type as NamedType).declaration.name, reason: ALIASED, detail: { origin } }
  );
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

/**
 * - `exact`: it is the wanted type, or TypeScript would take it for one.
 * - `loose`: it leaves open a type argument or a signature, or has another alias. As in Spring, it counts only if none is `exact`.
 * - `unsure`: it may be meant, but must not be injected unless it is named.
 */
export type Fit = 'exact' | 'loose' | 'unsure' | 'none';

/** For an offer that has the key of `wanted`. */
export function fit(offer: Pick<Offer, 'type'>, wanted: Type): Fit {
  if (wanted.kind === 'named' && wanted.args.length === 0) return 'exact';
  const offered = offer.type;
  if (offered.kind === 'union' && wanted.kind === 'union') return fitAlternatives(offered.members, wanted.members);
  const isNarrower =
    (offered.kind === 'literal' && wanted.kind === 'primitive') ||
    (offered.kind === 'intersection' && wanted.kind === 'object');
  // Both may be one class, known once by its source and once by its value.
  const compared =
    offered.kind === 'named' && wanted.kind === 'named' ? { ...offered, declaration: wanted.declaration } : offered;
  switch (isNarrower ? Likeness.outline : likenessOf(compared, wanted)) {
    case Likeness.none:
      // What the platform's classes do with their arguments is known without reading them.
      return isOfPlatform(wanted) ? worstFit(['loose', FITS[verdictOn(offer, compared, wanted)]]) : 'none';
    case Likeness.outline:
      if (offered.kind === 'function' && offered.detail?.unnamed === undefined) return 'loose';
      return wanted.kind === 'function' && wanted.detail?.unnamed === undefined
        ? 'exact'
        : FITS[verdictOn(offer, compared, wanted)];
    case Likeness.wildcard:
      return fitWildcard(offer, compared, wanted);
    case Likeness.synonym:
      return 'loose';
    default:
      return fitOpen(compared, wanted);
  }
}

const MOST_VERDICTS = 8;
const verdicts = new WeakMap<object, [wanted: Type, Verdict][]>();

const FITS = { [Verdict.no]: 'none', [Verdict.maybe]: 'unsure', [Verdict.yes]: 'exact' } as const;
const WORST_FIRST = ['none', 'unsure', 'loose', 'exact'] as const;

export function bestFit(fits: readonly Fit[]): Fit {
  return WORST_FIRST.findLast((quality) => fits.includes(quality)) ?? 'none';
}

export function worstFit(fits: readonly Fit[]): Fit {
  return WORST_FIRST.find((quality) => fits.includes(quality)) ?? 'exact';
}

/** As `fit`, for any two types. */
function fitOfType(offered: Type, wanted: Type): Fit {
  if (wanted.kind === 'intersection') return worstFit(wanted.members.map((member) => fitOfType(offered, member)));
  const parts =
    wanted.kind === 'union' && offered.kind !== 'union' ? wanted.members.map((it) => fitOfType(offered, it)) : NONE;
  const offers = offersOf('', offered, 0).filter(({ key }) => key === keyOf(wanted));
  return bestFit([...parts, ...offers.map((offer) => fit(offer, wanted))]);
}

/**
 * `Repo<unknown>` is meant as Spring's `Repo<?>`. Where TypeScript disagrees, leaving the bean out would hide that.
 * Of a package's type the compiler's view of it is beyond us, so the meaning holds.
 */
function fitWildcard(offer: object, offered: Type, wanted: Type): Fit {
  const parts = partsOf(offered);
  const isCovered =
    wanted.kind === 'named' && wanted.args.every((it, at) => assignability(parts[at] ?? UNKNOWN, it) !== Verdict.no);
  if (isCovered && isInstalled(wanted.declaration.id)) return fitOpen(offered, wanted);
  if (verdictOn(offer, offered, wanted) !== Verdict.no) return fitOpen(offered, wanted);
  return isCovered ? 'unsure' : 'none';
}

/** Comparing members may take a walk through a whole library, and many points ask for one type. */
function verdictOn(offer: object, offered: Type, wanted: Type): Verdict {
  const known = verdicts.get(offer) ?? [];
  const verdict = known.find(([other]) => sameType(other, wanted))?.[1];
  if (verdict !== undefined) return verdict;
  verdicts.set(offer, [[wanted, assignability(offered, wanted)], ...known.slice(0, MOST_VERDICTS - 1)]);
  return verdicts.get(offer)![0]![1];
}

export function isOfPlatform(type: Type): boolean {
  return type.kind === 'named' && /^(?:global#|node:)/.test(type.declaration.id);
}

function fitAlternatives(offered: readonly Type[], wanted: readonly Type[]): Fit {
  return worstFit(offered.map((member) => bestFit(wanted.map((other) => fitOfType(member, other)))));
}

function fitOpen(offered: Type, wanted: Type): Fit {
  if (offered.kind === 'unresolved') {
    // The container awaits a bean, so the other way round does no harm.
    if (offered.detail?.through === 'Awaited' && wanted.detail?.through !== 'Awaited') return 'unsure';
    return offered.reason === ALIASED ? 'loose' : 'exact';
  }
  if (offered.kind !== 'named' || wanted.kind !== 'named') return 'exact';
  return worstFit(
    wanted.args.map((argument, index) => {
      const given = offered.args[index] ?? UNKNOWN;
      if (!isUnspecified(given) || isUnspecified(argument)) return 'exact';
      const bound = given.kind === 'variable' ? given.constraint : undefined;
      return bound !== undefined && assignability(argument, bound) === Verdict.no ? 'none' : 'loose';
    }),
  );
}

/** Whether something declared as `offered` can stand where `wanted` is asked for. What is not known is allowed. */
export function isAssignable(offered: Type, wanted: Type): boolean {
  if ([offered, wanted].some((type) => isUnspecified(type) || type.kind === 'unresolved')) return true;
  return fitOfType(offered, wanted) !== 'none';
}
