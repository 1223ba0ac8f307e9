import { STATUS_CODES } from 'node:http';
import type { FastifyReply } from 'fastify';
import type { ApplicationContext } from 'roastery';
import { classesOf } from './exception-handlers.js';
import { ResponseStatusError } from './response-status-error.js';
import { isStatus, type Vocabulary } from './vocabulary.js';

/** An error as its client sees it. */
export interface Problem {
  readonly status: number;
  readonly body: string;
}

export function problem(status: number, details?: object): Problem {
  return { status, body: JSON.stringify({ statusCode: status, error: STATUS_CODES[status], ...details }) };
}

/** Tells the errors that are meant for the client from those that are only for the log. No method throws. */
export class Failures {
  readonly #context: ApplicationContext;
  readonly #vocabulary: Vocabulary;

  constructor(context: ApplicationContext, vocabulary: Vocabulary) {
    this.#context = context;
    this.#vocabulary = vocabulary;
  }

  /** Undefined unless the error declares a status. */
  problemOf(error: unknown): Problem | undefined {
    try {
      const status = this.#declaredStatus(error);
      if (!isStatus(status) || !(error instanceof Error)) return undefined;
      const field = error instanceof ResponseStatusError ? error.field : undefined;
      return problem(status, { message: error.message, field });
    } catch {
      // Anything can be thrown, also a value that throws when it is read. It then counts as unexpected.
      return undefined;
    }
  }

  log(error: unknown, { request }: FastifyReply): void {
    // The route stands for the URL, whose query may hold secrets.
    const route = `${request.method} ${request.routeOptions.url}`;
    const message = `The request ${route} failed.`;
    try {
      this.#context.logger.error({ err: error, route, requestId: request.id }, message);
    } catch {
      process.emitWarning(`${message} The logger failed too, when it was given the error.`);
    }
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
