import type { FastifyReply } from 'fastify';
import { checkHeader } from './reply-head.js';

type Trailer = (
  reply: FastifyReply,
  payload: string | Buffer | null,
  done: (error: Error | null, value?: string) => void,
) => Promise<string> | void;

/** Fastify leaves out a trailer whose function rejects. One that throws, or cannot be sent, would end the process. */
export function catchTrailerErrors(reply: FastifyReply, onError: (error: unknown) => void): void {
  const addTrailer = reply.trailer;
  reply.trailer = (name, trailer: Trailer) => {
    checkHeader(name, '');
    const guarded: Trailer = async (_, payload) => {
      try {
        const value = await new Promise<string>((resolve, reject) => {
          trailer(reply, payload, (error, text) => (error ? reject(error) : resolve(text!)))?.then?.(resolve, reject);
        });
        checkHeader(name, value);
        return value;
      } catch (error) {
        onError(error);
        throw new Error(`The trailer '${name}' is left out.`, { cause: error });
      }
    };
    return addTrailer.call(reply, name, guarded);
  };
}
