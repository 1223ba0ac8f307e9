import type { Socket } from 'node:net';
import type { FastifyInstance, fastify as Fastify } from 'fastify';
import { MAX_NESTING } from '../../errors/limits.js';
import type { Logger } from '../../model/sources.js';
import { Guards } from './guards.js';
import { describeError, Refusal } from './http-errors.js';
import { addRoutes, PROBE_PATHS, type Service } from './routes.js';

const MAX_BODY_BYTES = 1024 * 1024;
const LONGEST_PATH_PART = 512;
const TIMEOUT_CHECK_MS = 1000;

const PROTECTIVE_HEADERS = {
  'cache-control': 'no-store',
  'content-security-policy': "default-src 'none'; frame-ancestors 'none'",
  'cross-origin-resource-policy': 'same-origin',
  'x-content-type-options': 'nosniff',
};

export function createServer(fastify: typeof Fastify, service: Service, logger: Logger): FastifyInstance {
  const { requestTimeoutMs, maxConnections } = service.config;
  const app = fastify({
    bodyLimit: MAX_BODY_BYTES,
    requestTimeout: requestTimeoutMs,
    // Node enforces the limit only if the one for headers is no longer, and only as often as it looks.
    http: { requestTimeout: requestTimeoutMs, connectionsCheckingInterval: TIMEOUT_CHECK_MS },
    routerOptions: { maxParamLength: LONGEST_PATH_PART },
    // A request that was on its way when the signal came is still served, and its connection then closed.
    return503OnClosing: false,
    ajv: { customOptions: { coerceTypes: false, removeAdditional: false, useDefaults: false } },
  });
  app.server.maxConnections = maxConnections;
  // A page can send plain text to any address without asking first; JSON it cannot.
  app.removeContentTypeParser('text/plain');

  dropSilentConnectionsOnClose(app);
  addGuards(app, service);
  addErrorAnswers(app, logger);
  addRoutes(app, service);
  return app;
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
  app.addHook('onRequest', async ({ headers, routeOptions }, reply) => {
    reply.headers(PROTECTIVE_HEADERS);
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
    throw new Refusal(404, 'NOT_FOUND', 'There is no such path. /openapi.json lists them.');
  });
  app.setErrorHandler((thrown, request, reply) => {
    const { status, error } = describeError(thrown);
    if (status >= 500 && !PROBE_PATHS.has(request.routeOptions.url)) {
      const { id: tenant, bean, method } = request.params as Record<string, string>;
      logger.error({ err: thrown, tenant, bean, method }, 'A request failed');
    }
    if (status === 401) reply.header('www-authenticate', 'Bearer');
    return reply.code(status).send({ error });
  });
}

function checkNesting(value: unknown, depth: number): void {
  if (typeof value !== 'object' || value === null) return;
  if (depth === MAX_NESTING) throw new Refusal(413, 'LIMIT_EXCEEDED', `The body is nested more than ${depth} deep.`);
  for (const part of Object.values(value)) checkNesting(part, depth + 1);
}
