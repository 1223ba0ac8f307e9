import cookie from '@fastify/cookie';
import session from '@fastify/session';
import Fastify from 'fastify';
import { controllers } from 'roastery/web';
import { recordingLogger, start } from '../support/project.js';

// `inject` requires the package `cookie` at its first use, which Node refuses while another test's plugin imports it.
await Fastify().inject('/');

const IMPORTS = `import type { FastifyReply, FastifyRequest } from 'fastify';
  import { Component, Controller, Order, PostConstruct, PreDestroy, Qualifier, Scope } from 'roastery';
  import {
    ControllerAdvice, DeleteMapping, ExceptionHandler, GetMapping, PatchMapping, PostMapping, PutMapping, RequestMapping,
    ResponseStatus, ResponseStatusError, type HandlerInterceptor, type HandlerMethod,
    type PathVariable, type RequestBody, type RequestHeader, type RequestParam,
  } from 'roastery/web';
  export const log: string[] = [];
  @Component() export class Journal { log = log; }
`;

/** A context of one source file, which can use roastery's names and write to `log`. */
export async function contextOf(t, source, options = {}) {
  const logger = recordingLogger();
  const context = await start(t, { 'src/app.ts': IMPORTS + source }, { packages: ['fastify'], logger, ...options });
  return { context, logger, log: context.getBean('journal').log };
}

export function newApp(t, options) {
  const app = Fastify({ forceCloseConnections: true, ...options });
  t.teardown(() => app.close());
  return app;
}

/** Whether the installed version of Fastify knows it. */
export const hasOption = (name) => name in Fastify({ routerOptions: {} }).initialConfig;

/** Before Fastify 5.5 they lay among the other options. */
export const withRouterOptions = (routerOptions) => (hasOption('routerOptions') ? { routerOptions } : routerOptions);

/** Serves that source. `prepare` may add plugins first. */
export async function serve(t, source, { prepare, plugin, server, ...options } = {}) {
  const started = await contextOf(t, source, options);
  const app = newApp(t, server);
  prepare?.(app);
  await app.register(controllers, { context: started.context, ...plugin }).ready();
  return { ...started, app };
}

/** The status and the body of a request, with JSON parsed. */
export async function answer(app, request) {
  const response = await app.inject(request);
  return [response.statusCode, response.headers['content-type']?.includes('json') ? response.json() : response.body];
}

/** Waits until something has happened that no promise tells of. */
export async function until(condition) {
  while (!condition()) await new Promise((resolve) => setTimeout(resolve, 2));
}

/** The answer to an error that was not meant for the client. */
export const INTERNAL = [500, { statusCode: 500, error: 'Internal Server Error', message: 'Internal Server Error' }];

/** Listens on loopback, and gives a function that fetches a path. */
export async function listen(app) {
  const origin = await app.listen({ host: '127.0.0.1', port: 0 });
  return (path, options) => fetch(origin + path, options);
}

/** Source for `await gate('name')`, which logs 'at name' and waits until the test calls `open('name')`. */
export const GATES = `const gates = new Map<string, () => void>();
  const gate = (name: string) => new Promise<void>((resolve) => { gates.set(name, resolve); log.push('at ' + name); });
  @Component() export class Gates { open = (name: string) => gates.get(name)!(); }
`;

export const withSessions = (app, options) =>
  app
    .register(cookie)
    .register(session, { secret: 'x'.repeat(32), cookie: { secure: false }, saveUninitialized: false, ...options });

/** A client that keeps its cookie. */
export function browser(app, cookies = {}) {
  return async (url) => {
    const response = await app.inject({ url, cookies: { ...cookies } });
    for (const { name, value } of response.cookies) cookies[name] = value;
    return response.body;
  };
}
