import { AsyncLocalStorage } from 'node:async_hooks';
import { isPromise } from 'node:util/types';
import { beanIsAsync } from '../../errors/lookup.js';
import { Creation, failureOf, Pending, type Work } from './creation.js';
import { allHolds, collect, collectStarted, hold, isUnfinished, noteHeld, releaseCycleMembers } from './cycles.js';
import { watchSlowStart } from './watchdog.js';

// Creations run on a stack of their own, linked by `parent`, so a chain of any depth costs no JavaScript stack.
// One scheduler serves all contexts, because a chain may pass from a child context into its parent.

let running: Creation | undefined;
/** Tells whose factory or init method is calling after an `await`. It slows every promise, so it is off when idle. */
const awaiting = new AsyncLocalStorage<Creation['handle']>();
let waitingForUsers = 0;
let switchOffQueued = false;

/** The creation on whose behalf the caller is running, if any. */
export function currentCreation(): Creation | undefined {
  const creation = running ?? awaiting.getStore()?.creation;
  return creation?.state === 'running' ? creation : undefined;
}

/** Calls code of the user's that may return a promise, and waits for that. */
export function* callUser(creation: Creation, activity: string, call: () => unknown): Work<unknown> {
  creation.activity = activity;
  creation.site = undefined;
  switchOffWhenIdle();
  const result = awaiting.run((creation.handle ??= { creation }), call);
  return isPromise(result) ? yield result : result;
}

/** For callers outside the scheduler: the bean for what `request` gave, or a `Pending`. */
export function start(outcome: unknown, requester: Creation | undefined): unknown {
  if (!Creation.is(outcome)) return outcome;
  const wasOnStack = requester?.onStack ?? false;
  if (requester) requester.onStack = true;
  try {
    if (outcome.state !== 'new') return collect(requester, outcome);
    drive(outcome, undefined, false);
    return collectStarted(requester, outcome);
  } finally {
    if (requester) requester.onStack = wasOnStack;
    releaseCycleMembers();
  }
}

/** The same, but it refuses to wait. The creation goes on regardless, so a singleton is still made only once. */
export function startAndFinish(outcome: unknown, requester: Creation | undefined): unknown {
  const started = start(outcome, requester);
  if (!Pending.is(started)) return started;
  started.cancel();
  const waiting = new Set([started.target]);
  for (const creation of waiting) creation.waits?.forEach((wait) => waiting.add(wait.target));
  const culprits = [...waiting].filter((creation) => !creation.waits?.size);
  throw beanIsAsync(
    started.target.name,
    culprits.map(({ name }) => name),
  );
}

/** Runs `root`, and all that it starts, until it has finished or has to wait. */
function drive(root: Creation, firstInput: unknown, firstThrows: boolean): void {
  const outer = running;
  let creation = root;
  let input = firstInput;
  let throws = firstThrows;
  for (;;) {
    running = creation;
    creation.state = 'running';
    creation.onStack = true;
    const wanted = advance(creation, input, throws);
    if (wanted?.state === 'new') {
      creation = wanted;
      throws = false;
      continue;
    }

    const child = wanted === undefined ? creation : undefined;
    if (child !== undefined) {
      child.onStack = false;
      if (child === root) break;
      running = creation = child.parent!;
    }
    try {
      input = child ? collectStarted(creation, child) : collect(creation, wanted!);
      throws = false;
    } catch (error) {
      input = error;
      throws = true;
    }
  }
  running = outer;
}

/** Runs one creation until it wants another, which is returned, or until it ends or waits. */
function advance(creation: Creation, input: unknown, throws: boolean): Creation | undefined {
  let step: ReturnType<Work<unknown>['next']>;
  try {
    step = throws ? creation.work.throw(input) : creation.work.next(input);
    while (!step.done && Pending.is(step.value) && step.value.state !== 'waiting') {
      const { state, result }: Pending = step.value;
      step = state === 'failed' ? creation.work.throw(result) : creation.work.next(result);
    }
  } catch (error) {
    return void fail(creation, failureOf(creation, error));
  }
  if (step.done) return void finish(creation, step.value);
  return Creation.is(step.value) ? step.value : void suspend(creation, step.value);
}

function suspend(creation: Creation, on: Pending | Promise<unknown>): void {
  creation.factory.noteWaiting(creation);
  // Resuming from `then` restores the async context, and with it the request scope, that the creation began in.
  if (Pending.is(on)) return void on.settled().then(() => resume(creation, on.result, on.state === 'failed'));

  waitingForUsers++;
  const stopWatching = watchSlowStart(creation);
  const afterUser = (input: unknown, throws: boolean): void => {
    waitingForUsers--;
    stopWatching();
    switchOffWhenIdle();
    resume(creation, input, throws);
  };
  on.then(
    (value) => afterUser(value, false),
    (error) => afterUser(error, true),
  );
}

function resume(creation: Creation, input: unknown, throws: boolean): void {
  const isAwaited = Boolean(creation.waiters?.size);
  drive(creation, input, throws);
  releaseCycleMembers();
  // A failure that it merely passes on has been heard, or logged, where it began.
  if (creation.state === 'failed' && !isAwaited && creation.result !== input) reportUnheard(creation);
}

function finish(creation: Creation, bean: unknown): void {
  creation.result = bean;
  creation.earlyReference = undefined;
  if (creation.holds === undefined && creation.holders === undefined) return settle(creation, 'done');

  // When a cycle's last member finishes, all that were held for it are published together.
  const finished = [creation];
  for (const member of finished) {
    if (member !== creation && member.state !== 'held') continue;
    const holds = allHolds(member);
    const open = holds.filter(isUnfinished);
    const failed = open.find(({ state }) => state === 'failed');
    if (failed !== undefined) {
      fail(member, failed.result);
    } else if (open.length > 0) {
      member.state = 'held';
      member.holds = undefined;
      hold(member, open);
      noteHeld(member);
    } else {
      for (const done of [member, ...holds.filter(({ state }) => state === 'held')]) {
        settle(done, 'done');
        done.holders?.forEach((holder) => finished.push(holder));
      }
    }
  }
}

/** Those that hold its early reference hold a half-made bean, and fail with it. */
function fail(creation: Creation, error: unknown): void {
  const failing = new Set([creation]);
  for (const member of failing) {
    member.result = error;
    member.earlyReference = undefined;
    settle(member, 'failed');
    member.holders?.forEach((holder) => holder.state === 'held' && failing.add(holder));
  }
}

function settle(creation: Creation, state: 'done' | 'failed'): void {
  creation.state = state;
  if (creation.handle) creation.handle.creation = undefined;
  creation.waits?.forEach((wait) => wait.outliveWaiter());
  creation.onSettled?.(creation);
  creation.factory.noteSettled(creation);
  creation.waiters?.forEach((wait) => wait.settle(state, creation.result));
}

function reportUnheard({ factory, name, result }: Creation): void {
  factory.settings.logger.warn(
    { bean: name, err: result },
    `The bean '${name}' failed after its caller had stopped waiting`,
  );
}

function switchOffWhenIdle(): void {
  if (switchOffQueued) return;
  switchOffQueued = true;
  queueMicrotask(() => {
    switchOffQueued = false;
    if (waitingForUsers === 0) awaiting.disable();
  });
}
