/** The contexts of a blueprint may change in so many different ways before each goes on with programs of its own. */
const MOST_FORKS = 256;

/**
 * All that was worked out for a context in one state: its definitions, what it has learnt of types, its post-processors
 * and its parent. Any change replaces the cache. Contexts of a blueprint that change alike end up with the same one.
 */
export class ProgramCache {
  #values: Map<unknown, unknown> | undefined;
  #after: Map<string, ProgramCache> | undefined;
  #under: WeakMap<ProgramCache, ProgramCache> | undefined;

  /** `family` is common to the caches that the contexts of one blueprint share. */
  constructor(private readonly family?: { forks: number }) {}

  static forBlueprint(): ProgramCache {
    return new ProgramCache({ forks: 0 });
  }

  get isShared(): boolean {
    return this.family !== undefined;
  }

  /** `compute(subject)`, once. It must hold nothing that is the context's own. */
  derive<S, T>(compute: (subject: S) => T, subject: S): T {
    const values = (this.#values ??= new Map());
    let value = values.get(compute);
    if (value === undefined) values.set(compute, (value = compute(subject)));
    return value as T;
  }

  /** The cache after a change. Without a text that tells the whole change, no other context can follow. */
  after(change: string | undefined): ProgramCache {
    const { family } = this;
    if (family === undefined || change === undefined) return new ProgramCache();
    const after = (this.#after ??= new Map());
    const known = after.get(change);
    if (known !== undefined) return known;
    if (after.size > 0 && ++family.forks > MOST_FORKS) return new ProgramCache();
    return after.set(change, new ProgramCache(family)).get(change)!;
  }

  /** The cache for this state, under a parent context that is in the state of `parent`. */
  under(parent: ProgramCache): ProgramCache {
    if (this.family === undefined) return new ProgramCache();
    const under = (this.#under ??= new WeakMap());
    return under.get(parent) ?? under.set(parent, ProgramCache.forBlueprint()).get(parent)!;
  }
}
