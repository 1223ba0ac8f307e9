import { isPromise } from 'node:util/types';
import { scopeNotRegistered } from '../../errors/lookup.js';
import type { BeanScope } from '../../model/extensions.js';
import type { Dispose } from '../instances/singleton-store.js';
import { Creation, Pending, Routine } from '../machine/creation.js';
import { start } from '../machine/scheduler.js';
import { currentRequest, REQUEST_SCOPE } from './request-scope.js';
import type { Subject } from './subject.js';
import type { Assembler, Workshop } from './workshop.js';

/** The creation behind each promise that a user's scope was given, so that waiting for it is seen as such. */
const promisedCreations = new WeakMap<Promise<unknown>, Creation>();

/** A bean of a scope other than singleton and prototype, or its creation. */
export function requestScoped(
  workshop: Workshop,
  subject: Subject,
  requester: Creation | undefined,
  create: () => Creation,
): unknown {
  const { name } = subject;
  const scope = subject.plan.scope!;
  const custom = workshop.scopes?.get(scope);
  if (custom !== undefined) return askScope(custom, workshop, subject, requester, create);
  if (scope !== REQUEST_SCOPE) throw scopeNotRegistered(scope, ['singleton', 'prototype', REQUEST_SCOPE]);

  const creations = currentRequest(workshop, name).creationsOf(workshop);
  let creation = creations.get(name);
  if (creation === undefined || creation.state === 'failed') creations.set(name, (creation = create()));
  return creation.state === 'done' ? creation.result : creation;
}

export function registerScopedDisposal(workshop: Workshop, { name, plan }: Subject, dispose: Dispose): void {
  const custom = workshop.scopes?.get(plan.scope!);
  if (custom !== undefined) custom.registerDestructionCallback(name, dispose);
  else currentRequest(workshop, name).disposals.push({ workshop, name, dispose });
}

function askScope(
  scope: BeanScope,
  workshop: Workshop,
  subject: Subject,
  requester: Creation | undefined,
  create: () => Creation,
): unknown {
  const { name, plan } = subject;
  const ties = requester?.tie();
  if (ties) ties.activity = `The scope '${plan.scope}' of a dependency`;
  const stored = scope.get(name, () => {
    const started = start(create(), requester);
    if (!Pending.is(started)) return started;
    const promise = started.settled().then(() => started.take());
    // Its failure reaches those who wait for the creation itself.
    promise.catch(() => {});
    promisedCreations.set(promise, started.target);
    return promise;
  });
  if (ties) ties.activity = undefined;
  if (!isPromise(stored)) return stored;
  const awaitStored = (assembler: Assembler): void => {
    const step = assembler.call(() => stored);
    step.returns = 'promise';
    step.activity = `The scope '${plan.scope}'`;
    assembler.end(step.out);
  };
  return (
    promisedCreations.get(stored) ??
    new Creation(new Routine('part', subject, workshop.cache, awaitStored), workshop, requester)
  );
}
