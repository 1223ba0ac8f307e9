import { AsyncLocalStorage } from 'node:async_hooks';
import type { BeanScope, Logger } from 'roastery';

/** Finds the beans of the session that the running code belongs to. */
export const currentSession = new AsyncLocalStorage<() => SessionBeans | undefined>();

interface Destruction {
  readonly scope: BeanScope;
  readonly destroy: () => void | Promise<void>;
}

/** The beans of one session. */
export class SessionBeans {
  /** By the scope of each context, since a child and its parent may each have a bean of one name. */
  readonly #instances = new Map<BeanScope, Map<string, unknown>>();
  readonly #destructions: Destruction[] = [];
  readonly #logger: Logger;
  readonly #onAsyncCreation: (finished: Promise<unknown>) => void;
  #destroyed: Promise<void> = Promise.resolve();
  #isClosed = false;

  constructor(logger: Logger, onAsyncCreation: (finished: Promise<unknown>) => void) {
    this.#logger = logger;
    this.#onAsyncCreation = onAsyncCreation;
  }

  /** Whether the beans are gone for good. */
  get isClosed(): boolean {
    return this.#isClosed;
  }

  has(scope: BeanScope): boolean {
    return this.#instances.has(scope);
  }

  get(scope: BeanScope, name: string, create: () => unknown): unknown {
    if (!this.has(scope)) this.#instances.set(scope, new Map());
    const instances = this.#instances.get(scope)!;
    if (instances.has(name)) return instances.get(name);
    const instance = this.#within(create);
    instances.set(name, instance);
    // A bean that failed to start is tried again by the next request.
    if (instance instanceof Promise) this.#onAsyncCreation(instance.catch(() => instances.delete(name)));
    return instance;
  }

  addDestruction(destruction: Destruction): void {
    this.#destructions.push(destruction);
  }

  /** Destroys the beans of one context, or of all, the last made first. It never rejects. */
  destroy(scope?: BeanScope): Promise<void> {
    return (this.#destroyed = this.#destroyed.then(() => this.#destroy(scope)));
  }

  async close(): Promise<void> {
    await this.destroy();
    this.#isClosed = true;
  }

  async #destroy(only: BeanScope | undefined): Promise<void> {
    const isDue = ({ scope }: Destruction): boolean => only === undefined || scope === only;
    // Destroying one bean may make another, so the list is searched anew each time.
    for (let index; (index = this.#destructions.findLastIndex(isDue)) >= 0;) {
      try {
        await this.#within(this.#destructions.splice(index, 1)[0]!.destroy);
      } catch (error) {
        this.#logger.warn({ err: error }, 'A bean of a session failed while it was destroyed.');
      }
    }
    if (only === undefined) this.#instances.clear();
    else this.#instances.delete(only);
  }

  /** A bean's own callbacks stay in its session, though the request at hand may have left it, or be another user's. */
  #within<T>(work: () => T): T {
    return currentSession.run(() => this, work);
  }
}
