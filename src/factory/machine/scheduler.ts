import { beanIsAsync } from '../../errors/lookup.js';
import { BLANK, keepShape } from '../../model/shapes.js';
import { programFor } from './builder.js';
import { Creation, Pending } from './creation.js';
import { allHolds, collect, collectStarted, hold, isUnfinished, noteHeld, releaseCycleMembers } from './cycles.js';
import { failureOf } from './failure.js';
import { compileRoutine } from './generator.js';
import { begin, end, interpret, load, type Wish } from './interpreter.js';
import { type Compiled, type Exit, Run } from './run.js';
import { switchOffWhenIdle, thread } from './thread.js';
import { watchSlowStart } from './watchdog.js';

// Creations run on a stack of their own, linked by `parent`, so a chain of any depth costs no JavaScript stack.

/** Compiling costs about as much as interpreting some hundred times, but a routine that ran this often is likely to go on. */
const RUNS_BEFORE_COMPILING = 32;

/** For callers outside the scheduler: the bean for what `request` gave, or a `Pending`. */
export function start(outcome: unknown, requester: Creation | undefined): unknown {
  if (!Creation.is(outcome)) return outcome;
  const wasOnStack = requester?.onStack ?? false;
  if (requester) requester.onStack = true;
  try {
    if (outcome.state !== 'new') return collect(requester, outcome);
    drive(outcome, outcome, undefined, false);
    return collectStarted(requester, outcome);
  } finally {
    if (requester) requester.onStack = wasOnStack;
    releaseCycleMembers();
  }
}

/** Has the interpreter go on where generated code has left off. As `start`, it gives the bean or a `Pending`. */
export function takeOver({ root, creation, outcome, throws }: Exit): unknown {
  thread.running = undefined;
  try {
    drive(root, creation, outcome, throws);
    return collectStarted(undefined, root);
  } finally {
    releaseCycleMembers();
  }
}

/** Refuses to wait for what was started. The creation goes on regardless, so a singleton is still made only once. */
export function refuseToWait(started: unknown, fix?: string): unknown {
  if (!Pending.is(started)) return started;
  started.cancel();
  const waiting = new Set([started.target]);
  for (const creation of waiting) creation.ties?.waits?.forEach((wait) => waiting.add(wait.target));
  const culprits = [...waiting].filter((creation) => !creation.ties?.waits?.size);
  throw beanIsAsync(
    started.target.name,
    culprits.map(({ name }) => name),
    fix,
  );
}

/** The run of a routine for a creation that exists already. */
class RunForCreation extends Run {
  exit: Exit | undefined = undefined;
  hasDeclined = false;

  override decline(): void {
    this.hasDeclined = true;
  }

  override goOn(exit: Exit): void {
    this.exit = exit;
  }
}
keepShape(new RunForCreation(BLANK, BLANK, BLANK));

/** Runs `first`, and then those that led to it up to `root`, with all that they start, until that has finished or has to wait. */
function drive(root: Creation, first: Creation, firstInput: unknown, firstThrows: boolean): void {
  const outer = thread.running;
  let creation = first;
  let input = firstInput;
  let throws = firstThrows;
  for (;;) {
    thread.running = creation;
    let isFinished = false;
    if (creation.state === 'new') {
      begin(creation);
      const run = runCompiled(creation);
      if (run?.exit !== undefined) ({ creation, outcome: input, throws } = run.exit);
      else isFinished = run !== undefined;
      thread.running = creation;
    }
    creation.onStack = true;
    const wanted = isFinished ? conclude(creation) : advance(creation, input, throws);
    if (wanted?.state === 'new') {
      creation = wanted;
      continue;
    }
    const child = wanted === undefined ? creation : undefined;
    if (child !== undefined) {
      child.onStack = false;
      if (child === root) break;
      thread.running = creation = child.parent!;
    }
    try {
      input = child ? collectStarted(creation, child) : collect(creation, wanted!);
      throws = false;
    } catch (error) {
      input = error;
      throws = true;
    }
  }
  thread.running = outer;
}

/** Undefined if the interpreter has to run it from its start. */
function runCompiled(creation: Creation): RunForCreation | undefined {
  const { routine, host } = creation;
  if (++routine.runs === RUNS_BEFORE_COMPILING) routine.compiled = compileRoutine(host, routine);
  const compiled = routine.compiled as Compiled | undefined;
  if (compiled === undefined || routine.cache !== host.cache) return undefined;
  if (creation.isAwaitable && compiled.layout.mayWait && !compiled.layout.isAwaitable) return undefined;
  const run = new RunForCreation(host, compiled, creation);
  const bean = compiled.code.call(run, creation.result);
  if (run.hasDeclined) return undefined;
  if (run.exit === undefined) {
    creation.result = bean;
    host.dependencies.addAll(compiled.layout.needs);
  }
  return run;
}

/** Runs one creation until it wants another, which is returned, or until it ends or waits. */
function advance(creation: Creation, input: unknown, throws: boolean): Creation | undefined {
  let wish: Wish | undefined;
  try {
    if (creation.program === undefined)
      load(creation, creation.routine.program ?? programFor(creation.host, creation.routine));
    wish = interpret(creation, input, throws);
    while (Pending.is(wish) && wish.state !== 'waiting')
      wish = interpret(creation, wish.result, wish.state === 'failed');
  } catch (error) {
    end(creation);
    return void fail(creation, failureOf(creation, error));
  }
  if (wish === undefined) return conclude(creation);
  return Creation.is(wish) ? wish : void suspend(creation, wish);
}

function conclude(creation: Creation): undefined {
  end(creation);
  finish(creation);
  return undefined;
}

function suspend(creation: Creation, on: Pending | Promise<unknown>): void {
  (creation.host.waiting ??= new Set()).add(creation);
  // Resuming from `then` restores the async context, and with it the request scope, that the creation began in.
  if (Pending.is(on)) return void on.settled().then(() => resume(creation, on.result, on.state === 'failed'));
  thread.waitingForUsers++;
  const stopWatching = watchSlowStart(creation);
  const afterUser = (input: unknown, throws: boolean): void => {
    thread.waitingForUsers--;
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
  const isAwaited = Boolean(creation.ties?.waiters?.size);
  drive(creation, creation, input, throws);
  releaseCycleMembers();
  // A failure that it merely passes on has been heard, or logged, where it began.
  if (creation.state === 'failed' && !isAwaited && creation.result !== input) reportUnheard(creation);
}

function finish(creation: Creation): void {
  creation.earlyReference = undefined;
  if (creation.ties?.holds === undefined && creation.ties?.holders === undefined) return settle(creation, 'done');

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
      member.tie().holds = undefined;
      hold(member, open);
      noteHeld(member);
    } else {
      for (const done of [member, ...holds.filter(({ state }) => state === 'held')]) {
        settle(done, 'done');
        done.ties?.holders?.forEach((holder) => finished.push(holder));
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
    member.ties?.holders?.forEach((holder) => holder.state === 'held' && failing.add(holder));
  }
}

function settle(creation: Creation, state: 'done' | 'failed'): void {
  const { ties } = creation;
  creation.state = state;
  if (ties?.handle) ties.handle.creation = undefined;
  ties?.waits?.forEach((wait) => wait.outliveWaiter());
  creation.onSettled?.(creation);
  creation.host.waiting?.delete(creation);
  ties?.waiters?.forEach((wait) => wait.settle(state, creation.result));
}

function reportUnheard({ host, name, result }: Creation): void {
  host.logger.warn({ bean: name, err: result }, `The bean '${name}' failed after its caller had stopped waiting`);
}
