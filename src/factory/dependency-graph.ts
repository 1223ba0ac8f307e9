import { NONE } from '../model/basics.js';
import type { Recipe } from './registry/recipe.js';

/** Prototypes report the same links again and again, so past this length the log gives way to the index. */
const LONGEST_LOG = 2000;

/**
 * Who needs whom, by name. Links are only logged while beans are made: most contexts never ask,
 * since only destruction, `Lifecycle` beans and depends-on need the answer.
 */
export class DependencyGraph {
  /** Only then may a bean have been made after one that needs it. */
  hasDeferred = false;
  /** Pairs: the bean, then what it needs. */
  #log: (string | readonly string[])[] = [];
  #index: { dependants: Links; dependencies: Links } | undefined;
  #innerBeans: Links | undefined;

  add(bean: string, needs: string): void {
    if (this.#index?.dependencies.get(bean)?.has(needs)) return;
    if (this.#log.push(bean, needs) > LONGEST_LOG || this.#index !== undefined) this.#fold();
  }

  /** The list is kept as it is, so the contexts of a blueprint share it. */
  addAll(bean: string, needs: readonly string[]): void {
    if (needs.length > 0) this.#log.push(bean, needs);
  }

  /** As `addAll`, for each pair of the list. */
  addLog(pairs: readonly (string | readonly string[])[]): void {
    this.#log = this.#log.concat(pairs);
  }

  /** A link that was deferred, by `Lazy` or a provider. It is dropped if it would close a cycle: the others are firmer. */
  addDeferred(bean: string, needs: string): void {
    this.hasDeferred = true;
    if (bean !== needs && !this.#fold().dependencies.get(bean)?.has(needs) && !this.needs(needs, bean))
      this.add(bean, needs);
  }

  /** Gives an inner bean a name that nothing else has, and ties it to its holder. */
  nameInnerBean(wanted: string, holder: Recipe, isTaken: boolean): string {
    const all = (this.#innerBeans ??= new Map());
    const siblings = all.get(holder.name)?.size ?? 0;
    const isFree = !isTaken && !(holder.isSingleton && this.#fold().dependants.has(wanted));
    const name = isFree
      ? wanted
      : `${wanted}#${holder.name}${holder.isSingleton && siblings > 0 ? `#${siblings}` : ''}`;
    if (holder.isSingleton) link(all, holder.name, name);
    this.add(holder.name, name);
    return name;
  }

  dependantsOf(name: string): string[] {
    return [...(this.#fold().dependants.get(name) ?? NONE)];
  }

  dependenciesOf(name: string): string[] {
    return [...(this.#fold().dependencies.get(name) ?? NONE)];
  }

  /** Whether `bean` needs `other`, however indirectly. */
  needs(bean: string, other: string): boolean {
    const { dependants, dependencies } = this.#fold();
    if (!dependants.has(other)) return false;
    const reached = new Set(dependencies.get(bean));
    for (const name of reached) {
      if (name === other) return true;
      dependencies.get(name)?.forEach((further) => reached.add(further));
    }
    return false;
  }

  /** `names` in Spring's order of destruction: before each, all that depend on it; after each, its inner beans. */
  destructionOrder(names: readonly string[]): string[] {
    const order = new Set<string>();
    const visited = new Set<string>();
    const todo = names.map((name) => ({ name, isReady: false })).reverse();
    const visitLater = (others: Iterable<string>): void => {
      for (const name of [...others].reverse()) todo.push({ name, isReady: false });
    };
    for (let step = todo.pop(); step !== undefined; step = todo.pop()) {
      const { name, isReady } = step;
      if (isReady) order.add(name);
      if (order.has(name)) continue;
      // A cycle that leads back to a bean has its inner beans destroyed there and then, as in Spring.
      visitLater([...(this.#innerBeans?.get(name) ?? NONE)].filter((inner) => !visited.has(inner)));
      if (visited.has(name)) continue;
      visited.add(name);
      todo.push({ name, isReady: true });
      visitLater(this.dependantsOf(name));
    }
    return [...order];
  }

  forget(name: string): void {
    const { dependants, dependencies } = this.#fold();
    dependencies.get(name)?.forEach((other) => dependants.get(other)?.delete(name));
    dependants.get(name)?.forEach((other) => dependencies.get(other)?.delete(name));
    dependants.delete(name);
    dependencies.delete(name);
    this.#innerBeans?.delete(name);
  }

  clear(): void {
    this.#log = [];
    this.#index = this.#innerBeans = undefined;
  }

  #fold(): { dependants: Links; dependencies: Links } {
    const index = (this.#index ??= { dependants: new Map(), dependencies: new Map() });
    const log = this.#log;
    for (let at = 0; at < log.length; at += 2) {
      const bean = log[at] as string;
      const needs = log[at + 1]!;
      for (const needed of typeof needs === 'string' ? [needs] : needs) {
        link(index.dependencies, bean, needed);
        link(index.dependants, needed, bean);
      }
    }
    if (log.length > 0) this.#log = [];
    return index;
  }
}

type Links = Map<string, Set<string>>;

function link(links: Links, from: string, to: string): void {
  const known = links.get(from);
  if (known === undefined) links.set(from, new Set([to]));
  else known.add(to);
}
