import type { Remote, UserValue } from '../model/basics.js';
import type { PlainOptions } from '../model/options.js';

/** The options of the application, as for `createContext`, and those of the host. */
export interface HostOptions extends PlainOptions {
  /** A pino logger, which also gets the tenants' entries. Default: `warn` and above, to stderr. */
  logger?: object;
  /** The command line, whose `--key=value` are properties. Default: that of the process. */
  args?: string[];
  /** Threads that tenants share. Default: one for each core, and at most 4. */
  threads?: number;
  /**
   * Beans that exist once for the whole host, in the coordinator. A tenant injects one as `Remote<T>`, or as `T` if all
   * its methods are async.
   */
  shared?: string[];
  /** The heap of each thread or child process. Only a process is sure to contain running out of it. */
  maxHeapMb?: number;
  /** For one call, from when it is sent to a thread. Default 30,000. */
  callTimeoutMs?: number;
  /** For a thread to show, after a timeout, that it still answers. Default 1,000. */
  probeTimeoutMs?: number;
  /** For a thread to start, or a context to open or close. Default: `callTimeoutMs`, and at least 10,000. */
  lifecycleTimeoutMs?: number;
  /** For the pending calls of a tenant that is being closed. Default 2,000. */
  drainTimeoutMs?: number;
  /** Closes the context of a tenant that gets no call for so long; its next call opens another. Default: never. */
  idleTimeoutMs?: number;
  /** The longest pause before a thread that keeps failing is replaced. Default 2,000. */
  maxRestartDelayMs?: number;
  /** A tenant's crashes are forgotten when it has caused none for so long. Three set it aside. Default 600,000. */
  crashWindowMs?: number;
  /** Default 200,000. */
  maxPendingCalls?: number;
  /** Default 50,000. */
  maxPendingCallsPerTenant?: number;
}

/** `true` for a thread of the tenant's own, `'process'` for a child process. */
export type Dedication = boolean | 'process';

/** What sets one tenant apart. */
export interface TenantOptions {
  /** Laid over the host's `properties`. Their values are literal. */
  properties?: Record<string, unknown>;
  dedicated?: Dedication;
}

/** An idle tenant has no context at present, and gets one with its next call. */
export type TenantState = 'opening' | 'open' | 'idle' | 'closed';

/** A tenant. The handle goes on working when its context is replaced. */
export interface HostedContext extends AsyncDisposable {
  readonly id: string;
  readonly state: TenantState;
  /** The bean's methods, all async. Arguments and results are cloned. */
  bean<T = UserValue>(name: string): Remote<T>;
  /** Lets pending calls finish, and closes the context. */
  close(): Promise<void>;
}

/** Contexts of one application that live in supervised worker threads. */
export interface Host extends AsyncDisposable {
  /** If the id is open or being opened, this gives that tenant, as it is. */
  open(id: string, options?: TenantOptions): Promise<HostedContext>;
  get(id: string): HostedContext | undefined;
  list(): HostedContext[];
  /** A shared bean, for the coordinator's own use. */
  shared<T = UserValue>(name: string): Remote<T>;
  status(): HostStatus;
  /** Closes the tenants, then the threads, then the shared beans. Nothing of the host keeps the process alive after it. */
  close(): Promise<void>;
}

/** A host at one moment, for probes and metrics. */
export interface HostStatus {
  /** The host is open, and one of the threads that tenants share is answering. */
  readonly ready: boolean;
  readonly pendingCalls: number;
  /** How many threads and child processes have failed so far. */
  readonly failures: number;
  readonly threads: readonly ThreadStatus[];
  readonly setAside: readonly SetAsideTenant[];
}

/** A tenant that keeps crashing. Only a call reopens it, and not on a thread that healthy tenants share. */
export interface SetAsideTenant {
  readonly id: string;
  readonly crashes: number;
  /** How its thread or process last failed. */
  readonly reason: string;
}

/** One thread or child process of a host. */
export interface ThreadStatus {
  /** A replacement keeps the name. */
  readonly name: string;
  readonly kind: 'thread' | 'process';
  readonly ready: boolean;
  readonly tenants: number;
  readonly pendingCalls: number;
}
