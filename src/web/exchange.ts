import type { FastifyReply, FastifyRequest } from 'fastify';
import { THE_REPLY } from './arguments.js';
import type { WebBean } from './beans.js';
import type { ExceptionHandlers } from './exception-handlers.js';
import { type Failures, problem } from './failures.js';
import type { HandlerInterceptor, HandlerMethod } from './interceptors.js';
import { removeBodyHeaders } from './reply-head.js';
import { ReplyWriter } from './reply-writer.js';
import type { Route } from './routes.js';

/** All that is worked out at start for the requests of one route. */
export interface Endpoint {
  readonly route: Route;
  readonly handler: HandlerMethod;
  readonly interceptors: readonly WebBean[];
  /** The controller's own first, then those of the advice beans. */
  readonly exceptionHandlers: readonly ExceptionHandlers[];
  readonly failures: Failures;
}

/** One request on its way through interceptors, handler and exception handlers. */
export class Exchange {
  readonly #endpoint: Endpoint;
  readonly #request: FastifyRequest;
  readonly #reply: FastifyReply;
  readonly #writer: ReplyWriter;
  /** The interceptors that let the request pass, the last first. */
  readonly #passed: HandlerInterceptor[] = [];

  constructor(endpoint: Endpoint, request: FastifyRequest, reply: FastifyReply) {
    this.#endpoint = endpoint;
    this.#request = request;
    this.#reply = reply;
    this.#writer = ReplyWriter.of(reply, endpoint.failures);
  }

  /** It never rejects. With nothing to wait for, it has answered by the time that it returns. */
  async run(): Promise<void> {
    const { route, interceptors } = this.#endpoint;
    let failure: unknown;
    try {
      if (interceptors.length === 0 || (await this.#preHandle())) {
        const args = route.args.map((argument) => argument(this.#request, this.#reply));
        const controller = route.bean.ready ?? (await route.bean.load());
        if (route.args.includes(THE_REPLY)) this.#writer.share();
        if (route.status !== undefined) this.#reply.code(route.status);
        let result = controller[route.method.method]!(...args);
        if (isThenable(result)) result = await result;
        this.#writer.supervise(result);
        if (interceptors.length > 0) await this.#postHandle(result);
        this.#writer.sendResult(result);
      }
    } catch (error) {
      failure = error;
      await this.#recover(error);
    }
    if (this.#passed.length > 0) await this.#complete(failure ?? this.#writer.failure);
  }

  async #preHandle(): Promise<boolean> {
    this.#writer.share();
    for (const bean of this.#endpoint.interceptors) {
      const interceptor: HandlerInterceptor = bean.ready ?? (await bean.load());
      const verdict = await interceptor.preHandle?.(this.#request, this.#reply, this.#endpoint.handler);
      if (this.#writer.hasAnswer) return false;
      if (verdict === false) {
        this.#writer.sendProblem(problem(this.#reply.statusCode === 200 ? 403 : this.#reply.statusCode));
        return false;
      }
      this.#passed.unshift(interceptor);
    }
    return true;
  }

  async #postHandle(result: unknown): Promise<void> {
    for (const interceptor of this.#passed) {
      await interceptor.postHandle?.(this.#request, this.#reply, this.#endpoint.handler, result);
    }
  }

  async #complete(failure: unknown): Promise<void> {
    for (const interceptor of this.#passed) {
      try {
        await interceptor.afterCompletion?.(this.#request, this.#reply, this.#endpoint.handler, failure);
      } catch (error) {
        this.#writer.log(error);
      }
    }
  }

  async #recover(error: unknown): Promise<void> {
    const writer = this.#writer;
    if (!writer.canAnswer) return writer.fail(error);
    try {
      const { exceptionHandlers } = this.#endpoint;
      const handler = exceptionHandlers.map((handlers) => handlers.find(error)).find((found) => found !== undefined);
      if (handler === undefined) return writer.fail(error);
      const bean = handler.bean.ready ?? (await handler.bean.load());
      const args = handler.args.map((argument) => (argument ? argument(this.#request, this.#reply) : error));
      writer.share();
      removeBodyHeaders(this.#reply.code(handler.status));
      const result = await bean[handler.method]!(...args);
      writer.supervise(result);
      writer.sendResult(result);
    } catch (secondError) {
      writer.fail(secondError);
    }
  }
}

function isThenable(value: unknown): value is PromiseLike<unknown> {
  return typeof (value as Partial<PromiseLike<unknown>> | null | undefined)?.then === 'function';
}
