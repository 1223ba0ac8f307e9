/** Choices that depend on the seed alone. */
export class Random {
  #state;

  constructor(seed) {
    this.#state = seed >>> 0;
  }

  /** A whole number from `least` to `most`, both included. */
  between(least, most) {
    return least + Math.floor(this.#next() * (most - least + 1));
  }

  chance(share) {
    return this.#next() < share;
  }

  /** One of the items. `false` stands for an item that the project's options rule out. */
  pick(items) {
    const allowed = items.filter((item) => item !== false);
    return allowed[this.between(0, allowed.length - 1)];
  }

  shuffle(items) {
    return items
      .filter((item) => item !== false)
      .map((item) => ({ item, rank: this.#next() }))
      .sort((a, b) => a.rank - b.rank)
      .map(({ item }) => item);
  }

  /** That many different items, in any order. */
  some(count, items) {
    return this.shuffle(items).slice(0, count);
  }

  /** A generator of its own, so that drawing more from it leaves this one's later choices as they are. */
  fork() {
    return new Random(this.#next() * 2 ** 32);
  }

  /** The counter is hashed, so that neighbouring seeds give unrelated choices. */
  #next() {
    let bits = (this.#state = (this.#state + 2654435761) >>> 0);
    for (let round = 0; round < 3; round++) bits = Math.imul(bits ^ (bits >>> 15), 1597334677);
    return ((bits ^ (bits >>> 15)) >>> 0) / 2 ** 32;
  }
}

export function times(count, make) {
  return Array.from({ length: count }, (_, index) => make(index));
}
