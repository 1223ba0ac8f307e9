import type { Logger } from '../model/sources.js';
import type { Run, Timing } from './timings.js';

/** A timer that is set for longer fires at once. */
const LONGEST_WAIT_MS = 2 ** 31 - 1;
/** Timers stand still while the machine sleeps, and do not notice that its date is set. */
const LONGEST_WAIT_FOR_DATE_MS = 60_000;

export interface Job {
  /** 'reports.send()', for the log. */
  readonly name: string;
  readonly timing: Timing;
  call(): unknown;
  /** Gives a run its turn. */
  dispatch(run: () => Promise<void>): Promise<unknown>;
}

/** One method with one timing. The next run is planned when the last has ended, so runs never overlap. */
export class Task {
  #timer: NodeJS.Timeout | undefined;
  #isStopped = false;
  #running: Promise<void> | undefined;
  /** The time that the last timer was set for. A timer may fire a little before the clock says so. */
  #reached = 0;

  constructor(
    private readonly job: Job,
    private readonly logger: Logger,
  ) {}

  start(): void {
    this.#plan(undefined);
  }

  /** Gives the run that is under way, if there is one. */
  stop(): Promise<void> | undefined {
    this.#isStopped = true;
    clearTimeout(this.#timer);
    return this.#running;
  }

  #now(): number {
    return this.job.timing.followsDate ? Date.now() : Math.max(performance.now(), this.#reached);
  }

  #plan(last: Run | undefined): void {
    if (this.#isStopped) return;
    const { name, timing } = this.job;
    try {
      const now = this.#now();
      const due = timing.next(last, now);
      if (due !== undefined) this.#waitUntil(due, now);
    } catch (err) {
      this.logger.error({ task: name, err }, `The trigger of the scheduled task ${name} failed, which ends the task`);
    }
  }

  /** The timer keeps the process alive, as the threads of Spring's scheduler do. */
  #waitUntil(due: number, now: number): void {
    const longest = this.job.timing.followsDate ? LONGEST_WAIT_FOR_DATE_MS : LONGEST_WAIT_MS;
    const wait = Math.min(Math.max(Math.round(due - now), 0), longest);
    this.#timer = setTimeout(() => {
      this.#reached = wait < longest ? due : now + wait;
      if (this.#now() < due) this.#waitUntil(due, this.#now());
      else void this.#run(due);
    }, wait);
  }

  async #run(due: number): Promise<void> {
    let started = this.#now();
    const run = async (): Promise<void> => {
      // It may have been stopped while it waited for its turn.
      if (this.#isStopped) return;
      started = this.#now();
      await (this.#running = this.#call());
      this.#running = undefined;
    };
    try {
      await this.job.dispatch(run);
    } catch (error) {
      this.#log(error);
    }
    this.#plan({ due, started, ended: this.#now() });
  }

  async #call(): Promise<void> {
    try {
      await this.job.call();
    } catch (error) {
      this.#log(error);
    }
  }

  #log(err: unknown): void {
    const { name } = this.job;
    this.logger.error({ task: name, err }, `The scheduled task ${name} failed`);
  }
}
