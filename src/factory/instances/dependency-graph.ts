import { NONE } from '../../model/basics.js';

/** Beans that are made again and again keep reporting links, so after this many the log gives way to the index. */
const MOST_REPEATS = 2000;

/** The links that some steps of a program make. The contexts of a blueprint all log the same object. */
export class Needs {
  /** The stamp of the graph that logged it last. */
  loggedIn = 0;

  constructor(
    /** In pairs: a bean, then what it needs. */
    readonly names: readonly string[],
    /** One context may report it more than once. */
    readonly isRepeated: boolean,
  ) {}
}

let lastStamp = 0;

/**
 * Who needs whom, by name. Links are only logged while beans are made: most contexts never ask,
 * since only destruction, `Lifecycle` beans and depends-on need the answer.
 */
export class DependencyGraph {
  /** With a deferred link, a bean may have been made after one that needs it. */
  hasDeferred = false;

  #stamp = ++lastStamp;
  #log: (readonly string[])[] = [];
  /** The last list of the log, if it is this graph's own. */
  #tail: string[] | undefined;
  #logged: WeakSet<Needs> | undefined;
  #lastAdded: readonly [string, string] | undefined;
  #repeats = 0;
  #index: { dependants: Links; dependencies: Links } | undefined;
  #innerBeans: Links | undefined;

  add(bean: string, needs: string): void {
    const last = this.#lastAdded;
    if (last !== undefined && last[0] === bean && last[1] === needs) return;
    this.#lastAdded = [bean, needs];
    if (this.#index?.dependencies.get(bean)?.has(needs)) return;
    this.#log.push(this.#lastAdded);
    if (++this.#repeats > MOST_REPEATS) this.#fold();
  }

  /** As `add`, for a bean that is made only once. */
  addOnce(bean: string, needs: string): void {
    if (this.#tail === undefined || this.#tail !== this.#log.at(-1)) this.#log.push((this.#tail = []));
    this.#tail.push(bean, needs);
  }

  addAll(needs: Needs): void {
    if (!needs.isRepeated) return void this.#log.push(needs.names);
    if (needs.loggedIn === this.#stamp) return;
    needs.loggedIn = this.#stamp;
    if (this.#logged?.has(needs)) return;
    (this.#logged ??= new WeakSet()).add(needs);
    this.#log.push(needs.names);
    if (++this.#repeats > MOST_REPEATS) this.#fold();
  }

  /** A link that was deferred, by `Lazy` or a provider. It is dropped if it would close a cycle: the others are firmer. */
  addDeferred(bean: string, needs: string): void {
    this.hasDeferred = true;
    if (bean !== needs && !this.#fold().dependencies.get(bean)?.has(needs) && !this.needs(needs, bean))
      this.add(bean, needs);
  }

  /** Ties an inner bean of a singleton to its holder. */
  addInnerBean(holder: string, name: string): void {
    link((this.#innerBeans ??= new Map()), holder, name);
    this.add(holder, name);
  }

  countInnerBeans(holder: string): number {
    return this.#innerBeans?.get(holder)?.size ?? 0;
  }

  isNeeded(name: string): boolean {
    return this.#fold().dependants.has(name);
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
    this.#stamp = ++lastStamp;
    this.#logged = this.#lastAdded = undefined;
  }

  clear(): void {
    this.#log = [];
    this.#index = this.#innerBeans = undefined;
  }

  #fold(): { dependants: Links; dependencies: Links } {
    const index = (this.#index ??= { dependants: new Map(), dependencies: new Map() });
    for (const names of this.#log) {
      for (let at = 0; at < names.length; at += 2) {
        link(index.dependencies, names[at]!, names[at + 1]!);
        link(index.dependants, names[at + 1]!, names[at]!);
      }
    }
    if (this.#log.length > 0) this.#log = [];
    return index;
  }
}

type Links = Map<string, Set<string>>;

function link(links: Links, from: string, to: string): void {
  const known = links.get(from);
  if (known === undefined) links.set(from, new Set([to]));
  else known.add(to);
}
