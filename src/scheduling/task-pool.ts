import { badPoolSetting, jobRejected } from '../errors/scheduling.js';
import { invalidChoice } from '../errors/bean-files.js';
import type { FactoryInternals } from '../factory/internals.js';
import type { TaskExecutor } from '../model/scheduling.js';
import { schedulings } from './definitions.js';

export const REJECTION_POLICIES = ['ABORT', 'CALLER_RUNS', 'DISCARD', 'DISCARD_OLDEST'];

interface Waiting {
  admit(): void;
  discard(): void;
}

/**
 * Stands in for Spring's pools of threads. A place in it is a job that has started and not yet settled.
 * The fields are set like those of any bean.
 */
export class TaskPool implements TaskExecutor {
  corePoolSize = 1;
  /** Jobs beyond the core size start only while the queue is full. */
  maxPoolSize = Infinity;
  queueCapacity = Infinity;
  rejectionPolicy = 'ABORT';
  // These are about threads, or ask for what is always done.
  keepAliveSeconds = 60;
  allowCoreThreadTimeOut = false;
  threadNamePrefix = '';
  waitForTasksToCompleteOnShutdown = true;
  awaitTerminationSeconds = 0;

  #name = '';
  #range: string | undefined;
  #active = 0;
  #isClosed = false;
  readonly #queue = new Set<Waiting>();
  readonly #accepted = new Set<Promise<unknown>>();
  readonly #internals: FactoryInternals;

  constructor(internals: FactoryInternals) {
    this.#internals = internals;
  }

  setBeanName(name: string): void {
    this.#name = name;
  }

  /** '4', or the core size and the largest: '2-8'. */
  setPoolSize(size: unknown): void {
    this.#range = String(size);
  }

  afterPropertiesSet(): void {
    if (this.#range !== undefined) this.#applyRange(this.#range);
    const { corePoolSize, maxPoolSize, rejectionPolicy } = this;
    if (!(corePoolSize >= 0 && maxPoolSize >= Math.max(corePoolSize, 1)))
      throw badPoolSetting(`its size cannot go from ${corePoolSize} to ${maxPoolSize}`);
    if (!REJECTION_POLICIES.includes(rejectionPolicy))
      throw invalidChoice('rejectionPolicy', rejectionPolicy, REJECTION_POLICIES, undefined);
  }

  execute(job: () => unknown): void {
    const executor = this.#name;
    const log = (err: unknown): void =>
      this.#internals.logger.error({ executor, err }, `A job of the executor '${executor}' failed`);
    this.#accept(job, () => {}).catch(log);
  }

  /** A job that is discarded rejects, since its caller would wait for ever. */
  async submit<T>(job: () => T): Promise<Awaited<T>> {
    const refuse = (): never => {
      throw jobRejected(this.#name, false);
    };
    return (await this.#accept(job, refuse)) as Awaited<T>;
  }

  /** Takes no more jobs, and waits for those that it has. */
  async destroy(): Promise<void> {
    this.#isClosed = true;
    await Promise.allSettled(this.#accepted);
  }

  #applyRange(range: string): void {
    const [, low, high] = /^\s*(\d+)\s*(?:-\s*(\d+)\s*)?$/.exec(range) ?? [];
    if (low === undefined) throw badPoolSetting(`'${range}' is no size`);
    this.corePoolSize = Number(low);
    this.maxPoolSize = Number(high ?? low);
    if (high === undefined || this.queueCapacity !== Infinity) return;
    // A queue with no limit is never full, so the pool would never grow.
    if (this.corePoolSize > 0) throw badPoolSetting(`the range '${range}' needs a queue-capacity`);
    this.corePoolSize = this.maxPoolSize;
  }

  #accept(job: () => unknown, onDiscard: () => void): Promise<unknown> {
    if (this.#isClosed) throw jobRejected(this.#name, true);
    const turn = this.#takeTurn();
    const work = async (): Promise<unknown> => {
      if (turn === 'caller') return job();
      if (!(await turn)) return onDiscard();
      try {
        return await job();
      } finally {
        this.#release();
      }
    };
    const scheduling = schedulings.get(this.#internals.factory);
    const outcome = scheduling === undefined || turn === 'caller' ? work() : scheduling.supervise(work);
    this.#accepted.add(outcome);
    return outcome.finally(() => this.#accepted.delete(outcome));
  }

  /** Whether the job gets a place, now or later. */
  #takeTurn(): boolean | Promise<boolean> | 'caller' {
    const hasRoomInQueue = this.#queue.size < this.queueCapacity;
    if (this.#active < (hasRoomInQueue ? Math.max(this.corePoolSize, 1) : this.maxPoolSize)) {
      this.#active++;
      return true;
    }
    if (!hasRoomInQueue) {
      if (this.rejectionPolicy === 'ABORT') throw jobRejected(this.#name, false);
      if (this.rejectionPolicy === 'CALLER_RUNS') return 'caller';
      const oldest = this.rejectionPolicy === 'DISCARD_OLDEST' ? this.#dequeue() : undefined;
      if (oldest === undefined) return false;
      oldest.discard();
    }
    return new Promise((resolve) => this.#queue.add({ admit: () => resolve(true), discard: () => resolve(false) }));
  }

  #release(): void {
    const next = this.#dequeue();
    if (next === undefined) this.#active--;
    else next.admit();
  }

  #dequeue(): Waiting | undefined {
    const [first] = this.#queue;
    this.#queue.delete(first!);
    return first;
  }
}
