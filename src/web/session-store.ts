import type { Logger } from 'roastery';

const MINUTE_MS = 60_000;
const DEFAULT_IDLE_MS = 30 * MINUTE_MS;
const DEFAULT_MOST_SESSIONS = 10_000;

export interface SessionLimits {
  /** A session's beans are destroyed after this long with no request. Default: the cookie's `maxAge`, or 30 minutes. */
  readonly sessionTimeoutMs?: number | undefined;
  /** Past this many sessions with beans, the one that has been idle longest loses them. Default 10,000. */
  readonly maxSessions?: number | undefined;
}

/** The beans of one session. */
export class SessionBeans {
  readonly destructions: (() => void | Promise<void>)[] = [];
  /** A child and its parent may each have a bean of one name. */
  readonly #instances = new Map<object, Map<string, unknown>>();

  constructor(readonly idleTimer: NodeJS.Timeout) {}

  instancesOf(scope: object): Map<string, unknown> {
    if (!this.#instances.has(scope)) this.#instances.set(scope, new Map());
    return this.#instances.get(scope)!;
  }
}

/** The beans of all the sessions of one server. */
export class SessionStore {
  /** The one that has been idle longest comes first. */
  readonly #sessions = new Map<string, SessionBeans>();
  readonly #limits: SessionLimits;
  readonly #logger: Logger;

  constructor(limits: SessionLimits, logger: Logger) {
    this.#limits = limits;
    this.#logger = logger;
  }

  open(key: string, cookieMaxAge: number | undefined): SessionBeans {
    const known = this.#sessions.get(key);
    if (known !== undefined) return known;
    const { sessionTimeoutMs = cookieMaxAge ?? DEFAULT_IDLE_MS, maxSessions = DEFAULT_MOST_SESSIONS } = this.#limits;
    const [idlest] = this.#sessions.keys();
    if (idlest !== undefined && this.#sessions.size >= maxSessions) void this.destroy(idlest);
    // A longer delay would overflow, and fire at once.
    const delay = Math.min(sessionTimeoutMs, 2 ** 31 - 1);
    const beans = new SessionBeans(setTimeout(() => void this.destroy(key), delay).unref());
    this.#sessions.set(key, beans);
    return beans;
  }

  touch(key: string): void {
    const beans = this.#sessions.get(key);
    if (beans === undefined) return;
    beans.idleTimer.refresh();
    this.#sessions.delete(key);
    this.#sessions.set(key, beans);
  }

  /** Destroys a session's beans, the last made first. It never rejects. */
  async destroy(key: string): Promise<void> {
    const beans = this.#sessions.get(key);
    if (beans === undefined) return;
    this.#sessions.delete(key);
    clearTimeout(beans.idleTimer);
    for (const destroy of beans.destructions.toReversed()) {
      try {
        await destroy();
      } catch (error) {
        this.#logger.warn({ err: error }, 'A bean of a session failed while it was destroyed.');
      }
    }
  }

  async destroyAll(): Promise<void> {
    await Promise.all([...this.#sessions.keys()].map((key) => this.destroy(key)));
  }
}
