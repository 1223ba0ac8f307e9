import { createHook, executionAsyncResource } from 'node:async_hooks';
import { COORDINATOR_SEAT, type Seat, type Watch } from '../protocol.js';

const OWNER = Symbol('seat');
type Resource = { [OWNER]?: Seat };

/**
 * Keeps the seat whose code is running in memory that the coordinator shares. That can still be read when the thread
 * is stuck in a loop or has run out of heap, and tells which tenant is to blame.
 */
export class Activity {
  readonly #running: Int32Array;
  #isFollowing = false;

  constructor(watch: Watch | undefined) {
    this.#running = watch?.running ?? new Int32Array(1);
    if (watch !== undefined && watch.callbacksForMs > 0) this.#followCallbacks(watch.callbacksForMs);
  }

  run<T>(seat: Seat, work: () => T): T {
    this.#running[0] = seat;
    try {
      return work();
    } finally {
      this.#running[0] = COORDINATOR_SEAT;
    }
  }

  /** Node reports an unhandled rejection with that promise as the current resource, but calls no hook for it. */
  noteUnhandledRejection(): void {
    if (this.#isFollowing) this.#running[0] = ownerOfCallback();
  }

  /** A timer, promise or socket belongs to the tenant that made it. The hooks slow every promise, so they do not stay. */
  #followCallbacks(durationMs: number): void {
    const running = this.#running;
    const outer: Seat[] = [];
    const hook = createHook({
      init(_id, _type, _trigger, resource: Resource) {
        resource[OWNER] = running[0];
      },
      before() {
        outer.push(running[0]!);
        running[0] = ownerOfCallback();
      },
      after() {
        running[0] = outer.pop() ?? COORDINATOR_SEAT;
      },
    }).enable();
    this.#isFollowing = true;
    setTimeout(() => {
      hook.disable();
      this.#isFollowing = false;
    }, durationMs).unref();
  }
}

function ownerOfCallback(): Seat {
  return (executionAsyncResource() as Resource)[OWNER] ?? COORDINATOR_SEAT;
}
