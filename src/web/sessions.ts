import type { FastifyInstance } from 'fastify';
import { type ApplicationContext, ContextClosedEvent, explainMissingPeer } from 'roastery';
import { contextChain } from './beans.js';
import { sessionPluginMissing } from './errors.js';
import { renewOnSend, sessionOf } from './fastify-session.js';
import { beansInScope } from './request-scope.js';
import { responseEnd } from './response-end.js';
import { type SessionLimits, SessionRegistry } from './session-registry.js';
import { SessionScope } from './session-scope.js';

const scopes = new WeakMap<ApplicationContext, SessionScope>();
/** By server, so that plugins with one root context share that root's session beans. */
const registries = new WeakMap<object, SessionRegistry>();

/** Makes the scope `session` work for a context and its parents. Undefined if no bean has it. */
export function enableSessions(
  app: FastifyInstance,
  context: ApplicationContext,
  limits: SessionLimits,
): SessionRegistry | undefined {
  const users = contextChain(context).filter((level) => beansInScope(level, 'session').length > 0);
  if (users.length === 0) return undefined;
  if (!registries.has(app.server)) registries.set(app.server, trackSessions(rootOf(app), context));
  const registry = registries.get(app.server)!;
  registry.addLimits(limits);
  for (const level of users) addScope(level, registry);
  // A parent's session beans may be meant for another plugin, so only the context's own make sessions a must.
  const [ownBean] = beansInScope(context, 'session');
  if (ownBean !== undefined) app.addHook('onReady', () => requireSessionPlugin(app, ownBean));
  return registry;
}

/** A request of any route keeps its session in use, so the hook goes on the root, outside this plugin. */
function trackSessions(root: FastifyInstance, { logger }: ApplicationContext): SessionRegistry {
  const registry = new SessionRegistry(logger);
  root.addHook('onRequest', (request, reply, done) => {
    const session = sessionOf(request);
    if (session !== undefined) {
      registry.hold(request, session, responseEnd(reply));
      renewOnSend(session, reply);
    }
    done();
  });
  root.addHook('onClose', () => registry.close());
  return registry;
}

/** The instance that Fastify gives to a plugin has the instance around it as its prototype. */
function rootOf(app: FastifyInstance): FastifyInstance {
  const parent = Object.getPrototypeOf(app) as FastifyInstance;
  return parent.server === app.server ? rootOf(parent) : app;
}

function addScope(context: ApplicationContext, registry: SessionRegistry): void {
  if (!scopes.has(context)) scopes.set(context, new SessionScope());
  const scope = scopes.get(context)!;
  context.registerScope('session', scope);
  // If the context closes before the server, its session beans still go before the singletons that they use.
  context.addApplicationListener({
    onApplicationEvent: (event: object) =>
      event instanceof ContextClosedEvent && event.context === context ? registry.destroyBeans(scope) : undefined,
  });
}

async function requireSessionPlugin(app: FastifyInstance, bean: string): Promise<void> {
  if (app.hasRequestDecorator('session')) return;
  await import('@fastify/session').catch(explainMissingPeer('@fastify/session', "The scope 'session'"));
  throw sessionPluginMissing('ILLEGAL_STATE', bean.replace(/^scopedTarget\./, ''));
}
