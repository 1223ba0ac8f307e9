/** A semaphore that serves in the order of asking. */
export class Turns {
  readonly #line = new Set<() => void>();
  #free: number;

  constructor(count: number) {
    this.#free = count;
  }

  /** Takes a turn if one is free. */
  take(): boolean {
    if (this.#free === 0) return false;
    this.#free--;
    return true;
  }

  /** `grant` is called when a turn has become its own. */
  queue(grant: () => void): void {
    this.#line.add(grant);
  }

  withdraw(grant: () => void): void {
    this.#line.delete(grant);
  }

  giveBack(): void {
    const [next] = this.#line;
    if (next === undefined) return void this.#free++;
    this.#line.delete(next);
    next();
  }
}
