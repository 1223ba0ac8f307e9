import { hostClosed, tenantClosed } from '../errors/hosting.js';
import type { Remote } from '../model/basics.js';
import type { Host, HostedContext, HostStatus, TenantOptions, TenantState } from './api.js';
import { remoteFacade } from './calls/facade.js';
import { readTenantOptions } from './options.js';
import type { Placement } from './placement.js';
import type { HostParts } from './runner.js';
import type { SharedBeans } from './shared-beans.js';
import { type Tenancy, Tenant } from './tenant.js';

/** A tenant is closed at most a quarter of `idleTimeoutMs` late, and a call need not read the clock for it. */
const IDLE_CHECKS = 4;

interface Entry {
  readonly tenant: Tenant;
  readonly opened: Promise<HostedContext>;
  /** Set once it has opened. */
  handle?: HostedContext;
}

/** The register of tenants: one for each id, from its opening to the end of its closing. */
export class Coordinator implements Host {
  readonly #entries = new Map<string, Entry>();
  readonly #tenancy: Tenancy;
  readonly #shared: SharedBeans;
  readonly #release: () => Promise<void>;
  readonly #idleTimer: NodeJS.Timeout | undefined;
  #closing: Promise<void> | undefined;

  /** `release` ends all that is left once the tenants are closed. */
  constructor({ limits, logger, shared, crashes }: HostParts, placement: Placement, release: () => Promise<void>) {
    this.#release = release;
    this.#tenancy = { placement, limits, logger, crashes, pendingCalls: 0 };
    this.#shared = shared;
    if (limits.idleTimeoutMs !== undefined) {
      this.#idleTimer = setInterval(() => this.#closeIdleContexts(), limits.idleTimeoutMs / IDLE_CHECKS).unref();
    }
  }

  async open(id: string, options: TenantOptions = {}): Promise<HostedContext> {
    const checked = readTenantOptions(id, options);
    for (let known = this.#entries.get(id); known !== undefined; known = this.#entries.get(id)) {
      if (known.tenant.state !== 'closed') return known.opened;
      // Two contexts of one tenant must never overlap: the old one may still hold its files or locks.
      await this.#remove(known.tenant);
    }
    if (this.#closing !== undefined) throw hostClosed();

    const tenant = new Tenant(id, checked, this.#tenancy);
    const entry: Entry = { tenant, opened: this.#admit(tenant).then((handle) => (entry.handle = handle)) };
    this.#entries.set(id, entry);
    return entry.opened;
  }

  get(id: string): HostedContext | undefined {
    const handle = this.#entries.get(id)?.handle;
    return handle?.state === 'closed' ? undefined : handle;
  }

  list(): HostedContext[] {
    return [...this.#entries.keys()].flatMap((id) => this.get(id) ?? []);
  }

  shared<T>(name: string): Remote<T> {
    return remoteFacade(name, async (method, args) => this.#shared.invoke(name, method, args));
  }

  status(): HostStatus {
    const { placement, pendingCalls, crashes } = this.#tenancy;
    const ready = this.#closing === undefined && placement.isReady;
    return {
      ready,
      pendingCalls,
      failures: placement.failures,
      threads: placement.threads,
      setAside: crashes.setAside,
    };
  }

  close(): Promise<void> {
    return (this.#closing ??= this.#shutDown());
  }

  [Symbol.asyncDispose](): Promise<void> {
    return this.close();
  }

  async #admit(tenant: Tenant): Promise<HostedContext> {
    try {
      await tenant.resume();
      if (tenant.state === 'closed') throw tenantClosed(tenant.id);
      return new TenantHandle(tenant, () => this.#dismiss(tenant));
    } catch (error) {
      await this.#remove(tenant);
      throw error;
    }
  }

  /** Whoever closes a tenant may open it with other properties, so it starts with a clean record. */
  #dismiss(tenant: Tenant): Promise<void> {
    if (tenant.state !== 'closed') this.#tenancy.crashes.forget(tenant.id);
    return this.#remove(tenant);
  }

  async #remove(tenant: Tenant): Promise<void> {
    await tenant.close();
    if (this.#entries.get(tenant.id)?.tenant === tenant) this.#entries.delete(tenant.id);
  }

  #closeIdleContexts(): void {
    for (const { tenant } of this.#entries.values()) tenant.checkIdle(IDLE_CHECKS);
  }

  async #shutDown(): Promise<void> {
    clearInterval(this.#idleTimer);
    await Promise.all([...this.#entries.values()].map(({ tenant }) => this.#remove(tenant)));
    await this.#release();
  }
}

class TenantHandle implements HostedContext {
  readonly id: string;
  readonly #tenant: Tenant;
  readonly #close: () => Promise<void>;

  constructor(tenant: Tenant, close: () => Promise<void>) {
    this.id = tenant.id;
    this.#tenant = tenant;
    this.#close = close;
  }

  get state(): TenantState {
    return this.#tenant.state;
  }

  bean<T>(name: string): Remote<T> {
    const bean = String(name);
    return remoteFacade(bean, (method, args) => this.#tenant.call(bean, method, args));
  }

  close(): Promise<void> {
    return this.#close();
  }

  [Symbol.asyncDispose](): Promise<void> {
    return this.#close();
  }
}
