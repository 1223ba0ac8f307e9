import type { Dedication, ThreadStatus } from './api.js';
import type { IsolateKind } from './protocol.js';
import { kindOf } from './options.js';
import type { HostParts } from './runner.js';
import { type Resident, Supervisor } from './supervisor.js';

/** Owns the threads, and decides where each tenant lives. */
export class Placement {
  readonly #parts: HostParts;
  readonly #pool: Supervisor[];
  readonly #dedicated = new Set<Supervisor>();
  /** One for all the tenants that are set aside, so that a fault in all tenants does not start a thread for each. */
  #quarantine: Supervisor | undefined;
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
    return this.#all.map(({ status }) => status);
  }

  async started(): Promise<void> {
    await Promise.all(this.#pool.map((supervisor) => supervisor.runner()));
  }

  place(resident: Resident, dedicated: Dedication): Supervisor {
    const supervisor = this.#choose(resident, dedicated);
    supervisor.residents.add(resident);
    return supervisor;
  }

  /** False once a tenant of a shared thread has been set aside, or one in quarantine no longer is. */
  suits(resident: Resident, supervisor: Supervisor): boolean {
    if (this.#dedicated.has(supervisor)) return true;
    return this.#parts.crashes.isSetAside(resident.id) === (supervisor === this.#quarantine);
  }

  async release(resident: Resident, supervisor: Supervisor): Promise<void> {
    supervisor.residents.delete(resident);
    if (supervisor.residents.size > 0 || this.#pool.includes(supervisor)) return;
    if (supervisor === this.#quarantine) this.#quarantine = undefined;
    this.#dedicated.delete(supervisor);
    await supervisor.stop();
  }

  async stop(): Promise<void> {
    await Promise.all(this.#all.map((supervisor) => supervisor.stop()));
  }

  get #all(): Supervisor[] {
    return [...this.#pool, ...this.#dedicated, ...(this.#quarantine ? [this.#quarantine] : [])];
  }

  #choose(resident: Resident, dedicated: Dedication): Supervisor {
    if (dedicated) {
      const supervisor = this.#supervise(kindOf(dedicated));
      this.#dedicated.add(supervisor);
      return supervisor;
    }
    const isSetAside = this.#parts.crashes.isSetAside(resident.id);
    return isSetAside ? (this.#quarantine ??= this.#supervise('thread')) : this.#leastLoaded();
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
