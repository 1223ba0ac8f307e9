import { performance } from 'node:perf_hooks';
import { callTimedOut, resultNotCloneable } from '../../errors/hosting.js';
import { fromErrorRecord } from '../../errors/record.js';
import type { Reply, Request, Seat } from '../protocol.js';
import type { Call } from './call.js';
import { fromParcel } from './parcel.js';

/** A full batch leaves at once, so that the other side works while this one goes on calling. */
const BATCH_SIZE = 128;

export interface SenderOptions {
  readonly run: (requests: Request[]) => Promise<Reply[]>;
  readonly timeoutMs: number;
  readonly onTimeout?: () => void;
}

interface PendingCall {
  readonly call: Call;
  readonly seat: Seat;
  readonly deadline: number;
}

/**
 * The calling half of a connection. A call on a quiet line leaves at once; those made while a message is on its way
 * leave together. Every call is settled exactly once: by its reply, its deadline or `rejectAll`.
 */
export class CallSender {
  readonly #options: SenderOptions;
  /** Oldest first. All have the same time to live, so one timer serves them all. */
  readonly #pending = new Map<number, PendingCall>();
  #batch: Request[] = [];
  #lastId = 0;
  #messagesUnderWay = 0;
  #timer: NodeJS.Timeout | undefined;

  constructor(options: SenderOptions) {
    this.#options = options;
  }

  get pendingCalls(): number {
    return this.#pending.size;
  }

  send(seat: Seat, call: Call): void {
    const { timeoutMs } = this.#options;
    const isQuiet = this.#messagesUnderWay === 0 && this.#batch.length === 0;
    const id = ++this.#lastId;
    this.#pending.set(id, { call, seat, deadline: performance.now() + timeoutMs });
    if (this.#timer === undefined) this.#timer = this.#expireIn(timeoutMs);
    const waiting = this.#batch.push([id, seat, call.bean, call.method, call.args]);
    if (isQuiet || waiting === BATCH_SIZE) this.#flush();
    else if (waiting === 1) setImmediate(() => this.#flush());
  }

  settle(replies: readonly Reply[]): void {
    for (const [id, parcel, hasFailed] of replies) {
      const call = this.#take(id);
      if (call === undefined) continue;
      try {
        if (hasFailed) call.reject(fromErrorRecord(fromParcel(parcel)));
        else call.resolve(fromParcel(parcel));
      } catch (error) {
        call.reject(resultNotCloneable(call, error));
      }
    }
  }

  /** Gives up on the calls to one seat, or to all. */
  rejectAll(error: Error, onlySeat?: Seat): void {
    for (const [id, { seat }] of this.#pending) {
      if (onlySeat === undefined || seat === onlySeat) this.#take(id)?.reject(error);
    }
    this.#batch = this.#batch.filter(([id]) => this.#pending.has(id));
  }

  #flush(): void {
    const requests = this.#batch;
    if (requests.length === 0) return;
    this.#batch = [];
    this.#messagesUnderWay++;
    this.#options.run(requests).then(
      (replies) => {
        this.#messagesUnderWay--;
        this.settle(replies);
      },
      (error: unknown) => {
        this.#messagesUnderWay--;
        for (const [id] of requests) this.#take(id)?.reject(error);
      },
    );
  }

  #take(id: number): Call | undefined {
    const pending = this.#pending.get(id);
    this.#pending.delete(id);
    return pending?.call;
  }

  #expireIn(milliseconds: number): NodeJS.Timeout {
    return setTimeout(() => this.#expire(), milliseconds).unref();
  }

  #expire(): void {
    const now = performance.now();
    this.#timer = undefined;
    for (const [id, { call, deadline }] of this.#pending) {
      if (deadline > now) {
        this.#timer = this.#expireIn(deadline - now);
        return;
      }
      this.#pending.delete(id);
      call.reject(callTimedOut(call, this.#options.timeoutMs));
      this.#options.onTimeout?.();
    }
  }
}
