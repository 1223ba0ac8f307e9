import { performance } from 'node:perf_hooks';
import { setTimeout as delay } from 'node:timers/promises';
import type { ContainerError } from '../errors/container-error.js';
import { hostClosed, workerFailed } from '../errors/hosting.js';
import type { ThreadStatus } from './api.js';
import type { IsolateKind } from './protocol.js';
import { type HostParts, Runner } from './runner.js';

const FIRST_RESTART_DELAY_MS = 10;

/** What a supervisor knows of a tenant. */
export interface Resident {
  readonly id: string;
  /** The thread has failed, and any context that it had there is gone. */
  onThreadLost(): void;
}

/** Keeps one thread or child process running: when it fails, another takes its name and its tenants. */
export class Supervisor {
  readonly residents = new Set<Resident>();
  readonly #name: string;
  readonly #kind: IsolateKind;
  readonly #parts: HostParts;
  readonly #onFailure: () => void;
  readonly #stopping = new AbortController();
  #runner: Runner | undefined;
  #starting: Promise<Runner>;
  /** Undefined while there is no started runner. */
  #readySince: number | undefined;
  #failuresInARow = 0;
  /** Until then its threads follow their tenants' callbacks, because a failure had no known culprit. */
  #watchedUntil = 0;
  #turns: Promise<unknown> = Promise.resolve();

  constructor(name: string, kind: IsolateKind, parts: HostParts, onFailure: () => void) {
    this.#name = name;
    this.#kind = kind;
    this.#parts = parts;
    this.#onFailure = onFailure;
    this.#starting = this.#start(0);
  }

  get status(): ThreadStatus {
    const ready = this.#readySince !== undefined && this.#runner!.isAnswering;
    const pendingCalls = this.#runner?.calls.pendingCalls ?? 0;
    return { name: this.#name, kind: this.#kind, ready, tenants: this.residents.size, pendingCalls };
  }

  /** The runner, once one is answering. Rejects if the next to be started fails to. */
  async runner(): Promise<Runner> {
    for (;;) {
      const runner = await this.#starting;
      if (this.#stopping.signal.aborted) throw hostClosed();
      if (runner.isAnswering) return runner;
      await runner.probe();
    }
  }

  /** Runs `work` when all that was given here before it has ended. */
  inTurn<T>(work: () => Promise<T>): Promise<T> {
    const result = this.#turns.then(work);
    this.#turns = Promise.allSettled([result]);
    return result;
  }

  async stop(): Promise<void> {
    this.#stopping.abort();
    await this.#runner?.stop();
  }

  #start(delayMs: number): Promise<Runner> {
    const starting = this.#launchAfter(delayMs);
    // Nobody may be waiting for it. The failure is logged where it is handled.
    void Promise.allSettled([starting]);
    return starting;
  }

  async #launchAfter(delayMs: number): Promise<Runner> {
    const { signal } = this.#stopping;
    await Promise.allSettled([delay(delayMs, undefined, { signal })]);
    if (signal.aborted) throw hostClosed();
    const runner = this.#launch();
    this.#runner = runner;
    await runner.start(this.#watchedUntil - performance.now());
    this.#readySince = performance.now();
    return runner;
  }

  #launch(): Runner {
    try {
      return new Runner(this.#name, this.#kind, this.#parts, (error, culprit) => this.#replace(error, culprit));
    } catch (cause) {
      // The system is out of threads or processes, which may pass.
      const error = workerFailed(this.#name, 'could not be run', cause);
      this.#replace(error);
      throw error;
    }
  }

  #replace(error: ContainerError, running?: string): void {
    const { limits, logger, crashes } = this.#parts;
    const [only] = this.residents.size === 1 ? this.residents : [];
    // No tenant's code has run in a thread that failed to start.
    const culprit = running ?? (this.#readySince === undefined ? undefined : only?.id);
    if (running === undefined && this.residents.size > 1) this.#watchedUntil = performance.now() + limits.crashWindowMs;
    const uptime = this.#readySince === undefined ? 0 : performance.now() - this.#readySince;
    if (uptime > limits.maxRestartDelayMs) this.#failuresInARow = 0;
    const restartInMs = Math.min(FIRST_RESTART_DELAY_MS * 2 ** this.#failuresInARow++, limits.maxRestartDelayMs);
    this.#readySince = undefined;
    this.#starting = this.#start(restartInMs);
    this.#onFailure();
    const affected = only === undefined ? { tenants: this.residents.size, culprit } : { tenant: only.id };
    logger.error({ err: error, thread: this.#name, ...affected, restartInMs }, 'A worker of the host failed');
    if (culprit !== undefined) crashes.blame(culprit, error);
    for (const resident of this.residents) resident.onThreadLost();
  }
}
