import { maxHeaderSize } from 'node:http';
import type { Socket } from 'node:net';
import type { FastifyInstance, FastifyReply, FastifyServerOptions, fastify as Fastify } from 'fastify';
import { MAX_NESTING } from '../../errors/limits.js';
import type { Logger } from '../../model/sources.js';
import { Guards } from './guards.js';
import { describeError, type ErrorAnswer, noSuchPath, Refusal } from './http-errors.js';
import { answerClientError, answerUnroutedRequests, PROTECTIVE_HEADERS } from './raw-failures.js';
import { addRoutes, PROBE_PATHS, type Service } from './routes.js';

const MAX_BODY_BYTES = 1024 * 1024;
const LONGEST_PATH_PART = 512;
const TIMEOUT_CHECK_MS = 1000;

export function createServer(fastify: typeof Fastify, service: Service, logger: Logger): FastifyInstance {
  const { requestTimeoutMs, maxConnections } = service.config;
  const app = fastify({
    bodyLimit: MAX_BODY_BYTES,
    requestTimeout: requestTimeoutMs,
    // Node enforces the limit only if the one for headers is no longer, and only as often as it looks.
    http: { requestTimeout: requestTimeoutMs, connectionsCheckingInterval: TIMEOUT_CHECK_MS, requireHostHeader: false },
    clientErrorHandler: answerClientError,
    frameworkErrors: (error, _request, reply) =>
      void answerFailure(reply.headers(PROTECTIVE_HEADERS), describeError(error)),
    ...withoutLimitOnPathParts(fastify),
    // A request that was on its way when the signal came is still served, and its connection then closed.
    return503OnClosing: false,
    ajv: { customOptions: { coerceTypes: false, removeAdditional: false, useDefaults: false } },
  });
  app.server.maxConnections = maxConnections;
  // A page can send plain text to any address without asking first; JSON it cannot.
  app.removeContentTypeParser('text/plain');

  dropSilentConnectionsOnClose(app);
  answerUnroutedRequests(app.server);
  addGuards(app, service);
  addErrorAnswers(app, logger);
  addRoutes(app, service);
  return app;
}

/** The limit is a guard of ours, since only later versions of Fastify answer 414. Before 5.5 the option lay at the top. */
function withoutLimitOnPathParts(
  fastify: typeof Fastify,
): Pick<FastifyServerOptions, 'maxParamLength' | 'routerOptions'> {
  const routerOptions = { maxParamLength: maxHeaderSize };
  return /^5\.[0-4]\./.test(fastify().version) ? routerOptions : { routerOptions };
}

/** Node closes the connections that are between requests, but waits for one that has never sent any. */
function dropSilentConnectionsOnClose(app: FastifyInstance): void {
  const sockets = new Set<Socket>();
  app.server.on('connection', (socket) => sockets.add(socket.once('close', () => sockets.delete(socket))));
  app.addHook('preClose', async () => {
    for (const socket of sockets) if (socket.bytesRead === 0) socket.destroy();
  });
}

function addGuards(app: FastifyInstance, service: Service): void {
  const guards = new Guards(service.config);
  app.addHook('onRequest', async ({ headers, routeOptions, raw, params, is404 }, reply) => {
    reply.headers(PROTECTIVE_HEADERS);
    if (!is404 && Object.values(params as Record<string, string>).some(({ length }) => length > LONGEST_PATH_PART))
      throw new Refusal(414, 'LIMIT_EXCEEDED', `A part of the path is longer than ${LONGEST_PATH_PART} characters.`);
    // Node would refuse it with an empty body.
    if (headers.host === undefined && raw.httpVersion === '1.1')
      throw new Refusal(400, 'BAD_REQUEST', 'The Host header is missing.');
    guards.checkNotFromPage(headers);
    if (PROBE_PATHS.has(routeOptions.url)) return;
    guards.checkHost(headers);
    guards.checkToken(headers);
  });
  app.addHook('preValidation', async ({ body }) => checkNesting(body, 0));
  app.addHook('onSend', async (_request, reply) => {
    // A connection that is kept alive would hold up the end of the drain.
    if (service.isDraining()) reply.header('connection', 'close');
  });
}

function addErrorAnswers(app: FastifyInstance, logger: Logger): void {
  app.setNotFoundHandler(() => {
    throw noSuchPath();
  });
  app.setErrorHandler((thrown, request, reply) => {
    const answer = describeError(thrown);
    if (answer.status >= 500 && !PROBE_PATHS.has(request.routeOptions.url)) {
      const { id: tenant, bean, method } = request.params as Record<string, string>;
      logger.error({ err: thrown, tenant, bean, method }, 'A request failed');
    }
    return answerFailure(reply, answer);
  });
}

function answerFailure(reply: FastifyReply, { status, error }: ErrorAnswer): FastifyReply {
  if (status === 401) reply.header('www-authenticate', 'Bearer');
  return reply.code(status).send({ error });
}

function checkNesting(value: unknown, depth: number): void {
  if (typeof value !== 'object' || value === null) return;
  if (depth === MAX_NESTING) throw new Refusal(413, 'LIMIT_EXCEEDED', `The body is nested more than ${depth} deep.`);
  for (const part of Object.values(value)) checkNesting(part, depth + 1);
}
