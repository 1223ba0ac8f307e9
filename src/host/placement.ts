import type { Dedication, ThreadStatus } from './api.js';
import type { IsolateKind } from './isolates.js';
import type { HostParts } from './runner.js';
import { type Resident, Supervisor } from './supervisor.js';

/** Owns the threads, and decides where each tenant lives. */
export class Placement {
  readonly #parts: HostParts;
  readonly #pool: Supervisor[];
  readonly #dedicated = new Set<Supervisor>();
  #launched = 0;
  #failures = 0;

  constructor(parts: HostParts) {
    this.#parts = parts;
    this.#pool = Array.from({ length: parts.limits.threads }, () => this.#supervise('thread'));
  }

  get failures(): number {
    return this.#failures;
  }

  get isReady(): boolean {
    return this.#pool.some(({ status }) => status.ready);
  }

  get threads(): ThreadStatus[] {
    return [...this.#pool, ...this.#dedicated].map(({ status }) => status);
  }

  async started(): Promise<void> {
    await Promise.all(this.#pool.map((supervisor) => supervisor.runner()));
  }

  place(resident: Resident, dedicated: Dedication): Supervisor {
    const kind = dedicated === 'process' ? 'process' : 'thread';
    const supervisor = dedicated ? this.#supervise(kind) : this.#leastLoaded();
    if (dedicated) this.#dedicated.add(supervisor);
    supervisor.residents.add(resident);
    return supervisor;
  }

  async release(resident: Resident, supervisor: Supervisor): Promise<void> {
    supervisor.residents.delete(resident);
    if (this.#dedicated.delete(supervisor)) await supervisor.stop();
  }

  async stop(): Promise<void> {
    await Promise.all([...this.#pool, ...this.#dedicated].map((supervisor) => supervisor.stop()));
  }

  #supervise(kind: IsolateKind): Supervisor {
    return new Supervisor(`${kind} ${++this.#launched}`, kind, this.#parts, () => this.#failures++);
  }

  #leastLoaded(): Supervisor {
    return this.#pool.reduce((best, other) => (isLighter(other.status, best.status) ? other : best));
  }
}

function isLighter(a: ThreadStatus, b: ThreadStatus): boolean {
  return a.ready === b.ready ? a.tenants + a.pendingCalls < b.tenants + b.pendingCalls : a.ready;
}
