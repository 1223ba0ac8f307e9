import type { Remote } from 'comlink';
import type { ContainerError } from '../errors/container-error.js';
import { hostClosed, stepTimedOut, workerFailed } from '../errors/hosting.js';
import { type ErrorRecord, fromErrorRecord } from '../errors/record.js';
import type { Logger } from '../model/sources.js';
import { CallAnswerer } from './calls/answerer.js';
import { CallSender } from './calls/sender.js';
import { connect } from './calls/wire.js';
import type { Crashes } from './crashes.js';
import { settlesWithin } from './deadline.js';
import { type Isolate, startIsolate } from './isolates.js';
import { writeEntry } from './logs/writer.js';
import type { HostLimits } from './options.js';
import {
  COORDINATOR_SEAT,
  type CoordinatorService,
  type IsolateKind,
  type Parcel,
  type Registry,
  type Seat,
  type ThreadService,
} from './protocol.js';
import type { SharedBeans } from './shared-beans.js';

/** What all the threads of one host have in common. */
export interface HostParts {
  readonly registry: Registry;
  readonly limits: HostLimits;
  readonly shared: SharedBeans;
  readonly logger: Logger;
  readonly crashes: Crashes;
}

/** `culprit` is the tenant whose code was running, if that is known. */
type FailureListener = (error: ContainerError, culprit: string | undefined) => void;

/** One life of a thread or child process, as the coordinator sees it. Once it has ended, nothing waits on it. */
export class Runner {
  readonly calls: CallSender;
  readonly #name: string;
  readonly #parts: HostParts;
  readonly #onFailure: FailureListener;
  readonly #isolate: Isolate;
  readonly #thread: Remote<ThreadService>;
  /** comlink leaves the requests to a dead thread pending for ever. */
  readonly #rejectSteps = new Set<(error: Error) => void>();
  readonly #tenants = new Map<Seat, string>();
  /** Undefined for a process, which has one tenant and shares no memory. */
  readonly #running: Int32Array | undefined;
  #lastSeat = COORDINATOR_SEAT;
  #probing: Promise<void> | undefined;
  #end: { readonly error: Error; readonly killed: Promise<unknown> } | undefined;

  constructor(name: string, kind: IsolateKind, parts: HostParts, onFailure: FailureListener) {
    const { limits, shared, logger } = parts;
    this.#name = name;
    this.#parts = parts;
    this.#onFailure = onFailure;
    this.#running = kind === 'thread' ? new Int32Array(new SharedArrayBuffer(4)) : undefined;
    this.#isolate = startIsolate(kind, { maxHeapMb: limits.maxHeapMb, onEnd: (how, cause) => this.#fail(how, cause) });

    const { wire } = this.#isolate;
    const answerer = new CallAnswerer({
      invoke: (_seat, bean, method, args) => shared.invoke(bean, method, args),
      settle: (replies) => this.#thread.settle(replies),
      kind,
    });
    this.#thread = connect(wire, {
      run: (requests) => answerer.run(requests),
      settle: (replies) => this.calls.settle(replies),
      log: (entry) => writeEntry(logger, entry),
      crashed: (failure) => this.#fail('threw an uncaught error', fromErrorRecord(failure)),
    } satisfies CoordinatorService);
    const onTimeout = (): void => void this.probe();
    this.calls = new CallSender({ run: this.#thread.run, timeoutMs: limits.callTimeoutMs, onTimeout });
  }

  get isAlive(): boolean {
    return this.#end === undefined;
  }

  /** Alive and under no suspicion. Other runners are sent no calls, which would only be lost with them. */
  get isAnswering(): boolean {
    return this.#end === undefined && this.#probing === undefined;
  }

  async start(callbacksForMs: number): Promise<void> {
    const watch = this.#running && { running: this.#running, callbacksForMs };
    try {
      await this.#step(`Starting ${this.#name}`, this.#thread.start(this.#parts.registry, watch));
    } catch (error) {
      this.#fail('could not start', error);
      throw error;
    }
  }

  async open(tenant: string, properties: Parcel): Promise<Seat> {
    const seat = ++this.#lastSeat;
    this.#tenants.set(seat, tenant);
    try {
      await this.#step(`Opening the tenant '${tenant}'`, this.#thread.open(seat, tenant, properties));
      return seat;
    } catch (error) {
      // After a timeout the context may yet come up, with nobody to use it.
      void this.#vacate(seat);
      throw error;
    }
  }

  close(tenant: string, seat: Seat): Promise<void> {
    return this.#step(`Closing the tenant '${tenant}'`, this.#vacate(seat));
  }

  /** Resolves when the thread has answered, or has been given up. */
  probe(): Promise<void> {
    const { probeTimeoutMs } = this.#parts.limits;
    if (!this.isAlive) return Promise.resolve();
    return (this.#probing ??= settlesWithin(this.#unlessEnded(this.#thread.ping()), probeTimeoutMs).then((answered) => {
      this.#probing = undefined;
      if (!answered) this.#fail(`did not answer a probe within ${probeTimeoutMs} ms`);
    }));
  }

  async stop(error: Error = hostClosed()): Promise<void> {
    if (this.#end === undefined) {
      this.#end = { error, killed: this.#isolate.kill() };
      this.calls.rejectAll(error);
      for (const reject of this.#rejectSteps) reject(error);
    }
    await this.#end.killed;
  }

  #vacate(seat: Seat): Promise<ErrorRecord | undefined> {
    return this.#thread.close(seat).finally(() => this.#tenants.delete(seat));
  }

  #fail(how: string, cause?: unknown): void {
    if (!this.isAlive) return;
    const error = workerFailed(this.#name, how, cause);
    const culprit = this.#running && this.#tenants.get(Atomics.load(this.#running, 0));
    void this.stop(error);
    this.#onFailure(error, culprit);
  }

  async #step(description: string, request: Promise<ErrorRecord | undefined>): Promise<void> {
    const { lifecycleTimeoutMs } = this.#parts.limits;
    const outcome = this.#unlessEnded(request);
    if (!(await settlesWithin(outcome, lifecycleTimeoutMs))) {
      void this.probe();
      throw stepTimedOut(description, lifecycleTimeoutMs);
    }
    const failure = await outcome;
    if (failure !== undefined) throw fromErrorRecord(failure);
  }

  #unlessEnded<T>(request: Promise<T>): Promise<T> {
    return new Promise((resolve, reject) => {
      if (this.#end !== undefined) return reject(this.#end.error);
      this.#rejectSteps.add(reject);
      void request.then(resolve, reject).then(() => this.#rejectSteps.delete(reject));
    });
  }
}
