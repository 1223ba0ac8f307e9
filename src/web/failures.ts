import { STATUS_CODES } from 'node:http';
import type { FastifyError, FastifyReply } from 'fastify';
import type { ApplicationContext } from 'roastery';
import { classesOf } from './exception-handlers.js';
import { ResponseStatusError } from './response-status-error.js';
import { isStatus, type Vocabulary } from './vocabulary.js';

/** Answers the errors that no `@ExceptionHandler` took. Only one that was meant for the client is shown to it. */
export class Failures {
  readonly #context: ApplicationContext;
  readonly #vocabulary: Vocabulary;

  constructor(context: ApplicationContext, vocabulary: Vocabulary) {
    this.#context = context;
    this.#vocabulary = vocabulary;
  }

  answer(error: unknown, reply: FastifyReply): void {
    const status = this.#declaredStatus(error);
    if (isStatus(status) && error instanceof Error) {
      const field = error instanceof ResponseStatusError ? error.field : undefined;
      return sendProblem(reply, status, { message: error.message, field });
    }
    this.log(error, reply);
    sendProblem(reply, 500, { message: STATUS_CODES[500] });
  }

  /** For what Fastify or a hook threw, before or after the handler. */
  answerFastify(error: FastifyError, reply: FastifyReply): void {
    if (error.code === 'FST_ERR_CTP_BODY_TOO_LARGE') {
      return sendProblem(reply, 413, { code: 'LIMIT_EXCEEDED', message: 'The body is too large.', field: 'body' });
    }
    const status = error.statusCode ?? reply.statusCode;
    // The client's own faults go on to the application's error handler, as those of its other routes do.
    if (status >= 400 && status < 500) throw error;
    this.answer(error, reply);
  }

  log(error: unknown, { request }: FastifyReply): void {
    // The route stands for the URL, whose query may hold secrets.
    const route = `${request.method} ${request.routeOptions.url}`;
    this.#context.logger.error({ err: error, route, requestId: request.id }, `The request ${route} failed.`);
  }

  #declaredStatus(error: unknown): unknown {
    if (error instanceof ResponseStatusError) return error.status;
    // `expose` is how http-errors and @fastify/sensible say that an error is for the client.
    const { expose, statusCode } = Object(error) as { expose?: unknown; statusCode?: unknown };
    if (expose === true) return statusCode;
    for (const type of classesOf(error)) {
      const declaration = this.#context.types.declarationOf(type);
      if (declaration !== undefined) return this.#vocabulary.findOnType(declaration.type, 'ResponseStatus')?.args[0];
    }
    return undefined;
  }
}

export function sendProblem(reply: FastifyReply, status: number, details: object): void {
  const body = { statusCode: status, error: STATUS_CODES[status], ...details };
  reply.code(status).type('application/json; charset=utf-8').send(JSON.stringify(body));
}
