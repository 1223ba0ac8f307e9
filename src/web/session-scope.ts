import type { FastifyReply } from 'fastify';
import type { BeanScope } from 'roastery';
import { sessionPluginMissing } from './errors.js';
import { keepIfNew, sessionOf } from './fastify-session.js';
import { responseEnd } from './response-end.js';
import { currentSession, type SessionBeans } from './session-beans.js';
import type { Session, SessionRegistry } from './session-registry.js';

/** Runs a request's `work` with the beans of its session, which stay until the work and the response have ended. */
export function runInSession(registry: SessionRegistry, reply: FastifyReply, work: () => Promise<void>): Promise<void> {
  const { request } = reply;
  let finish!: (work: Promise<void>) => void;
  const finished = new Promise<void>((resolve) => (finish = resolve)).then(() => responseEnd(reply));
  let copy = sessionOf(request);
  let session: Session | undefined = copy && registry.hold(request, copy, finished);

  const findBeans = (): SessionBeans | undefined => {
    const current = sessionOf(request);
    if (current === undefined) return undefined;
    // The request has regenerated its session, or this is work that has outlived the request and the idle session.
    if (current !== copy || session!.state === 'expired') session = registry.hold(request, (copy = current), finished);
    keepIfNew(current, request);
    return registry.beansOf(session!);
  };
  finish(currentSession.run(findBeans, work));
  return finished;
}

/** The scope `session` of one context. */
export class SessionScope implements BeanScope {
  get(name: string, create: () => unknown): unknown {
    const beans = currentSession.getStore()?.();
    if (beans === undefined || beans.isClosed) throw sessionPluginMissing('SCOPE_NOT_ACTIVE', name);
    return beans.get(this, name, create);
  }

  registerDestructionCallback(_name: string, destroy: () => void | Promise<void>): void {
    currentSession.getStore()!()!.addDestruction({ scope: this, destroy });
  }
}
