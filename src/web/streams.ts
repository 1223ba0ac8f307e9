import { finished, type Readable } from 'node:stream';
import type { FastifyReply } from 'fastify';
import { hasEnded, responseEnd } from './response-end.js';

export type Stream = Readable | ReadableStream;

/** By its tag, as Fastify tells it, so that the `Response` of another copy of undici counts too. */
export function isResponse(payload: unknown): payload is Response {
  return (payload as Record<symbol, unknown> | null | undefined)?.[Symbol.toStringTag] === 'Response';
}

/** The stream that Fastify would read for this payload, if any. */
export function streamOf(payload: unknown): Stream | undefined {
  if (typeof payload !== 'object' || payload === null) return undefined;
  if (isResponse(payload)) return payload.body ?? undefined;
  const { pipe, getReader } = payload as Partial<Readable & ReadableStream>;
  return typeof pipe === 'function' || typeof getReader === 'function' ? (payload as Stream) : undefined;
}

/**
 * Hears a stream's error, which would end the process if it came before Fastify reads the stream.
 * The stream is closed with the response, since it may never be read.
 */
export function superviseStream(stream: Stream, reply: FastifyReply, onError: (error: Error) => void): void {
  // A method may return the raw response, as `end()` and `pipe()` do, and closing that would cut it short.
  if (Object.is(stream, reply.raw)) return;
  if ('pipe' in stream || stream instanceof ReadableStream) {
    finished(stream as Readable, { writable: false }, (error) => {
      if (error && !isCancellation(error, reply)) onError(error);
    });
  }
  responseEnd(reply)
    .then(() => close(stream))
    .catch(onError);
}

/** A stream that was closed because nobody reads it any more has not failed. */
export function isCancellation(error: { code?: string | undefined } | undefined, reply: FastifyReply): boolean {
  return hasEnded(reply) && (error?.code === 'ERR_STREAM_PREMATURE_CLOSE' || error?.code === 'ABORT_ERR');
}

async function close(stream: Stream): Promise<void> {
  if ('pipe' in stream) {
    if (!stream.readableEnded) stream.destroy?.();
  } else if (!stream.locked) await stream.cancel();
}

/** Fastify writes a stream's chunks from callbacks, where an error, as for a chunk that is no text, ends the process. */
export function catchWriteErrors({ raw }: FastifyReply, onError: (error: unknown) => void): void {
  // A client would otherwise wait for the rest of a stream that is shorter than its Content-Length.
  raw.strictContentLength = true;
  const guard = <T>(method: (...args: never[]) => T, otherwise: T) => {
    return (...args: unknown[]): T => {
      try {
        return Reflect.apply(method, raw, args);
      } catch (error) {
        // Node has counted the chunk that it refused, and would refuse the 500 for its length.
        raw.strictContentLength = false;
        onError(error);
        return otherwise;
      }
    };
  };
  raw.write = guard(raw.write, false);
  raw.end = guard(raw.end, raw);
}
