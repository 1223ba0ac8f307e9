import { validateHeaderName, validateHeaderValue } from 'node:http';
import type { FastifyReply } from 'fastify';
import { notAFinalStatus } from './errors.js';
import { isResponse } from './streams.js';

/** They describe the body that was meant to be sent, and a client would misread another body by them. */
const BODY_HEADERS = [
  'content-type',
  'content-length',
  'content-encoding',
  'content-disposition',
  'transfer-encoding',
  'trailer',
];

/** Throws what Node would throw for this header. */
export function checkHeader(name: string, value: unknown): void {
  validateHeaderName(name);
  if (Array.isArray(value)) for (const item of value) validateHeaderValue(name, item);
  else validateHeaderValue(name, value as string);
}

/** Throws if the status or a header cannot be sent. Node finds that out only after it has half changed the response. */
export function checkHead(reply: FastifyReply, payload: unknown): void {
  const status = isResponse(payload) ? payload.status : reply.statusCode;
  // After a status below 200 the client goes on waiting for the real one.
  if (!(status >= 200 && status <= 999)) throw notAFinalStatus(status);
  const headers = reply.getHeaders();
  for (const name in headers) checkHeader(name, headers[name]);
  if (isResponse(payload)) for (const [name, value] of payload.headers) checkHeader(name, value);
}

export function removeBodyHeaders(reply: FastifyReply): void {
  // Node no longer frames a body by a header that was removed, even if it had never been set.
  for (const name of BODY_HEADERS) if (reply.hasHeader(name)) removeHeader(reply, name);
}

/** Removes what would make the next answer fail too. Other headers stay, such as cookies and those of CORS. */
export function repairHead(reply: FastifyReply): void {
  // HTTP/2 has no status text, and Node warns of its use there.
  if (reply.request.raw.httpVersionMajor < 2) reply.raw.statusMessage = '';
  for (const [name, value] of Object.entries(reply.getHeaders())) {
    try {
      checkHeader(name, value);
    } catch {
      removeHeader(reply, name);
    }
  }
}

/** Early versions of Fastify 5 leave it on the raw response, to which a stream's headers have been copied. */
export function removeHeader(reply: FastifyReply, name: string): void {
  reply.removeHeader(name);
  if (!reply.raw.headersSent) reply.raw.removeHeader(name);
}
