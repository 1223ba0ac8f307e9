import { amend, type BeanNote, ContainerError } from '../../errors/container-error.js';
import { userCodeFailed } from '../../errors/creation.js';
import { describeType } from '../../model/types.js';
import type { Factory } from '../factory.js';
import type { Recipe } from '../registry/recipe.js';
import { describePoint, type InjectionPoint } from '../resolution/injection-point.js';

/**
 * A stage of making a bean. It never calls into the making of another: it yields, and the scheduler does the rest.
 * - A `Creation` is started or joined, and comes back at once: as its bean, or as a `Pending` if it has to wait.
 * - A `Pending`, or a promise of the user's, is waited for.
 */
export type Work<T> = Generator<Creation | Pending | Promise<unknown>, T, unknown>;

/**
 * - `bean`: making the bean itself.
 * - `prelude`: what Spring does around that, outside the singleton's monitor: depends-on, and unwrapping a FactoryBean.
 * - `choice`: choosing its constructor, which concurrent first creations share.
 * - `product`: asking a FactoryBean for its object.
 */
export type CreationKind = 'bean' | 'prelude' | 'choice' | 'product';

/** `held`: finished, but it holds an early reference to a bean that is not, so only its cycle may see it yet. */
export type CreationState = 'new' | 'running' | 'held' | 'done' | 'failed';

/** An injection point, or words such as "property 'till'". */
export type Site = InjectionPoint | string | undefined;

/** One bean being made. For a singleton it is the monitor: all who ask meanwhile get this same object, and wait. */
export class Creation {
  // oxlint-disable-next-line no-unused-private-class-members -- `is` tests for it
  readonly #brand = true;
  state: CreationState = 'new';
  work!: Work<unknown>;
  /** The bean, or the error. */
  result: unknown;
  onSettled: ((creation: Creation) => void) | undefined;

  /** What it is asking for now. */
  site: Site;
  readonly requestedAt: Site;
  /** The user's code that it is running now, to blame if something throws. */
  activity = 'The constructor';

  /** How the async context refers to it. Emptied when it settles, since timers and sockets keep that context alive. */
  handle: { creation: Creation | undefined } | undefined;
  /** Its definition was replaced or removed while it waited. */
  isOutdated = false;

  /** Set from instantiation until it finishes: gives what a cycle gets in place of the finished bean. */
  earlyReference: (() => unknown) | undefined;
  /** The one that started it is to go on with its early reference. */
  releasesStarter = false;
  /** It, or something that it started, is what is running now. */
  onStack = false;
  waits: Set<Pending> | undefined;
  waiters: Set<Pending> | undefined;
  /** The creations whose early references it holds, directly or not; and those that hold its own. */
  holds: Set<Creation> | undefined;
  holders: Set<Creation> | undefined;

  constructor(
    readonly kind: CreationKind,
    readonly factory: Factory,
    readonly recipe: Recipe,
    readonly parent: Creation | undefined,
  ) {
    this.requestedAt = parent?.site;
  }

  get name(): string {
    return this.recipe.name;
  }

  /** Unlike `instanceof`, this runs no trap of a bean that is a proxy. */
  static is(value: unknown): value is Creation {
    return typeof value === 'object' && value !== null && #brand in value;
  }
}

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
    (target.waiters ??= new Set()).add(this);
    if (waiter) (waiter.waits ??= new Set()).add(this);
  }

  settle(state: 'done' | 'failed', result: unknown): void {
    this.cancel();
    this.state = state;
    this.result = result;
    this.wake?.();
  }

  cancel(): void {
    this.target.waiters?.delete(this);
    this.waiter?.waits?.delete(this);
  }

  /** Its waiter has ended without it. A promise that the waiter's code took of it must settle all the same. */
  outliveWaiter(): void {
    if (this.wake === undefined) return this.cancel();
    this.waiter?.waits?.delete(this);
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

/** Replaces each `Pending` with its bean. They were all started before, so they wait together. */
export function* settleAll(values: unknown[]): Work<unknown[]> {
  for (const [index, value] of values.entries()) if (Pending.is(value)) values[index] = yield value;
  return values;
}

/** The creations that led to this one, outermost first, and itself. */
export function lineOf(last: Creation): Creation[] {
  const line: Creation[] = [];
  for (let creation: Creation | undefined = last; creation; creation = creation.parent) line.push(creation);
  return line.reverse();
}

export function chainOf(last: Creation, needs?: string): BeanNote[] {
  const line = lineOf(last);
  return line.flatMap((creation, index) => {
    const next = line[index + 1];
    const isSameBean =
      next?.recipe === creation.recipe &&
      (creation.kind === 'prelude' ? next.kind !== 'prelude' : next.kind === 'choice');
    if (isSameBean) return [];
    const note = next ? describeNeed(next.requestedAt, next.name) : describeNeed(creation.site, needs);
    return { bean: creation.name, location: creation.recipe.definition.location, note };
  });
}

export function describeSite(site: Site): string | undefined {
  return typeof site === 'object' ? describePoint(site) : site;
}

export function describeNeed(site: Site, bean: string | undefined): string | undefined {
  if (bean !== undefined) return `${describeSite(site) ?? ''} needs '${bean}'`.trimStart();
  return typeof site === 'object' ? `${describePoint(site)} needs a ${describeType(site.type)}` : site;
}

const chained = new WeakSet<ContainerError>();

export function hasChain(error: ContainerError): boolean {
  return chained.has(error);
}

export function markChained(error: ContainerError): ContainerError {
  chained.add(error);
  return error;
}

/** What a creation fails with. The innermost one adds the whole chain; those around it pass the error on unchanged. */
export function failureOf(creation: Creation, error: unknown): ContainerError {
  if (!(error instanceof ContainerError)) {
    creation.site = undefined;
    return markChained(userCodeFailed(`${creation.activity} of '${creation.name}'`, error, chainOf(creation)));
  }
  if (chained.has(error)) return error;
  return markChained(amend(error, { chain: [...chainOf(creation, error.path[0]), ...(error.fault.chain ?? [])] }));
}
