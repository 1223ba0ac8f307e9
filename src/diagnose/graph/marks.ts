import type { BeanGraph, GraphEdge } from './model.js';

/** Says which parts of a graph every format is to set apart. */
export class Marks {
  readonly #faulty: ReadonlySet<string>;
  readonly #cycles = new Map<string, readonly string[]>();

  constructor({ faults, cycles }: BeanGraph) {
    this.#faulty = new Set(faults.flatMap((fault) => fault.beans));
    for (const cycle of cycles) for (const bean of cycle) this.#cycles.set(bean, cycle);
  }

  /** A fault hides a cycle. */
  of(bean: string): 'fault' | 'cycle' | undefined {
    if (this.#faulty.has(bean)) return 'fault';
    return this.#cycles.has(bean) ? 'cycle' : undefined;
  }

  cycleOf(bean: string): readonly string[] | undefined {
    return this.#cycles.get(bean);
  }

  isInCycle({ from, to, deferred }: GraphEdge): boolean {
    return !deferred && this.#cycles.has(from) && this.#cycles.get(from) === this.#cycles.get(to);
  }
}
