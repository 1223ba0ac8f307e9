import { AsyncResource } from 'node:async_hooks';
import { type OutgoingHttpHeaders, STATUS_CODES } from 'node:http';
import { isNativeError } from 'node:util/types';
import type { FastifyError, FastifyReply } from 'fastify';
import { answeredTwice } from './errors.js';
import { type Failures, type Problem, problem } from './failures.js';
import { checkHead, removeBodyHeaders, removeHeader, repairHead } from './reply-head.js';
import { responseEnd } from './response-end.js';
import { catchWriteErrors, isCancellation, type Stream, streamOf, superviseStream } from './streams.js';
import { catchTrailerErrors } from './trailers.js';

const JSON_TYPE = 'application/json; charset=utf-8';
const INTERNAL_ERROR = problem(500, { message: STATUS_CODES[500] });
const BODY_TOO_LARGE = problem(413, { code: 'LIMIT_EXCEEDED', message: 'The body is too large.', field: 'body' });
const WRITER = Symbol('roastery.writer');

/** Sees to it that a request is answered once, and that whatever goes wrong with the answer fails only that request. */
export class ReplyWriter {
  readonly #reply: FastifyReply;
  readonly #failures: Failures;
  /** `reply.sent` stays false while an onSend hook or a stream is at work, and a second answer would follow. */
  #isAnswered = false;
  /** From here on, an error is the server's own, whatever status the reply or the error has. */
  #isWriting = false;
  #isStreaming = false;
  /** An error has cancelled the first answer, so the next is not one too many. */
  #isInterrupted = false;
  #hasHandledError = false;
  #isShared = false;
  #streams: Set<Stream> | undefined;
  #streamContext: AsyncResource | undefined;
  #failure: unknown;

  private constructor(reply: FastifyReply, failures: Failures) {
    this.#reply = reply;
    this.#failures = failures;
  }

  static of(reply: FastifyReply & { [WRITER]?: ReplyWriter }, failures: Failures): ReplyWriter {
    return (reply[WRITER] ??= new ReplyWriter(reply, failures));
  }

  get hasAnswer(): boolean {
    return this.#isAnswered || this.#reply.sent;
  }

  /** Whether the status and the body can still be chosen. */
  get canAnswer(): boolean {
    return !this.hasAnswer && !this.#reply.raw.headersSent;
  }

  /** The last error that was logged. */
  get failure(): unknown {
    return this.#failure;
  }

  /** Prepares the reply for the user's code, which may send by itself, and from callbacks where nobody catches. */
  share(): void {
    if (this.#isShared) return;
    this.#isShared = true;
    const reply = this.#reply;
    const { send } = reply;
    const log = (error: unknown): void => this.log(error);
    reply.send = (payload) => (this.#send(send, payload), reply);
    // Fastify's own `then` never settles if the client goes away first, so `return reply` would wait for ever.
    // oxlint-disable-next-line unicorn/no-thenable
    reply.then = (fulfilled) => {
      if (reply.sent) return fulfilled();
      void responseEnd(reply).then(() => {
        this.#isAnswered = true;
        fulfilled();
      });
    };
    reply.raw.on('error', log);
    catchTrailerErrors(reply, log);
  }

  /** To be called as soon as there is a result, since a stream can fail before it is sent. */
  supervise(result: unknown): void {
    const stream = streamOf(result);
    if (stream === undefined || this.#streams?.has(stream)) return;
    (this.#streams ??= new Set()).add(stream);
    this.#streamContext ??= new AsyncResource('roastery.stream');
    superviseStream(stream, this.#reply, (error) => {
      // Up to the first byte, Fastify hands the error to the error handler.
      if (this.#reply.raw.headersSent) this.log(error);
    });
  }

  /** Sends what a method returned, unless the method has answered by itself. */
  sendResult(result: unknown): void {
    if (result === undefined ? this.canAnswer : !this.hasAnswer) this.#send(this.#reply.send, result);
  }

  sendProblem({ status, body }: Problem): void {
    removeBodyHeaders(this.#reply);
    // The body is JSON already, so a serializer that the handler has set must not see it.
    this.#reply.serializer(null as never);
    this.#send(this.#reply.code(status).type(JSON_TYPE).send, body);
  }

  /** Answers an error that no `@ExceptionHandler` took. An answer that is on its way is left to finish. */
  fail(error: unknown): void {
    if (this.#isAnswered) this.log(error);
    else this.#answerError(error);
  }

  /** The last onSend hook. Fastify hands an error of `write` to the error handler only if it is thrown in a hook. */
  onSend(payload: unknown, write: () => void): void {
    const reply = this.#reply;
    this.#isWriting = true;
    this.supervise(payload);
    if (reply.raw.writableEnded || (this.#isStreaming && !this.#isInterrupted)) return this.log(answeredTwice());
    if (!reply.raw.headersSent) checkHead(reply, payload);
    if (streamOf(payload) === undefined) return write();
    this.#isStreaming = true;
    catchWriteErrors(reply, (error) => this.#abort(error));
    // A hook may call back from another request's async context, where the stream would find that request's beans.
    this.#streamContext!.runInAsyncScope(write);
  }

  /** The onError hook. From here on Fastify's error handlers answer, in place of whatever was on its way. */
  onError(): void {
    this.#isAnswered = true;
    this.#isInterrupted = true;
  }

  /** The error handler, for what Fastify or a hook threw. */
  handleError(error: FastifyError): void {
    if (this.#isStreaming && isCancellation(error, this.#reply)) return;
    if (error?.code === 'FST_ERR_CTP_BODY_TOO_LARGE') return this.sendProblem(BODY_TOO_LARGE);
    if (this.#isForApplication(error)) throw error;
    // A hook may fail every answer, and Fastify would in the end show its error to the client.
    if (this.#hasHandledError) return this.#abort(error);
    this.#hasHandledError = true;
    this.#answerError(error);
  }

  log(error: unknown): void {
    // One error can be heard in several places, such as a stream's listener and the error handler.
    if (error !== undefined && error === this.#failure) return;
    this.#failure = error;
    this.#failures.log(error, this.#reply);
  }

  #send(send: FastifyReply['send'], payload: unknown): void {
    this.#isAnswered = true;
    try {
      this.#isWriting ||= !(payload instanceof Error);
      this.supervise(payload);
      if (this.#reply.raw.writableEnded) this.log(payload instanceof Error ? payload : answeredTwice());
      else send.call(this.#reply, payload);
    } catch (error) {
      this.#abort(error);
    }
  }

  /** The client's own faults and time-outs go on to the application's error handler, as those of its other routes do. */
  #isForApplication(error: FastifyError): boolean {
    if (error?.code === 'FST_ERR_HANDLER_TIMEOUT') return true;
    const status = error?.statusCode ?? this.#reply.statusCode;
    return !this.#isWriting && status >= 400 && status < 500;
  }

  #answerError(error: unknown): void {
    if (this.#reply.sent || this.#reply.raw.headersSent) return this.#abort(error);
    const declared = this.#failures.problemOf(error);
    if (declared !== undefined) return this.sendProblem(declared);
    this.log(error);
    repairHead(this.#reply);
    this.sendProblem(INTERNAL_ERROR);
  }

  /** Ends the response without Fastify and its hooks: with a 500, or after the first byte by closing the connection. */
  #abort(error: unknown): void {
    const reply = this.#reply;
    const { raw } = reply;
    this.log(error);
    if (raw.writableEnded) return;
    // Without an error, HTTP/2 would tell the client that nothing had gone wrong.
    if (raw.headersSent) return void raw.destroy(isNativeError(error) ? error : new Error('The reply failed.'));
    removeBodyHeaders(reply);
    repairHead(reply);
    try {
      this.#writeInternalError();
    } catch {
      // HTTP/2 refuses more headers than can be checked beforehand.
      for (const name in reply.getHeaders()) removeHeader(reply, name);
      this.#writeInternalError();
    }
  }

  #writeInternalError(): void {
    const { status, body } = INTERNAL_ERROR;
    const headers = this.#reply.type(JSON_TYPE).header('content-length', body.length).getHeaders();
    this.#reply.raw.writeHead(status, headers as OutgoingHttpHeaders).end(body);
  }
}
