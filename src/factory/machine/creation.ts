import { BLANK, keepShape } from '../../model/shapes.js';
import type { Logger } from '../../model/sources.js';
import type { TraceObserver } from '../../model/trace.js';
import type { DependencyGraph } from '../instances/dependency-graph.js';
import type { SingletonStore } from '../instances/singleton-store.js';
import type { Site } from '../planning/sites.js';
import type { BeanIndex } from '../resolution/bean-index.js';
import type { ProgramCache } from './program-cache.js';
import type { Program, Step, Subject } from './program.js';

/** What the machine needs of the context that it works for. The actions of steps are given the same object. */
export interface Host {
  readonly cache: ProgramCache;
  readonly index: BeanIndex;
  readonly singletons: SingletonStore;
  readonly dependencies: DependencyGraph;
  readonly monitor: { guard(creation: Creation): Creation };
  readonly trace: TraceObserver | undefined;
  readonly logger: Logger;
  readonly allowCircularReferences: boolean;
  /** The creations that have had to wait, and have not ended yet. */
  waiting: Set<Creation> | undefined;
}

/**
 * - `bean`: making the bean itself.
 * - `prelude`: what Spring does around that, outside the singleton's monitor: depends-on, and unwrapping a FactoryBean.
 * - `part`: some of its arguments or values, which are resolved on their own.
 * - `product`: asking a FactoryBean for its object.
 */
export type CreationKind = 'bean' | 'prelude' | 'part' | 'product';

/** One of the things that are done for a bean, with its program, which is put together when it is needed. */
export class Routine {
  program: Program | undefined = undefined;
  runs = 0;
  /** What the generator has made of it, once it was hot. */
  compiled: object | undefined = undefined;

  constructor(
    readonly kind: CreationKind,
    readonly subject: Subject,
    /** The state of the context that it is for. */
    readonly cache: ProgramCache,
    /** Adds its steps to a `Builder`. */
    readonly build: (builder: never) => void,
  ) {}

  /** All who ask for its bean get the same, within some scope. */
  get isShared(): boolean {
    return this.kind === 'bean' && this.subject.plan.scope !== 'prototype';
  }
}

/** Where a request leads, if that is the same each time. */
export type Route =
  /** Each request makes another. */
  | { readonly to: 'fresh'; readonly routine: Routine }
  /** It lies in the slot of its definition, once `routine` has made it. */
  | { readonly to: 'singleton'; readonly slot: number; readonly routine: Routine }
  /** It exists, and `read` gives it. */
  | { readonly to: 'existing'; readonly read: (host: never) => unknown };

/** What a step requests. */
export interface Target {
  /** The bean if it exists; else the `Creation` that is making it, or is about to. */
  request(requester: Creation, input: unknown): unknown;
  route(host: never, subject: never): Route | undefined;
  /** Throws if the bean turned out to be of another type than it was chosen for. Called only if the context has changed. */
  verify?(requester: Creation, bean: unknown): void;
}

/**
 * What steps cannot say: a loop, or trying again. It never calls into the making of a bean: it yields.
 * - A `Creation` is started or joined, and comes back at once: as its bean, or as a `Pending` if it has to wait.
 * - A `Pending`, or a promise of the user's, is waited for.
 */
export type Work<T> = Generator<Creation | Pending | Promise<unknown>, T, unknown>;

/** The result of a step that needs some `Work` for its value. */
export class Detour {
  // oxlint-disable-next-line no-unused-private-class-members -- `is` tests for it
  readonly #brand = true;

  constructor(readonly work: Work<unknown>) {}

  static is(value: unknown): value is Detour {
    return typeof value === 'object' && value !== null && #brand in value;
  }
}

/** `held`: finished, but it holds an early reference to a bean that is not, so only its cycle may see it yet. */
export type CreationState = 'new' | 'running' | 'held' | 'done' | 'failed';

/** What a creation has only while it takes part in a wait or a cycle, or once something else unusual has happened. */
export class Ties {
  waits: Set<Pending> | undefined;
  waiters: Set<Pending> | undefined;
  /** The creations whose early references it holds, directly or not; and those that hold its own. */
  holds: Set<Creation> | undefined;
  holders: Set<Creation> | undefined;
  /** The one that started it is to go on with its early reference. */
  releasesStarter = false;
  /** Its definition was replaced or removed while it waited. */
  isOutdated = false;
  /** How the async context refers to it. Emptied when it settles, since timers and sockets keep that context alive. */
  handle: { creation: Creation | undefined } | undefined;
  /** The steps that have a `Pending` or were put off. */
  backlog: Step[] | undefined;
  work: Work<unknown> | undefined;
  /** The first failure of a tolerant step. */
  tolerated: { readonly step: Step; readonly error: unknown } | undefined;
  /** In place of the activity of its step. */
  activity: string | undefined;
  endSpan: (() => void) | undefined;
}

/** What a cycle gets in place of a bean that is not finished. */
export interface EarlyReference {
  take(): unknown;
}

/** One run of a routine. All who ask for a singleton meanwhile get this same object, and wait. */
export class Creation {
  // oxlint-disable-next-line no-unused-private-class-members -- `is` tests for it
  readonly #brand = true;
  state: CreationState = 'new';
  /** It, or something that it started, is what is running now. */
  onStack = false;
  /** Others may come to wait for it, or for one that it is a part of. Then a look-up from within could deadlock. */
  isAwaitable = false;
  /** The bean, or the error. */
  result: unknown;
  onSettled: ((creation: Creation) => void) | undefined = undefined;
  /** Set from instantiation until it finishes. */
  earlyReference: EarlyReference | undefined = undefined;
  ties: Ties | undefined = undefined;

  program: Program | undefined = undefined;
  registers: unknown[] | undefined = undefined;
  /** The step that is under way, and the position of the one after it. */
  step: Step | undefined = undefined;
  next = 0;
  readonly via: Step | undefined;

  constructor(
    readonly routine: Routine,
    readonly host: Host,
    readonly parent: Creation | undefined,
    input?: unknown,
  ) {
    // It has no result yet, so the field can hold its input until it has registers.
    this.result = input;
    this.via = parent?.step;
  }

  get name(): string {
    return this.routine.subject.name;
  }

  /** What it is asking for now. */
  get site(): Site {
    return this.step?.site;
  }

  /** The user's code that it is running now. Before its first step, that is the module which declares its class. */
  get activity(): string {
    const activity = this.ties?.activity ?? this.step?.activity ?? 'The module';
    return typeof activity === 'string' ? activity : activity(this.routine.subject as never);
  }

  tie(): Ties {
    return (this.ties ??= new Ties());
  }

  /** Unlike `instanceof`, this runs no trap of a bean that is a proxy. */
  static is(value: unknown): value is Creation {
    return typeof value === 'object' && value !== null && #brand in value;
  }
}
keepShape(new Creation(BLANK, BLANK, BLANK));

/** A wait for a creation that could not finish at once: an edge of the graph in which deadlocks are looked for. */
export class Pending {
  // oxlint-disable-next-line no-unused-private-class-members -- `is` tests for it
  readonly #brand = true;
  state: 'waiting' | 'done' | 'failed' = 'waiting';
  result: unknown;
  wake: (() => void) | undefined;

  constructor(
    /** Undefined for a caller that is not making a bean. */
    public waiter: Creation | undefined,
    readonly target: Creation,
  ) {
    (target.tie().waiters ??= new Set()).add(this);
    if (waiter) (waiter.tie().waits ??= new Set()).add(this);
  }

  settle(state: 'done' | 'failed', result: unknown): void {
    this.cancel();
    this.state = state;
    this.result = result;
    this.wake?.();
  }

  cancel(): void {
    this.target.ties?.waiters?.delete(this);
    this.waiter?.ties?.waits?.delete(this);
  }

  /** Its waiter has ended without it. A promise that the waiter's code took of it must settle all the same. */
  outliveWaiter(): void {
    if (this.wake === undefined) return this.cancel();
    this.waiter?.ties?.waits?.delete(this);
    this.waiter = undefined;
  }

  /** Resolves with nothing: a promise would take a bean that has a `then` for another promise. */
  settled(): Promise<void> {
    return this.state === 'waiting' ? new Promise((wake) => (this.wake = wake)) : Promise.resolve();
  }

  /** The bean; or it throws what the creation failed with. */
  take(): unknown {
    if (this.state === 'failed') throw this.result;
    return this.result;
  }

  static is(value: unknown): value is Pending {
    return typeof value === 'object' && value !== null && #brand in value;
  }
}

/** The bean for what `request` gave, waiting if need be. */
export function* obtain(outcome: unknown): Work<unknown> {
  const started = Creation.is(outcome) ? yield outcome : outcome;
  return Pending.is(started) ? yield started : started;
}

/** The creations that led to this one, outermost first, and itself. */
export function lineOf(last: Creation): Creation[] {
  const line: Creation[] = [];
  for (let creation: Creation | undefined = last; creation; creation = creation.parent) line.push(creation);
  return line.reverse();
}
