import type { Blueprint } from '../../context/blueprint.js';
import { tooManyCalls } from '../../errors/hosting.js';
import { findAnnotation } from '../../model/declaration.js';
import { membersOf } from '../../model/hierarchy.js';
import type { Type } from '../../model/types.js';
import { Call } from '../calls/call.js';
import { remoteFacade } from '../calls/facade.js';
import type { CallSender } from '../calls/sender.js';
import { COORDINATOR_SEAT, type IsolateKind, type Registry } from '../protocol.js';

/** Returns a function that gives one tenant its overrides: a proxy for each shared bean. */
export function sharedProxies(
  blueprint: Blueprint,
  { shared, maxPendingCalls }: Registry,
  sender: CallSender,
  kind: IsolateKind,
): () => Record<string, unknown> | undefined {
  if (shared.length === 0) return () => undefined;

  function callShared(bean: string, method: string, args: unknown[]): Promise<unknown> {
    const call = new Call(bean, method);
    if (sender.pendingCalls >= maxPendingCalls) call.reject(tooManyCalls(call, 'maxPendingCalls', maxPendingCalls));
    else if (call.takeArguments(args, kind)) sender.send(COORDINATOR_SEAT, call);
    return call.answer;
  }

  const makers = shared.map((bean) => {
    const withheld = listenerMethodsOf(blueprint.getType(bean));
    return () => [bean, remoteFacade(bean, (method, args) => callShared(bean, method, args), withheld)] as const;
  });
  return () => Object.fromEntries(makers.map((make) => make()));
}

/** A tenant's container would call these on the proxy, and the bean would take one tenant's end for its own. */
function listenerMethodsOf(type: Type): string[] {
  const members = type.kind === 'named' ? membersOf(type) : [];
  return members.filter(({ annotations }) => findAnnotation(annotations, 'EventListener')).map(({ name }) => name);
}
