import type { FastifyRequest } from 'fastify';
import type { BeanScope, Logger } from 'roastery';
import { invalidSessionLimit } from './errors.js';
import { destroyListenersOf, destroyOnRegenerate, type FastifySession, preventSaving } from './fastify-session.js';
import { SessionBeans } from './session-beans.js';

const MINUTE_MS = 60_000;
const DEFAULT_IDLE_MS = 30 * MINUTE_MS;
const DEFAULT_MOST_SESSIONS = 10_000;
/** A longer delay would overflow, and fire at once. */
const LONGEST_DELAY_MS = 2 ** 31 - 1;
/** How long closing waits for running requests. A handler whose client has gone may never return. */
const CLOSE_GRACE_MS = 3000;

export interface SessionLimits {
  /** A session's beans are destroyed after this long with no request. Default: the cookie's `maxAge`, or 30 minutes. */
  readonly sessionTimeoutMs?: number | undefined;
  /** Past this many sessions with beans, the one that has been idle longest loses them. Default 10,000. */
  readonly maxSessions?: number | undefined;
}

/** A session that has beans or running requests in this process. */
export interface Session {
  readonly id: string;
  /** The end of each running request, with its copy of the session, and of each bean that is still being made. */
  readonly holds: Map<Promise<unknown>, FastifySession | undefined>;
  /** 'ended' by its store. 'expired' only here, so that its next request starts with new beans. */
  state: 'live' | 'ended' | 'expired';
  beans?: SessionBeans;
  cookieMaxAge?: number | undefined;
  idleTimer?: NodeJS.Timeout;
}

/** Decides how long the beans of each session of one server live. They are never destroyed while it is held. */
export class SessionRegistry {
  /** By the session's id, since a key that is kept in the session would be lost to an overlapping request's save. */
  readonly #live = new Map<string, Session>();
  /** The live sessions that have beans. The one that has been idle longest comes first. */
  readonly #withBeans = new Set<Session>();
  /** Those that are no longer live, until their beans have been destroyed. */
  readonly #retired = new Set<Session>();
  readonly #byCopy = new WeakMap<FastifySession, Session>();
  readonly #subscriptions = new Set<Set<unknown>>();
  readonly #limits: { -readonly [Option in keyof SessionLimits]: SessionLimits[Option] } = {};
  readonly #logger: Logger;
  #isClosed = false;

  constructor(logger: Logger) {
    this.#logger = logger;
  }

  /** The plugins of a server share its sessions, so the first that sets a limit decides. */
  addLimits(limits: SessionLimits): void {
    for (const option of ['sessionTimeoutMs', 'maxSessions'] as const) {
      const value = limits[option];
      if (value === undefined) continue;
      if (!(value >= 0)) throw invalidSessionLimit(option, value);
      const first = (this.#limits[option] ??= value);
      if (first === value) continue;
      this.#logger.warn(
        { option },
        `${option}: ${value} is ignored, since another plugin of this server has set ${first}.`,
      );
    }
  }

  /** Keeps the session of a request in use until `finished` resolves. */
  hold(request: FastifyRequest, copy: FastifySession, finished: Promise<unknown>): Session {
    if (!this.#isClosed) this.#subscriptions.add(destroyListenersOf(request).add(this.#end));
    destroyOnRegenerate(copy, request);
    const known = this.#byCopy.get(copy);
    const session = known?.state === 'ended' ? known : this.#open(copy.sessionId);
    this.#byCopy.set(copy, session);
    this.#hold(session, finished, copy);
    return session;
  }

  /** Undefined if the session is over and has none. */
  beansOf(session: Session): SessionBeans | undefined {
    if (session.beans !== undefined || session.holds.size === 0) return session.beans;
    session.beans = new SessionBeans(this.#logger, (finished) => this.#hold(session, finished));
    (session.state === 'live' ? this.#withBeans : this.#retired).add(session);
    this.#evict();
    return session.beans;
  }

  /** Destroys one context's beans in every session, or else all beans, each after its session's running requests. */
  async destroyBeans(scope?: BeanScope): Promise<void> {
    const sessions = [...this.#withBeans, ...this.#retired].filter(({ beans }) => !scope || beans!.has(scope));
    let timer: NodeJS.Timeout | undefined;
    const timeout = new Promise((resolve) => (timer = setTimeout(resolve, CLOSE_GRACE_MS, 'timeout')));
    await Promise.all(
      sessions.map(async ({ holds, beans }) => {
        if ((await Promise.race([Promise.all(holds.keys()), timeout])) === 'timeout') {
          this.#logger.warn(
            {},
            `A request still runs ${CLOSE_GRACE_MS} ms after closing began. Its session's beans are destroyed.`,
          );
        }
        await beans!.destroy(scope);
      }),
    );
    clearTimeout(timer);
  }

  async close(): Promise<void> {
    this.#isClosed = true;
    for (const listeners of this.#subscriptions) listeners.delete(this.#end);
    for (const session of this.#live.values()) if (session.holds.size === 0) this.#retire(session, 'ended');
    await this.destroyBeans();
  }

  #open(id: string): Session {
    if (!this.#live.has(id)) this.#live.set(id, { id, holds: new Map(), state: 'live' });
    return this.#live.get(id)!;
  }

  #hold(session: Session, finished: Promise<unknown>, copy?: FastifySession): void {
    clearTimeout(session.idleTimer);
    session.holds.set(finished, copy);
    void finished.then(() => {
      if (copy !== undefined) session.cookieMaxAge = copy.cookie?.originalMaxAge ?? undefined;
      if (session.holds.delete(finished) && session.holds.size === 0) this.#becomeIdle(session);
    });
  }

  #becomeIdle(session: Session): void {
    if (session.state !== 'live') return this.#destroy(session);
    if (this.#isClosed) return this.#retire(session, 'ended');
    if (!this.#withBeans.delete(session)) return this.#retire(session, 'expired');
    this.#withBeans.add(session);
    const delay = Math.min(this.#limits.sessionTimeoutMs ?? session.cookieMaxAge ?? DEFAULT_IDLE_MS, LONGEST_DELAY_MS);
    session.idleTimer = setTimeout(() => this.#retire(session, 'expired'), delay).unref();
    this.#evict();
  }

  #evict(): void {
    for (const session of this.#withBeans) {
      if (this.#withBeans.size <= (this.#limits.maxSessions ?? DEFAULT_MOST_SESSIONS)) return;
      if (session.holds.size === 0) this.#retire(session, 'expired');
    }
  }

  readonly #end = (id: string): void => {
    const session = this.#live.get(id);
    if (session === undefined) return;
    // A request that is still running would save its copy, and so undo a log-out or a log-in.
    for (const copy of session.holds.values()) if (copy !== undefined) preventSaving(copy);
    this.#retire(session, 'ended');
  };

  #retire(session: Session, state: 'ended' | 'expired'): void {
    session.state = state;
    clearTimeout(session.idleTimer);
    this.#live.delete(session.id);
    if (this.#withBeans.delete(session)) this.#retired.add(session);
    if (session.holds.size === 0) this.#destroy(session);
  }

  #destroy(session: Session): void {
    void session.beans?.close().then(() => this.#retired.delete(session));
  }
}
