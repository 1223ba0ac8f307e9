// All that is known here of @fastify/session. It is optional, so its own types cannot be imported.

import type { FastifyReply, FastifyRequest } from 'fastify';

/** One request's copy of a session. Each request loads its own, and saves it whole. */
export interface FastifySession {
  readonly sessionId: string;
  readonly encryptedSessionId: string;
  readonly cookie: { readonly originalMaxAge?: number | null; readonly expires?: Date | null };
  touch(): void;
  regenerate(...keysAndCallback: unknown[]): unknown;
  roasteryBeans?: unknown;
}

interface Store {
  destroy(id: string, callback?: (...results: unknown[]) => void): unknown;
}

type SessionRequest = Pick<FastifyRequest, 'id'> & {
  readonly session?: FastifySession | null;
  readonly sessionStore?: Store;
  readonly cookies?: Record<string, string | undefined> | null;
};

type Callback = (error: unknown) => void;
type DestroyListener = (id: string) => void;

/** By the plugin's `regenerate`. Only its text can tell, since the plugin does not say which version it is. */
const destroysByItself = new WeakMap<object, boolean>();
const destroyListeners = new WeakMap<Store, Set<DestroyListener>>();

/** Undefined once the request has destroyed its session, and outside the cookie's path, where the plugin gives `{}`. */
export function sessionOf({ session, sessionStore }: SessionRequest): FastifySession | undefined {
  return session?.sessionId === undefined || sessionStore === undefined ? undefined : session;
}

/**
 * Makes the plugin save a new session, also with `saveUninitialized: false`.
 * One that the client has is left unchanged, since saving it would overwrite what an overlapping request wrote.
 */
export function keepIfNew(session: FastifySession, { cookies }: SessionRequest): void {
  if (session.roasteryBeans !== undefined) return;
  const isNew = !Object.values(cookies ?? {}).some((value) => value?.endsWith(session.encryptedSessionId));
  if (isNew) session.roasteryBeans = true;
}

/** The plugin neither saves a copy that has no signed id, nor sends its cookie. */
export function preventSaving(session: FastifySession): void {
  Object.defineProperty(session, 'encryptedSessionId', { value: undefined });
}

/** The plugin counts `maxAge` from the start of a request, so a long one would save a session that has expired. */
export function renewOnSend(session: FastifySession, reply: FastifyReply): void {
  const { expires, originalMaxAge } = session.cookie;
  if (!originalMaxAge) return;
  const { send } = reply;
  reply.send = (payload) => {
    // An expiry that the handler has set stays.
    if (session.cookie.expires === expires) session.touch();
    return send.call(reply, payload);
  };
}

/** Early versions of the plugin leave the old session in the store, so a log-in would end neither it nor its beans. */
export function destroyOnRegenerate(session: FastifySession, { sessionStore }: SessionRequest): void {
  const { regenerate } = session;
  if (typeof regenerate !== 'function' || Object.hasOwn(session, 'regenerate')) return;
  if (!destroysByItself.has(regenerate)) destroysByItself.set(regenerate, String(regenerate).includes('destroy'));
  if (destroysByItself.get(regenerate)) return;
  const destroyAndRegenerate = (...args: unknown[]): Promise<void> | void => {
    const keys = args.find(Array.isArray);
    const run = (done: Callback): unknown =>
      sessionStore!.destroy(session.sessionId, (first) =>
        regenerate.call(session, keys, (second: unknown) => done(first || second)),
      );
    const callback = args.find((arg): arg is Callback => typeof arg === 'function');
    if (callback !== undefined) return void run(callback);
    return new Promise((resolve, reject) => run((error) => (error ? reject(error) : resolve())));
  };
  Object.defineProperty(session, 'regenerate', { value: destroyAndRegenerate, configurable: true, writable: true });
}

/**
 * Those who are told when the request's store destroys a session. The plugin has no event for it, but `destroy()`,
 * `regenerate()` and expiry all call the store's `destroy`, from whatever route, so that method is wrapped.
 */
export function destroyListenersOf(request: SessionRequest): Set<DestroyListener> {
  const store = request.sessionStore!;
  const known = destroyListeners.get(store);
  if (known !== undefined) return known;
  const listeners = new Set<DestroyListener>();
  const { destroy } = store;
  const destroyAndTell: Store['destroy'] = (id, callback) => {
    const tell = (): void => listeners.forEach((listener) => listener(id));
    tell();
    if (typeof callback !== 'function') return destroy.call(store, id);
    return destroy.call(store, id, (...results) => {
      // A request may have loaded the session while a slow store was at work.
      tell();
      callback(...results);
    });
  };
  if (!Reflect.set(store, 'destroy', destroyAndTell)) {
    process.emitWarning('The session store is frozen, so the beans of a destroyed session stay until it is idle.');
  }
  destroyListeners.set(store, listeners);
  return listeners;
}
