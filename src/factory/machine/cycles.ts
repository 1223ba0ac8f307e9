import type { ContainerError } from '../../errors/container-error.js';
import { circularDependency, type CycleKind } from '../../errors/creation.js';
import { NONE } from '../../model/basics.js';
import { type Creation, lineOf, Pending } from './creation.js';
import { chainOf, markChained } from './failure.js';

/** Waits for beans that are finished but held. Each ends when its waiter turns out to be in the same cycle. */
const waitsForHeld = new Set<Pending>();

/** What `waiter` gets of `target` now: its bean, an early reference, or a `Pending`. It may throw instead. */
export function collect(waiter: Creation | undefined, target: Creation): unknown {
  if (target.state === 'done') return target.result;
  if (target.state === 'failed') throw target.result;
  if (waiter === undefined) return new Pending(undefined, target);

  if (target.state === 'held') {
    if (isInCycleOf(target, (creation) => creation.onStack)) return takeHeld(waiter, target);
    const pending = new Pending(waiter, target);
    waitsForHeld.add(pending);
    return pending;
  }
  if (target.ties?.releasesStarter && target.parent === waiter) return takeEarly(waiter, target);

  if (!target.onStack && !(target.ties?.waits?.size && isStackAwaited(waiter))) return new Pending(waiter, target);

  for (let path = findDeadlock(target); path !== undefined; path = findDeadlock(target)) {
    if (target.earlyReference) return takeEarly(waiter, target);
    const link = path.find((wait) => wait.target.earlyReference !== undefined);
    if (link !== undefined) link.settle('done', takeEarly(link.waiter!, link.target));
    else if (reenterElsewhere(waiter, path.at(-1)?.target ?? target)) break;
    else throw cycleError(waiter, target, path);
  }
  return new Pending(waiter, target);
}

/** The same for a creation that `waiter` has just started. Any cycle through it was met, and dealt with, on the way. */
export function collectStarted(waiter: Creation | undefined, target: Creation): unknown {
  const isWaiting = target.state === 'running' && !target.ties?.releasesStarter;
  return isWaiting ? new Pending(waiter, target) : collect(waiter, target);
}

/** The creations whose early references `creation` holds, itself or through others that are held. */
export function allHolds(creation: Creation): Creation[] {
  const reached = new Set(creation.ties?.holds);
  for (const held of reached) if (held.state === 'held') held.ties?.holds?.forEach((further) => reached.add(further));
  reached.delete(creation);
  return [...reached];
}

export function isUnfinished({ state }: Creation): boolean {
  return state === 'running' || state === 'failed';
}

export function hold(holder: Creation, targets: readonly Creation[]): void {
  for (const target of targets) {
    if (target === holder) continue;
    (holder.tie().holds ??= new Set()).add(target);
    (target.tie().holders ??= new Set()).add(holder);
  }
}

export function noteHeld(creation: Creation): void {
  creation.ties?.waiters?.forEach((pending) => pending.waiter && waitsForHeld.add(pending));
}

export function releaseCycleMembers(): void {
  if (waitsForHeld.size === 0) return;
  for (const pending of waitsForHeld) {
    const { waiter, target } = pending;
    if (target.state === 'held' && target.ties?.waiters?.has(pending)) {
      if (!isInCycleOf(target, (creation) => creation === waiter)) continue;
      pending.settle('done', takeHeld(waiter!, target));
    }
    waitsForHeld.delete(pending);
  }
}

export function prototypeCycle(requester: Creation, first: Creation): ContainerError {
  return describeCycle('prototype', requester, first, []);
}

function takeEarly(waiter: Creation, target: Creation): unknown {
  const reference = target.earlyReference!.take();
  hold(waiter, [target]);
  return reference;
}

function takeHeld(waiter: Creation, target: Creation): unknown {
  hold(waiter, allHolds(target).filter(isUnfinished));
  return target.result;
}

/** Whether something that `held` is held by needs, however indirectly, the creation in question. */
function isInCycleOf(held: Creation, isSought: (creation: Creation) => boolean): boolean {
  const reached = new Set(held.ties?.holds);
  for (const creation of reached) {
    if (isSought(creation)) return true;
    creation.ties?.waits?.forEach((wait) => reached.add(wait.target));
    creation.ties?.holds?.forEach((further) => reached.add(further));
  }
  return false;
}

/** Unless a bean waits for something that is running now, no wait leads back there, and the search can be spared. */
function isStackAwaited(top: Creation): boolean {
  for (let creation: Creation | undefined = top; creation?.onStack; creation = creation.parent) {
    for (const { waiter } of creation.ties?.waiters ?? NONE) if (waiter !== undefined) return true;
  }
  return false;
}

/** The waits that lead from `target` back to what is running now, if there are any. */
function findDeadlock(target: Creation): Pending[] | undefined {
  const cameBy = new Map<Creation, Pending | undefined>([[target, undefined]]);
  for (const creation of cameBy.keys()) {
    if (creation.onStack) {
      const path: Pending[] = [];
      for (let wait = cameBy.get(creation); wait; wait = cameBy.get(wait.waiter!)) path.push(wait);
      return path.reverse();
    }
    for (const wait of creation.ties?.waits ?? []) {
      if (wait.target.state === 'running' && !cameBy.has(wait.target)) cameBy.set(wait.target, wait);
    }
  }
  return undefined;
}

/**
 * In Spring a cycle of a constructor and a property fails if it is entered at the constructor. While beans wait,
 * it may be entered elsewhere than Spring would have, and timing must not fail it: so any early reference will do.
 */
function reenterElsewhere(waiter: Creation, entry: Creation): boolean {
  if (!waiter.host.waiting?.size) return false;
  const line = lineOf(waiter);
  const member = line.slice(line.indexOf(entry) + 1).find((creation) => creation.earlyReference !== undefined);
  if (member !== undefined) member.tie().releasesStarter = true;
  return member !== undefined;
}

function cycleError(waiter: Creation, target: Creation, path: readonly Pending[]): ContainerError {
  const isAllowed = target.host.allowCircularReferences;
  return describeCycle(isAllowed ? 'constructor' : 'switched-off', waiter, target, path);
}

function describeCycle(kind: CycleKind, waiter: Creation, target: Creation, path: readonly Pending[]): ContainerError {
  const waiting = [target, ...path.map((wait) => wait.target)];
  const line = lineOf(waiter);
  const members = [...waiting, ...line.slice(line.indexOf(waiting.at(-1)!) + 1)].map(({ name }) => name);
  return markChained(circularDependency(kind, [...new Set(members)], chainOf(waiter, target.name)));
}
