import type { FastifyInstance } from 'fastify';
import { type ApplicationContext, explainMissingPeer } from 'roastery';
import { contextChain } from './beans.js';
import { sessionPluginMissing } from './errors.js';
import { beansInScope } from './request-scope.js';
import { SessionScope } from './session-scope.js';
import { type SessionLimits, SessionStore } from './session-store.js';

const scopes = new WeakMap<ApplicationContext, SessionScope>();
/** By server, so that plugins with one root context share that root's session beans. */
const stores = new WeakMap<object, SessionStore>();

/** Makes the scope `session` work for a context and its parents. Undefined if no bean has it. */
export function enableSessions(
  app: FastifyInstance,
  context: ApplicationContext,
  limits: SessionLimits,
): SessionStore | undefined {
  const users = contextChain(context).filter((level) => beansInScope(level, 'session').length > 0);
  if (users.length === 0) return undefined;
  for (const level of users) {
    if (!scopes.has(level)) scopes.set(level, new SessionScope());
    level.registerScope('session', scopes.get(level)!);
  }
  // A parent's session beans may be meant for another plugin, so only the context's own make sessions a must.
  const [ownBean] = beansInScope(context, 'session');
  if (ownBean !== undefined) app.addHook('onReady', () => requireSessionPlugin(app, ownBean));

  const store = stores.get(app.server) ?? new SessionStore(limits, context.logger);
  stores.set(app.server, store);
  app.addHook('onClose', () => store.destroyAll());
  return store;
}

async function requireSessionPlugin(app: FastifyInstance, bean: string): Promise<void> {
  if (app.hasRequestDecorator('session')) return;
  await import('@fastify/session').catch(explainMissingPeer('@fastify/session', "The scope 'session'"));
  throw sessionPluginMissing('ILLEGAL_STATE', bean.replace(/^scopedTarget\./, ''));
}
