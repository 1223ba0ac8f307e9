// Everything that passes between the coordinator and a thread. Failures travel as data: comlink would strip an error.
import type { ErrorRecord } from '../errors/record.js';
import type { ProcessDefaults } from '../context/process-defaults.js';

export type IsolateKind = 'thread' | 'process';

/** The signals that ask a service to stop. */
export const STOP_SIGNALS = ['SIGTERM', 'SIGINT', 'SIGHUP'] as const;

/** A user's value on its way. Later changes to the value do not reach it, and no message fails for carrying it. */
export type Parcel = unknown;

/** Names one opening of a tenant on one thread. A tenant that is reopened gets another. */
export type Seat = number;

/** Where a thread aims its calls to shared beans. */
export const COORDINATOR_SEAT: Seat = 0;

// Tuples, because cloning an object writes out its keys every time.
export type Request = readonly [id: number, seat: Seat, bean: string, method: string, args: Parcel];
export type Reply = readonly [id: number, valueOrErrorRecord: Parcel, hasFailed?: true];

/** Each side calls the other's beans in the same way. */
export interface CallService {
  /** Starts the calls in order, and returns the replies that are ready at once. */
  run(requests: Request[]): Reply[] | Promise<Reply[]>;
  /** Takes the replies that `run` could not wait for. */
  settle(replies: Reply[]): void;
}

export interface ThreadService extends CallService {
  start(registry: Registry, watch: Watch | undefined): Promise<ErrorRecord | undefined>;
  open(seat: Seat, tenant: string, properties: Parcel): Promise<ErrorRecord | undefined>;
  close(seat: Seat): Promise<ErrorRecord | undefined>;
  ping(): void;
}

export interface CoordinatorService extends CallService {
  log(entry: LogEntry): void;
  /** Reports an uncaught error. */
  crashed(failure: ErrorRecord): void;
}

/** What a thread is sent, once, to make tenants from. */
export interface Registry {
  /** The `PlainOptions` of the application. */
  readonly options: Parcel;
  readonly defaults: Pick<ProcessDefaults, 'fallback' | 'forced'>;
  /** A serialised snapshot: it is written once, however many threads are started from it. A build needs none. */
  readonly sources: Uint8Array | undefined;
  /** Decides, as in the coordinator, whether modules are run from their sources or from a compiler's output. */
  readonly loading: { readonly entry: string | undefined; readonly prefersSources: boolean };
  /** What the coordinator has warned of. */
  readonly told: readonly string[];
  readonly shared: readonly string[];
  readonly logs: LogSettings;
  readonly callTimeoutMs: number;
  readonly maxPendingCalls: number;
}

/** How a thread that tenants share tells which of them has brought it down. */
export interface Watch {
  /** Shared memory, whose one item is the seat whose code is running. */
  readonly running: Int32Array;
  /** For how long the thread also follows what tenants run in timers, promises and other callbacks. */
  readonly callbacksForMs: number;
}

export interface LogSettings {
  /** The coordinator's level when the host started. */
  readonly level: string;
  readonly levels: Readonly<Record<string, number>>;
  /** The keys for which the coordinator's logger has a serializer. */
  readonly serialized: readonly string[];
}

export type Fields = Record<string, unknown>;

export interface LogEntry {
  readonly level: string;
  /** The tenant's logger has a level of its own, which has let the entry through. */
  readonly isForced: boolean;
  readonly tenant: string | undefined;
  /** That of a child logger. */
  readonly redact?: { paths: string[]; censor?: string; remove?: boolean };
  readonly bindings: Fields;
  readonly fields: Fields;
  /** An error stood in the place of the fields, and is now their `err`. */
  readonly isError: boolean;
  /** The message, and the values for its placeholders. */
  readonly message: unknown[];
  readonly hidden: readonly HiddenFields[];
}

/** What JSON does not show of an object in an entry, but a serializer may read. */
export interface HiddenFields {
  readonly owner: object;
  readonly fields: Fields;
  readonly errorClass: string | undefined;
}
