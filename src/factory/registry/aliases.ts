import { aliasCycle, aliasTaken } from '../../errors/registry.js';
import { NONE } from '../../model/basics.js';

/** Further names of beans. An alias may stand for another alias. */
export class Aliases {
  readonly #targets: Map<string, string>;
  #byName: Map<string, string[]> | undefined;

  constructor(from?: Aliases) {
    this.#targets = new Map(from && from.#targets);
  }

  add(name: string, alias: string, mayReplace: boolean): void {
    if (name === alias) return this.delete(alias);
    const owner = this.#targets.get(alias);
    if (owner === name) return;
    if (owner !== undefined && !mayReplace) throw aliasTaken(alias, owner);
    if (this.chainOf(name).includes(alias)) throw aliasCycle(name, alias);
    this.#targets.set(alias, name);
    this.#byName = undefined;
  }

  delete(alias: string): void {
    this.#targets.delete(alias);
    this.#byName = undefined;
  }

  get isEmpty(): boolean {
    return this.#targets.size === 0;
  }

  has(alias: string): boolean {
    return this.#targets.has(alias);
  }

  canonicalName(name: string): string {
    return this.#targets.size === 0 || !this.#targets.has(name) ? name : this.chainOf(name).at(-1)!;
  }

  /** `name`, and each name that it leads to. */
  chainOf(name: string): string[] {
    const chain = [name];
    for (let next = this.#targets.get(name); next !== undefined; next = this.#targets.get(next)) chain.push(next);
    return chain;
  }

  /** The aliases that lead to `name`. */
  of(name: string): readonly string[] {
    if (this.#byName === undefined) {
      const byName = (this.#byName = new Map<string, string[]>());
      for (const alias of this.#targets.keys()) {
        for (const target of this.chainOf(alias).slice(1)) byName.set(target, [...(byName.get(target) ?? NONE), alias]);
      }
    }
    return this.#byName.get(name) ?? NONE;
  }

  entries(): [alias: string, name: string][] {
    return [...this.#targets];
  }
}
