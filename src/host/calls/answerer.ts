import { resultNotCloneable } from '../../errors/hosting.js';
import { toErrorRecord } from '../../errors/record.js';
import type { IsolateKind, Reply, Request, Seat } from '../protocol.js';
import { fromParcel, toParcel } from './parcel.js';

export interface AnswererOptions {
  readonly invoke: (seat: Seat, bean: string, method: string, args: unknown[]) => unknown;
  readonly settle: (replies: Reply[]) => unknown;
  readonly kind: IsolateKind;
}

/** The answering half of a connection. A slow call never holds back the replies of those that came with it. */
export class CallAnswerer {
  readonly #options: AnswererOptions;
  #lateReplies: Reply[] = [];

  constructor(options: AnswererOptions) {
    this.#options = options;
  }

  run(requests: readonly Request[]): Reply[] | Promise<Reply[]> {
    const replies: Reply[] = [];
    const unfinished: [Request, PromiseLike<unknown>][] = [];
    for (const request of requests) {
      const [, seat, bean, method, args] = request;
      try {
        const result = this.#options.invoke(seat, bean, method, fromParcel(args));
        if (isThenable(result)) unfinished.push([request, result]);
        else replies.push(this.#reply(request, result));
      } catch (error) {
        replies.push(this.#reply(request, toErrorRecord(error), true));
      }
    }
    return unfinished.length === 0 ? replies : this.#awaitBriefly(unfinished, replies);
  }

  /** Most async methods wait for no I/O, and then their replies need no message of their own. */
  #awaitBriefly(unfinished: [Request, PromiseLike<unknown>][], replies: Reply[]): Promise<Reply[]> {
    return new Promise((resolve) => {
      const expected = replies.length + unfinished.length;
      let hasLeft = false;
      const leave = (): void => {
        hasLeft = true;
        resolve(replies);
      };
      const add = (reply: Reply): void => {
        if (hasLeft) this.#sendLate(reply);
        else if (replies.push(reply) === expected) leave();
      };
      for (const [request, result] of unfinished) {
        Promise.resolve(result).then(
          (value) => add(this.#reply(request, value)),
          (error: unknown) => add(this.#reply(request, toErrorRecord(error), true)),
        );
      }
      // A tick that is asked for in a microtask comes after all of them.
      void Promise.resolve().then(() => hasLeft || process.nextTick(leave));
    });
  }

  #sendLate(reply: Reply): void {
    if (this.#lateReplies.push(reply) > 1) return;
    setImmediate(() => {
      this.#options.settle(this.#lateReplies);
      this.#lateReplies = [];
    });
  }

  #reply([id, , bean, method]: Request, value: unknown, hasFailed = false): Reply {
    const { kind } = this.#options;
    try {
      return hasFailed ? [id, toParcel(value, kind), true] : [id, toParcel(value, kind)];
    } catch (error) {
      return [id, toParcel(toErrorRecord(resultNotCloneable({ bean, method }, error)), kind), true];
    }
  }
}

function isThenable(value: unknown): value is PromiseLike<unknown> {
  return typeof value === 'object' && value !== null && typeof (value as PromiseLike<unknown>).then === 'function';
}
