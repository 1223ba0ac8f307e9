// Node answers some failures before Fastify has a request. These answers, too, have the documented form.
import { type Server, STATUS_CODES } from 'node:http';
import type { Duplex } from 'node:stream';
import { noSuchPath, Refusal } from './http-errors.js';

export const PROTECTIVE_HEADERS = {
  'cache-control': 'no-store',
  'content-security-policy': "default-src 'none'; frame-ancestors 'none'",
  'cross-origin-resource-policy': 'same-origin',
  'x-content-type-options': 'nosniff',
};

export function answerClientError({ code }: { code?: string }, socket: Duplex): void {
  if (code === 'ERR_HTTP_REQUEST_TIMEOUT') {
    refuse(socket, new Refusal(408, 'TIMEOUT', 'The request did not arrive whole within `requestTimeoutMs`.'));
  } else if (code === 'HPE_HEADER_OVERFLOW') {
    refuse(socket, new Refusal(431, 'LIMIT_EXCEEDED', 'The path and the headers are too long.'));
  } else refuse(socket, new Refusal(400, 'BAD_REQUEST', 'The request is not valid HTTP/1.1.'));
}

export function answerUnroutedRequests(server: Server): void {
  server.on('connect', (_request, socket) => refuse(socket, noSuchPath()));
  server.on('checkExpectation', ({ socket }) => {
    refuse(socket, new Refusal(417, 'BAD_REQUEST', 'The Expect header can only be 100-continue.'));
  });
}

function refuse(socket: Duplex, { statusCode, code, message }: Refusal): void {
  const body = JSON.stringify({ error: { code, message } });
  const headers = {
    ...PROTECTIVE_HEADERS,
    'content-type': 'application/json; charset=utf-8',
    'content-length': Buffer.byteLength(body),
    connection: 'close',
  };
  const lines = Object.entries(headers).map(([name, value]) => `${name}: ${value}\r\n`);
  // Node takes its own listener off the socket of a CONNECT.
  socket.on('error', () => {});
  if (socket.writable)
    socket.write(`HTTP/1.1 ${statusCode} ${STATUS_CODES[statusCode]}\r\n${lines.join('')}\r\n${body}`);
  socket.destroy();
}
