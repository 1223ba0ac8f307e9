import type { GraphEdge } from './model.js';

/** A graph's edges, by the bean at either end. */
export class Links {
  readonly #outgoing: ReadonlyMap<string, GraphEdge[]>;
  readonly #incoming: ReadonlyMap<string, GraphEdge[]>;

  constructor(edges: readonly GraphEdge[]) {
    this.#outgoing = groupBy(edges, (edge) => edge.from);
    this.#incoming = groupBy(edges, (edge) => edge.to);
  }

  from(bean: string): readonly GraphEdge[] {
    return this.#outgoing.get(bean) ?? [];
  }

  to(bean: string): readonly GraphEdge[] {
    return this.#incoming.get(bean) ?? [];
  }

  /** The beans within `depth` steps, nearest first: those that it needs count up, its users down. */
  neighbourhood(bean: string, depth: number): Map<string, number> {
    const distances = new Map([[bean, 0]]);
    const unseen = (names: string[], distance: number): string[] =>
      names.filter((name) => !distances.has(name) && distances.set(name, distance));
    let needed = [bean];
    let users = [bean];
    for (let step = 1; step <= depth && needed.length + users.length > 0; step++) {
      const nextNeeded = needed.flatMap((name) => this.from(name).map((edge) => edge.to));
      const nextUsers = users.flatMap((name) => this.to(name).map((edge) => edge.from));
      needed = unseen(nextNeeded, step);
      users = unseen(nextUsers, -step);
    }
    return distances;
  }
}

/** `Map.groupBy`, which Node 20 lacks. */
export function groupBy<T, K>(items: Iterable<T>, keyOf: (item: T) => K): Map<K, T[]> {
  const groups = new Map<K, T[]>();
  for (const item of items) {
    const key = keyOf(item);
    const group = groups.get(key);
    if (group === undefined) groups.set(key, [item]);
    else group.push(item);
  }
  return groups;
}
