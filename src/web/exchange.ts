import type { FastifyReply, FastifyRequest } from 'fastify';
import { THE_REPLY } from './arguments.js';
import type { WebBean } from './beans.js';
import type { ExceptionHandlers } from './exception-handlers.js';
import { type Failures, sendProblem } from './failures.js';
import type { HandlerInterceptor, HandlerMethod } from './interceptors.js';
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
  /** The interceptors that let the request pass, the last first. */
  readonly #passed: HandlerInterceptor[] = [];
  #isWatching = false;
  #isAnswered = false;

  constructor(endpoint: Endpoint, request: FastifyRequest, reply: FastifyReply) {
    this.#endpoint = endpoint;
    this.#request = request;
    this.#reply = reply;
  }

  /** It never rejects. With nothing to wait for, it has answered by the time that it returns. */
  async run(): Promise<void> {
    const { route, interceptors } = this.#endpoint;
    let failure: unknown;
    try {
      if (interceptors.length === 0 || (await this.#preHandle())) {
        const args = route.args.map((argument) => argument(this.#request, this.#reply));
        const controller = route.bean.ready ?? (await route.bean.load());
        if (route.args.includes(THE_REPLY)) this.#watchReply();
        if (route.status !== undefined) this.#reply.code(route.status);
        let result = controller[route.method.method]!(...args);
        if (isThenable(result)) result = await result;
        if (interceptors.length > 0) await this.#postHandle(result);
        this.#send(result);
      }
    } catch (error) {
      failure = error;
      await this.#recover(error);
    }
    if (this.#passed.length > 0) await this.#complete(failure);
  }

  async #preHandle(): Promise<boolean> {
    this.#watchReply();
    for (const bean of this.#endpoint.interceptors) {
      const interceptor: HandlerInterceptor = bean.ready ?? (await bean.load());
      const verdict = await interceptor.preHandle?.(this.#request, this.#reply, this.#endpoint.handler);
      if (verdict === false || this.#hasAnswer) {
        if (!this.#hasAnswer)
          sendProblem(this.#reply, this.#reply.statusCode === 200 ? 403 : this.#reply.statusCode, {});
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
        this.#endpoint.failures.log(error, this.#reply);
      }
    }
  }

  async #recover(error: unknown): Promise<void> {
    const { exceptionHandlers, failures } = this.#endpoint;
    if (this.#hasAnswer) return failures.log(error, this.#reply);
    try {
      const handler = exceptionHandlers.map((handlers) => handlers.find(error)).find((found) => found !== undefined);
      if (handler === undefined) return failures.answer(error, this.#reply);
      const bean = handler.bean.ready ?? (await handler.bean.load());
      const args = handler.args.map((argument) => (argument ? argument(this.#request, this.#reply) : error));
      this.#watchReply();
      this.#reply.code(handler.status).removeHeader('content-type');
      this.#send(await bean[handler.method]!(...args));
    } catch (secondError) {
      if (this.#hasAnswer) failures.log(secondError, this.#reply);
      else failures.answer(secondError, this.#reply);
    }
  }

  get #hasAnswer(): boolean {
    return this.#isAnswered || this.#reply.sent;
  }

  #send(result: unknown): void {
    if (this.#hasAnswer) return;
    this.#reply.send(result);
    this.#isAnswered = true;
  }

  /** `reply.sent` stays false while an onSend hook or a stream is at work, and a second answer would follow. */
  #watchReply(): void {
    if (this.#isWatching) return;
    this.#isWatching = true;
    const send = this.#reply.send.bind(this.#reply);
    this.#reply.send = (payload) => {
      const reply = send(payload);
      this.#isAnswered = true;
      return reply;
    };
  }
}

function isThenable(value: unknown): value is PromiseLike<unknown> {
  return typeof (value as Partial<PromiseLike<unknown>> | null | undefined)?.then === 'function';
}
