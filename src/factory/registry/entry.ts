import type { SourceLocation } from '../../errors/container-error.js';
import { type BeanDefinition, createDefinition } from '../../model/definition.js';
import type { Recipe } from './recipe.js';
import type { Offer } from './type-offers.js';

/** The slot of what has no place in a catalog: an inner bean, or an object that was handed in. */
export const NO_SLOT = -1;

export interface EntrySource {
  recipeOf(entry: Entry): Recipe;
  offersOf(entry: Entry): readonly Offer[];
  locate(classId: string): SourceLocation | undefined;
}

/** A plan, with the names and the keys of types that it rests on. */
export interface KeptPlan {
  readonly plan: object;
  readonly names: readonly string[];
  readonly reads: readonly string[];
  /** It holds nothing but JSON. */
  readonly isData: boolean;
  /** Other beans that are made alike may have the very same object as their plan. */
  readonly isCommon: boolean;
}

/**
 * One definition under its name, with all that has been worked out from it. When the definition changes, or one that it
 * builds on, a new entry takes its place. So whatever holds an entry can tell by its identity whether it is current.
 */
export class Entry {
  /** How many are being made, in any context. While none is, no request for it can close a cycle. */
  inCreation = 0;
  merged: BeanDefinition | undefined;
  derived: Recipe | undefined;
  knownOffers: readonly Offer[] | undefined;
  /** Stands for the definition from one start to the next. Empty if it holds more than a text can tell. */
  print: string | undefined;
  /** Its row among those that an earlier start has left, or -1. */
  row = -1;
  traits: Map<string, unknown> | undefined;
  kept: KeptPlan | undefined;
  #definition: BeanDefinition | undefined;

  constructor(
    readonly name: string,
    /** Numbers the name, for all the contexts of a blueprint, in the order of registration. */
    readonly slot: number,
    /** Of a scanned class, only what differs from the defaults: most starts never need the rest. */
    readonly written: Partial<BeanDefinition>,
    private readonly source: EntrySource,
  ) {}

  get definition(): BeanDefinition {
    const { written } = this;
    if (written.properties !== undefined) return written as BeanDefinition;
    return (this.#definition ??= createDefinition({
      ...written,
      location: this.source.locate(written.beanClass as string),
    }));
  }

  get recipe(): Recipe {
    return this.derived ?? this.source.recipeOf(this);
  }

  /** The types that it can be found by. */
  get offers(): readonly Offer[] {
    return (this.knownOffers ??= this.source.offersOf(this));
  }

  get location(): SourceLocation | undefined {
    return this.definition.location;
  }
}
