import Fastify from 'fastify';
import { controllers } from 'roastery/web';
import { recordingLogger, start } from '../support/project.js';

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

export function newApp(t) {
  const app = Fastify({ forceCloseConnections: true });
  t.teardown(() => app.close());
  return app;
}

/** Serves that source. `prepare` may add plugins first. */
export async function serve(t, source, { prepare, plugin, ...options } = {}) {
  const started = await contextOf(t, source, options);
  const app = newApp(t);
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
