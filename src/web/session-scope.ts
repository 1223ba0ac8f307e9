import { AsyncLocalStorage } from 'node:async_hooks';
import { randomUUID } from 'node:crypto';
import type { FastifyRequest } from 'fastify';
import type { BeanScope } from 'roastery';
import { sessionPluginMissing } from './errors.js';
import type { SessionBeans, SessionStore } from './session-store.js';

/** The part of @fastify/session's object that is used here. */
interface Session {
  roasteryBeans?: string;
  readonly cookie?: { readonly originalMaxAge?: number | null };
}

const currentVisit = new AsyncLocalStorage<Visit>();

/** One request's use of its session. The session holds only a key; the beans are live objects, and stay in the store. */
export class Visit {
  readonly #request: FastifyRequest;
  readonly #store: SessionStore;
  #key: string | undefined;

  constructor(request: FastifyRequest, store: SessionStore) {
    this.#request = request;
    this.#store = store;
    this.#key = this.#session?.roasteryBeans;
  }

  /** Runs `work` with this session's beans, and destroys them afterwards if it ended the session. */
  async run(work: () => Promise<void>): Promise<void> {
    if (this.#key !== undefined) this.#store.touch(this.#key);
    await currentVisit.run(this, work);
    if (this.#key !== undefined && this.#session?.roasteryBeans !== this.#key) await this.#store.destroy(this.#key);
  }

  beans(): SessionBeans | undefined {
    const session = this.#session;
    if (session == null) return undefined;
    // Writing the key is also what makes a new session worth saving.
    const key = (session.roasteryBeans ??= randomUUID());
    if (this.#key !== undefined && this.#key !== key) void this.#store.destroy(this.#key);
    this.#key = key;
    return this.#store.open(key, session.cookie?.originalMaxAge ?? undefined);
  }

  get #session(): Session | null | undefined {
    return (this.#request as { session?: Session | null }).session;
  }
}

/** The scope `session` of one context. */
export class SessionScope implements BeanScope {
  get(name: string, create: () => unknown): unknown {
    const instances = this.#beans(name).instancesOf(this);
    if (instances.has(name)) return instances.get(name);
    const instance = create();
    instances.set(name, instance);
    // A bean that failed to start is tried again by the next request.
    if (instance instanceof Promise) instance.catch(() => instances.delete(name));
    return instance;
  }

  registerDestructionCallback(name: string, destroy: () => void | Promise<void>): void {
    this.#beans(name).destructions.push(destroy);
  }

  #beans(name: string): SessionBeans {
    const beans = currentVisit.getStore()?.beans();
    if (beans === undefined) throw sessionPluginMissing('SCOPE_NOT_ACTIVE', name);
    return beans;
  }
}
