import { performance } from 'node:perf_hooks';
import type { ContainerError } from '../errors/container-error.js';
import type { Logger } from '../model/sources.js';
import type { SetAsideTenant } from './api.js';

const CRASHES_TO_SET_ASIDE = 3;

interface History {
  readonly crashes: number;
  readonly reason: string;
  readonly lastAt: number;
}

/** The failures that each tenant has caused. They are kept by id, since an opening that crashes leaves no tenant. */
export class Crashes {
  /** In the order of their last crashes. */
  readonly #byTenant = new Map<string, History>();
  readonly #windowMs: number;
  readonly #logger: Logger;

  constructor(windowMs: number, logger: Logger) {
    this.#windowMs = windowMs;
    this.#logger = logger;
  }

  get setAside(): SetAsideTenant[] {
    return [...this.#recent()]
      .filter(([, { crashes }]) => crashes >= CRASHES_TO_SET_ASIDE)
      .map(([id, { crashes, reason }]) => ({ id, crashes, reason }));
  }

  isSetAside(tenant: string): boolean {
    return (this.#recent().get(tenant)?.crashes ?? 0) >= CRASHES_TO_SET_ASIDE;
  }

  blame(tenant: string, error: ContainerError): void {
    const crashes = (this.#recent().get(tenant)?.crashes ?? 0) + 1;
    const reason = error.fault.summary;
    this.#byTenant.delete(tenant);
    this.#byTenant.set(tenant, { crashes, reason, lastAt: performance.now() });
    if (crashes !== CRASHES_TO_SET_ASIDE) return;
    this.#logger.error({ err: error, tenant, crashes, reason }, 'A tenant keeps crashing, and is set aside');
  }

  forget(tenant: string): void {
    this.#byTenant.delete(tenant);
  }

  #recent(): ReadonlyMap<string, History> {
    for (const [tenant, { lastAt }] of this.#byTenant) {
      if (performance.now() - lastAt < this.#windowMs) break;
      this.#byTenant.delete(tenant);
    }
    return this.#byTenant;
  }
}
