import { NONE } from '../../model/basics.js';
import type { Type } from '../../model/types.js';
import type { Entry } from '../registry/entry.js';
import { type Offer, OfferIndex, offersOf } from '../registry/type-offers.js';
import { qualifiersOfClass } from './injection-point.js';

/** Objects without a definition come after all that have one. */
const FIRST_RANK_OF_OBJECTS = 2 ** 30;

/**
 * - `made`: it is of its declared type, and more.
 * - `given`: it was handed in. A definition of its name keeps its declared type.
 * - `retyped`: a post-processor replaced it with something of an unrelated class.
 */
export type Lesson = 'made' | 'given' | 'retyped';

interface Learnt {
  readonly name: string;
  readonly type: Type;
  readonly lesson: Lesson;
  readonly entry: Entry | undefined;
  offers?: readonly Offer[];
}

/** What one context has learnt about its singletons' types by making them, or by being handed them. */
export class LearntTypes {
  readonly #byName = new Map<string, Learnt>();
  /** Most contexts of a blueprint never look a type up, so filing is put off. */
  #unfiled: Learnt[] = [];
  #offers: OfferIndex | undefined;
  #retyped: Map<string, Entry> | undefined;
  /** The keys of the beans whose real class has a qualifier. */
  #qualified: Set<string> | undefined;
  #objects = 0;

  get(name: string): Type | undefined {
    return this.#byName.get(name)?.type;
  }

  names(): Iterable<string> {
    return this.#byName.keys();
  }

  get retyped(): ReadonlyMap<string, Entry> | undefined {
    return this.#retyped;
  }

  add(name: string, type: Type, lesson: Lesson, entry: Entry | undefined): void {
    this.delete(name);
    const learnt = { name, type, lesson, entry };
    this.#byName.set(name, learnt);
    this.#unfiled.push(learnt);
    if (lesson === 'retyped' && entry !== undefined) (this.#retyped ??= new Map()).set(name, entry);
  }

  delete(name: string): boolean {
    for (const offer of this.#byName.get(name)?.offers ?? NONE) this.#offers!.remove(offer);
    this.#retyped?.delete(name);
    return this.#byName.delete(name);
  }

  /** Whether the beans under this key may be others than the definitions say. */
  touches(key: string): boolean {
    if (this.offers.has(key) || this.#qualified?.has(key)) return true;
    for (const { offers } of this.#retyped?.values() ?? NONE) if (offers.some((it) => it.key === key)) return true;
    return false;
  }

  get offers(): OfferIndex {
    const index = (this.#offers ??= new OfferIndex());
    if (this.#unfiled.length === 0) return index;
    for (const learnt of this.#unfiled) {
      const { name, type, lesson, entry } = learnt;
      if (this.#byName.get(name) !== learnt) continue;
      const declared = (lesson === 'made' && entry?.offers) || NONE;
      const isNews = ({ key }: Offer): boolean => !declared.some((it) => it.key === key && it.name === name);
      const offers = offersOf(name, type, entry?.slot ?? FIRST_RANK_OF_OBJECTS + this.#objects++);
      if (qualifiersOfClass(type).length > 0) for (const { key } of offers) (this.#qualified ??= new Set()).add(key);
      learnt.offers = offers.filter(isNews);
      for (const offer of learnt.offers) index.add(offer);
    }
    this.#unfiled = [];
    return index;
  }
}
