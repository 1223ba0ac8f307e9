import type { Blueprint } from '../../context/blueprint.js';
import { tooManyCalls } from '../../errors/hosting.js';
import type { Token } from '../../model/basics.js';
import { ApplicationListener, Lifecycle, SmartInitializingSingleton } from '../../model/extensions.js';
import { Call } from '../calls/call.js';
import { remoteFacade } from '../calls/facade.js';
import type { CallSender } from '../calls/sender.js';
import { COORDINATOR_SEAT, type Registry } from '../protocol.js';

const nothing = (): void => {};
const no = (): boolean => false;

/**
 * A proxy keeps its bean's declared type, so a tenant's container would call these on it, and one tenant's end would
 * stop the bean for all. They are the coordinator's to call.
 */
const CONTAINER_CALLBACKS: readonly [Token, object][] = [
  [Lifecycle, { start: nothing, stop: nothing, isRunning: no, isAutoStartup: no, getPhase: () => 0 }],
  [ApplicationListener, { onApplicationEvent: nothing }],
  [SmartInitializingSingleton, { afterSingletonsInstantiated: nothing }],
];

/** Returns a function that gives one tenant its overrides: a proxy for each shared bean. */
export function sharedProxies(
  blueprint: Blueprint,
  { shared, maxPendingCalls }: Registry,
  sender: CallSender,
): () => Record<string, unknown> | undefined {
  if (shared.length === 0) return () => undefined;

  function callShared(bean: string, method: string, args: unknown[]): Promise<unknown> {
    const call = new Call(bean, method, args);
    if (sender.pendingCalls < maxPendingCalls) sender.send(COORDINATOR_SEAT, call);
    else call.reject(tooManyCalls(call, 'maxPendingCalls', maxPendingCalls));
    return call.answer;
  }

  const makers = shared.map((bean) => {
    const callbacks = CONTAINER_CALLBACKS.filter(([type]) => blueprint.getBeanNamesForType(type).includes(bean));
    const local: object = Object.assign({}, ...callbacks.map(([, methods]) => methods));
    return () => [bean, remoteFacade(bean, (method, args) => callShared(bean, method, args), local)] as const;
  });
  return () => Object.fromEntries(makers.map((make) => make()));
}
