import { AsyncLocalStorage } from 'node:async_hooks';

/** Tells which fill is calling after an `await`. It slows every promise, so it is off while there is none. */
const current = new AsyncLocalStorage<Fill>();
let pendingCount = 0;
let isSwitchOffQueued = false;

/** A timer cannot wait longer. */
const LONGEST_WAIT_MS = 2 ** 31 - 1;

/** A call that is computing an entry, and that other callers may wait for. */
export class Fill {
  /** Set once it has turned out to be async. */
  answer: Promise<unknown> | undefined;
  #expiresAt: number;
  /** The fills that it has started or joined. */
  readonly #awaited = new Set<Fill>();
  #expiry: { readonly passed: Promise<void>; readonly timer: NodeJS.Timeout } | undefined;

  constructor(ttlMs: number) {
    this.#expiresAt = performance.now() + ttlMs;
  }

  get hasExpired(): boolean {
    return performance.now() >= this.#expiresAt;
  }

  /** `onEnd` is called when `compute` has thrown, returned a plain value, or settled. */
  run(compute: () => unknown, onEnd: () => void): unknown {
    const caller = current.getStore();
    const end = (): void => {
      if (caller !== undefined) caller.#awaited.delete(this);
      this.#awaited.clear();
      clearTimeout(this.#expiry?.timer);
      if (--pendingCount === 0) switchOffSoon();
      onEnd();
    };
    pendingCount++;
    if (caller !== undefined) caller.#awaited.add(this);
    try {
      const result = current.run(this, compute);
      return result instanceof Promise ? (this.answer = result.finally(end)) : result;
    } finally {
      if (this.answer === undefined) end();
    }
  }

  /** Not if it waits for the caller, however indirectly, or has had its time. */
  get canBeJoined(): boolean {
    if (this.answer === undefined || this.hasExpired) return false;
    const caller = current.getStore();
    if (caller === undefined) return true;
    const reached = new Set<Fill>([this]);
    for (const fill of reached) fill.#awaited.forEach((awaited) => reached.add(awaited));
    return !reached.has(caller);
  }

  /** Its answer or, if that has not come when it expires, that of `tryAgain`. */
  join(tryAgain: () => unknown): Promise<unknown> {
    const caller = current.getStore();
    if (caller !== undefined) caller.#awaited.add(this);
    return Promise.race([this.answer, this.#whenExpired().then(tryAgain)]);
  }

  #whenExpired(): Promise<void> {
    if (this.#expiry === undefined) {
      let timer!: NodeJS.Timeout;
      const waitMs = Math.min(this.#expiresAt - performance.now(), LONGEST_WAIT_MS);
      const due = new Promise((resolve) => (timer = setTimeout(resolve, waitMs).unref()));
      // A timer and the clock may disagree, as when a test fakes one of them.
      this.#expiry = { passed: due.then(() => void (this.#expiresAt = 0)), timer };
    }
    return this.#expiry.passed;
  }
}

/** Not at once, since switching costs more than a call that is not async. */
function switchOffSoon(): void {
  if (isSwitchOffQueued) return;
  isSwitchOffQueued = true;
  queueMicrotask(() => {
    isSwitchOffQueued = false;
    if (pendingCount === 0) current.disable();
  });
}
