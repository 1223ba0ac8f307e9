import type {
  FastifyError,
  FastifyInstance,
  FastifyReply,
  FastifyRequest,
  onSendHookHandler,
  preSerializationHookHandler,
} from 'fastify';
import type { ApplicationContext, Declaration } from 'roastery';
import { beansOf, contextChain, inheritedBeansOf, inOrder, type WebBean } from './beans.js';
import { conversionsOf } from './conversions.js';
import { contextMissing, duplicateRoute, refusedRoute } from './errors.js';
import { ExceptionHandlers } from './exception-handlers.js';
import { type Endpoint, Exchange } from './exchange.js';
import { Failures } from './failures.js';
import { THROW_FIRST } from './faults.js';
import { type HandlerMethod, interceptorsAmong } from './interceptors.js';
import { ReplyWriter } from './reply-writer.js';
import { beansInScope, untilRequestEnds } from './request-scope.js';
import { isAdvice, type Route, routesOf, unservedAmong } from './routes.js';
import type { SessionLimits, SessionRegistry } from './session-registry.js';
import { runInSession } from './session-scope.js';
import { enableSessions } from './sessions.js';
import { Vocabulary } from './vocabulary.js';

/** The options of the plugin, beside Fastify's own such as `prefix`. */
export interface ControllersOptions extends SessionLimits {
  /** Its controllers are served. Interceptors and advice also come from its parents. */
  readonly context: ApplicationContext;
  /** Whether requests run in the scope `request`. Default: if the context or a parent has a bean of that scope. */
  readonly requestScope?: boolean | undefined;
}

type Handler = (request: FastifyRequest, reply: FastifyReply) => Promise<void>;

/** A Fastify plugin that serves the `@Controller` beans of a context: `app.register(controllers, { context })`. */
export async function controllers(app: FastifyInstance, options: ControllersOptions): Promise<void> {
  const { context } = options;
  if (typeof context?.getBean !== 'function') throw contextMissing();
  const vocabulary = new Vocabulary(context.types);
  const failures = new Failures(context, vocabulary);
  const endpoints = await endpointsOf(context, { vocabulary, failures, prefix: app.prefix });
  const sessions = enableSessions(app, context, options);
  // An open scope slows down every promise of the process, so none is opened that no bean could use.
  const requestScope =
    options.requestScope ?? contextChain(context).some((level) => beansInScope(level, 'request').length > 0);

  guardReplies(app, failures);
  for (const endpoint of endpoints) {
    let handler: Handler = (request, reply) => new Exchange(endpoint, request, reply).run();
    if (requestScope) handler = inRequestScope(handler, context, failures);
    if (sessions !== undefined) handler = inSession(handler, sessions);
    addRoute(app, endpoint.route, handler);
  }
}

async function endpointsOf(
  context: ApplicationContext,
  { vocabulary, failures, prefix }: { vocabulary: Vocabulary; failures: Failures; prefix: string },
): Promise<Endpoint[]> {
  const own = beansOf(context);
  const visible = [...own, ...inheritedBeansOf(context)];
  const classes = new Set<Declaration>();
  const conversions = conversionsOf(context);
  const routes = routesOf(own, { conversions, vocabulary, prefix, faults: THROW_FIRST, classes });
  for (const { code, location, message } of unservedAmong(own, vocabulary))
    context.logger.warn({ code, location }, message);
  // A class that cannot be loaded is to fail the start, not a request.
  await context.types.prepare([...classes]);
  for (const declaration of classes) conversions.loadClass(declaration);
  const interceptors = await interceptorsAmong(visible, vocabulary);
  const advice = await inOrder(visible.filter((bean) => isAdvice(bean, vocabulary)));
  const exceptionHandlers = new Map<WebBean, ExceptionHandlers>();
  for (const bean of new Set([...routes.map((route) => route.bean), ...advice])) {
    exceptionHandlers.set(bean, await ExceptionHandlers.of(bean, vocabulary));
  }
  return routes.map((route) => ({
    route,
    handler: describeHandler(route, prefix),
    interceptors,
    exceptionHandlers: [route.bean, ...advice].map((bean) => exceptionHandlers.get(bean)!),
    failures,
  }));
}

function describeHandler({ bean, method, httpMethod, url }: Route, prefix: string): HandlerMethod {
  const { annotations } = method;
  return {
    beanName: bean.name,
    method: method.method,
    httpMethod,
    url: prefix + url,
    controller: bean.type.declaration,
    annotations,
  };
}

function guardReplies(app: FastifyInstance, failures: Failures): void {
  const writerOf = (reply: FastifyReply): ReplyWriter => ReplyWriter.of(reply, failures);
  const onSend: onSendHookHandler = (_, reply, payload, done) => writerOf(reply).onSend(payload, done);
  const passOn: preSerializationHookHandler = (_, __, ___, done) => done();
  const handleError = (error: FastifyError, _: unknown, reply: FastifyReply): void =>
    writerOf(reply).handleError(error);
  // This comes after the onRoute hooks of other plugins, which may add onSend hooks of their own.
  app.addHook('onRoute', (route) => {
    route.onSend = [route.onSend ?? [], onSend].flat();
    // Only within a hook does Fastify survive a serializer that throws something other than an error.
    route.preSerialization = [route.preSerialization ?? [], passOn].flat();
    // Fastify calls each error handler once for a request, so ours is set twice: the 500 may fail too.
    route.errorHandler ??= handleError;
  });
  app.setErrorHandler(handleError);
  app.addHook('onError', (_, reply, __, done) => (writerOf(reply).onError(), done()));
}

function inRequestScope(handler: Handler, context: ApplicationContext, failures: Failures): Handler {
  return (request, reply) => {
    let work: Promise<void> | undefined;
    return context
      .runInScope('request', () => untilRequestEnds(reply, (work = handler(request, reply))))
      .then(
        // The scope ends early if the client goes away, but the session stays in use while the handler runs.
        () => work,
        (error: unknown) => ReplyWriter.of(reply, failures).fail(error),
      );
  };
}

function inSession(handler: Handler, sessions: SessionRegistry): Handler {
  return (request, reply) => runInSession(sessions, reply, () => handler(request, reply));
}

function addRoute(app: FastifyInstance, { httpMethod, url, method }: Route, handler: Handler): void {
  try {
    // Fastify is not shown the promise, or it would send an answer of its own when that settles.
    app.route({ method: httpMethod, url, handler: (request, reply) => void handler(request, reply) });
  } catch (error) {
    const route = `${httpMethod} ${app.prefix}${url}`;
    const { code, message } = error as FastifyError;
    throw code === 'FST_ERR_DUPLICATED_ROUTE' ? duplicateRoute(route, [method]) : refusedRoute(method, route, message);
  }
}
