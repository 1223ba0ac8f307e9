// Everything that passes between the coordinator and a thread. Failures travel as data: comlink would strip an error.
import type { ErrorRecord } from '../errors/record.js';
import type { ProcessDefaults } from '../context/process-defaults.js';
import type { PlainOptions } from '../model/options.js';

/** Names one opening of a tenant on one thread. A tenant that is reopened gets another. */
export type Seat = number;

/** Where a thread aims its calls to shared beans. */
export const COORDINATOR_SEAT: Seat = 0;

// Tuples, because cloning an object writes out its keys every time.
export type Request = readonly [id: number, seat: Seat, bean: string, method: string, args: unknown[]];
export type Reply = readonly [id: number, value: unknown, failure?: ErrorRecord];

/** Each side calls the other's beans in the same way. */
export interface CallService {
  /** Starts the calls in order, and returns the replies that are ready at once. */
  run(requests: Request[]): Reply[] | Promise<Reply[]>;
  /** Takes the replies that `run` could not wait for. */
  settle(replies: Reply[]): void;
}

export interface ThreadService extends CallService {
  start(registry: Registry): Promise<ErrorRecord | undefined>;
  open(seat: Seat, tenant: string, properties: Record<string, unknown>): Promise<ErrorRecord | undefined>;
  close(seat: Seat): Promise<ErrorRecord | undefined>;
  ping(): void;
}

export interface CoordinatorService extends CallService {
  log(entry: LogEntry): void;
  /** The last words of a child process. A thread's uncaught error arrives by itself. */
  crashed(failure: ErrorRecord): void;
}

/** What a thread is sent, once, to make tenants from. */
export interface Registry {
  readonly options: PlainOptions;
  readonly defaults: Pick<ProcessDefaults, 'fallback' | 'forced'>;
  /** A serialised snapshot: it is written once, however many threads are started from it. */
  readonly sources: Uint8Array;
  /** Decides, as in the coordinator, whether modules are run from their sources or from a compiler's output. */
  readonly loading: { readonly entry: string | undefined; readonly prefersSources: boolean };
  readonly shared: readonly string[];
  readonly logLevel: string;
  readonly callTimeoutMs: number;
  readonly maxPendingCalls: number;
}

export const LOG_LEVELS = ['trace', 'debug', 'info', 'warn', 'error', 'fatal'] as const;
export type LogLevel = (typeof LOG_LEVELS)[number];

export interface LogEntry {
  readonly level: LogLevel;
  readonly tenant: string | undefined;
  readonly message: string;
  readonly details: Record<string, unknown>;
  /** The details that are errors. */
  readonly errors: Record<string, ErrorRecord>;
}
