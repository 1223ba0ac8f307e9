import { resultNotCloneable } from '../../errors/hosting.js';
import { toErrorRecord } from '../../errors/record.js';
import type { Reply, Request, Seat } from '../protocol.js';
import { detach } from './detach.js';
import type { Wire } from './wire.js';

export interface AnswererOptions {
  readonly invoke: (seat: Seat, bean: string, method: string, args: unknown[]) => unknown;
  readonly settle: (replies: Reply[]) => unknown;
  readonly clone: Wire['clone'];
}

/** The answering half of a connection. A slow call never holds back the replies of those that came with it. */
export class CallAnswerer {
  readonly #options: AnswererOptions;
  #lateReplies: Reply[] = [];

  constructor(options: AnswererOptions) {
    this.#options = options;
  }

  run(requests: readonly Request[]): Reply[] | Promise<Reply[]> {
    const isAlone = requests.length === 1;
    const replies: Reply[] = [];
    const unfinished: [Request, PromiseLike<unknown>][] = [];
    for (const request of requests) {
      const [id, seat, bean, method, args] = request;
      try {
        const result = this.#options.invoke(seat, bean, method, args);
        if (isThenable(result)) unfinished.push([request, result]);
        else replies.push(isAlone ? [id, result] : this.#detachedReply(request, result));
      } catch (error) {
        replies.push(failureReply(request, error));
      }
    }
    return unfinished.length === 0 ? replies : this.#awaitBriefly(unfinished, replies, isAlone);
  }

  /** Most async methods wait for no I/O, and then their replies need no message of their own. */
  #awaitBriefly(unfinished: [Request, PromiseLike<unknown>][], replies: Reply[], isAlone: boolean): Promise<Reply[]> {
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
          (value) => add(isAlone && !hasLeft ? [request[0], value] : this.#detachedReply(request, value)),
          (error: unknown) => add(failureReply(request, error)),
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

  #detachedReply(request: Request, value: unknown): Reply {
    const [id, , bean, method] = request;
    try {
      return [id, detach(value, this.#options.clone)];
    } catch (error) {
      return failureReply(request, resultNotCloneable({ bean, method }, error));
    }
  }
}

function failureReply([id]: Request, error: unknown): Reply {
  return [id, undefined, toErrorRecord(error)];
}

function isThenable(value: unknown): value is PromiseLike<unknown> {
  return typeof value === 'object' && value !== null && typeof (value as PromiseLike<unknown>).then === 'function';
}
