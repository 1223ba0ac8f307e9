import { tenantClosed, tooManyCalls } from '../errors/hosting.js';
import type { Logger } from '../model/sources.js';
import type { TenantState } from './api.js';
import { Call } from './calls/call.js';
import type { Crashes } from './crashes.js';
import { settlesWithin } from './deadline.js';
import { type HostLimits, kindOf, type TenantSettings } from './options.js';
import type { Placement } from './placement.js';
import type { IsolateKind } from './protocol.js';
import { Residence } from './residence.js';
import type { Resident } from './supervisor.js';

/** What all the tenants of one host have in common. */
export interface Tenancy {
  readonly placement: Placement;
  readonly limits: HostLimits;
  readonly logger: Logger;
  readonly crashes: Crashes;
  pendingCalls: number;
}

/** A tenant in the coordinator. It outlives its contexts, and holds calls back while it has none that answers. */
export class Tenant implements Resident {
  readonly id: string;
  readonly #tenancy: Tenancy;
  readonly #residence: Residence;
  readonly #kind: IsolateKind;
  /** Calls that no thread has seen, and that no failure of one can therefore lose. */
  #held: Call[] = [];
  #pendingCalls = 0;
  #quietChecks = 0;
  #resuming: Promise<void> | undefined;
  #leaving: Promise<void> | undefined;
  #closing: Promise<void> | undefined;
  #onDrained: (() => void) | undefined;

  constructor(id: string, options: TenantSettings, tenancy: Tenancy) {
    this.id = id;
    this.#tenancy = tenancy;
    this.#kind = kindOf(options.dedicated);
    this.#residence = new Residence(this, options, tenancy.placement, tenancy.logger);
  }

  get state(): TenantState {
    if (this.#closing !== undefined) return 'closed';
    if (this.#residence.address?.runner.isAlive) return 'open';
    return this.#resuming === undefined ? 'idle' : 'opening';
  }

  /** Makes sure of a context that answers, and sends it the calls that were held. */
  resume(): Promise<void> {
    return (this.#resuming ??= this.#findContext());
  }

  call(bean: string, method: string, args: unknown[]): Promise<unknown> {
    const refusal = this.#refusalOf(bean, method);
    if (refusal !== undefined) return Promise.reject(refusal);
    this.#pendingCalls++;
    this.#tenancy.pendingCalls++;

    const call = new Call(bean, method, this.#onSettled);
    if (!call.takeArguments(args, this.#kind)) return call.answer;
    const { address } = this.#residence;
    if (address?.runner.isAnswering && this.#resuming === undefined) {
      address.runner.calls.send(address.seat, call);
    } else {
      this.#held.push(call);
      this.#resumeInBackground();
    }
    return call.answer;
  }

  /** A tenant that is set aside is reopened only by a call. */
  onThreadLost(): void {
    if (this.#closing !== undefined || this.#resuming !== undefined) return;
    if (!this.#tenancy.crashes.isSetAside(this.id)) {
      if (this.#residence.address !== undefined) this.#resumeInBackground();
    } else if (this.#residence.isMisplaced) this.#leaving = this.#residence.moveOut();
  }

  /** Closes the context if nothing has used it since this many checks. The next call opens another. */
  checkIdle(mostQuietChecks: number): void {
    if (this.state !== 'open' || this.#pendingCalls > 0 || this.#resuming !== undefined) return;
    if (++this.#quietChecks > mostQuietChecks) this.#leaving = this.#residence.moveOut();
  }

  close(): Promise<void> {
    return (this.#closing ??= this.#drainAndLeave());
  }

  readonly #onSettled = (): void => {
    this.#quietChecks = 0;
    this.#tenancy.pendingCalls--;
    if (--this.#pendingCalls === 0) this.#onDrained?.();
  };

  #refusalOf(bean: string, method: string): Error | undefined {
    const { maxPendingCalls, maxPendingCallsPerTenant } = this.#tenancy.limits;
    if (this.#closing !== undefined) return tenantClosed(this.id);
    if (this.#tenancy.pendingCalls >= maxPendingCalls) {
      return tooManyCalls({ bean, method }, 'maxPendingCalls', maxPendingCalls);
    }
    if (this.#pendingCalls >= maxPendingCallsPerTenant) {
      return tooManyCalls({ bean, method }, 'maxPendingCallsPerTenant', maxPendingCallsPerTenant);
    }
    return undefined;
  }

  #resumeInBackground(): void {
    if (this.#resuming !== undefined) return;
    this.resume().catch((error: unknown) => {
      if (this.#closing !== undefined) return;
      this.#tenancy.logger.error({ err: error, tenant: this.id }, 'A tenant could not be reopened');
    });
  }

  async #findContext(): Promise<void> {
    const residence = this.#residence;
    try {
      await this.#leaving;
      while (!residence.address?.runner.isAnswering) {
        if (residence.address?.runner.isAlive) await residence.address.runner.probe();
        else await residence.moveIn(() => this.#closing === undefined || this.#held.length > 0);
      }
      const { runner, seat } = residence.address;
      for (const call of this.#held.splice(0)) runner.calls.send(seat, call);
      this.#quietChecks = 0;
    } catch (error) {
      this.#leaving = residence.moveOut();
      for (const call of this.#held.splice(0)) call.reject(error);
      throw error;
    } finally {
      this.#resuming = undefined;
    }
  }

  async #drainAndLeave(): Promise<void> {
    if (this.#pendingCalls > 0) {
      const drained = new Promise<void>((resolve) => (this.#onDrained = resolve));
      if (!(await settlesWithin(drained, this.#tenancy.limits.drainTimeoutMs))) await this.#abandonCalls();
    }
    await Promise.allSettled([this.#resuming]);
    await this.#leaving;
    await this.#residence.moveOut();
  }

  async #abandonCalls(): Promise<void> {
    const error = tenantClosed(this.id);
    const { address } = this.#residence;
    for (const call of this.#held.splice(0)) call.reject(error);
    address?.runner.calls.rejectAll(error, address.seat);
    // If one of them has blocked the thread, there is no use in asking it to close the context.
    await address?.runner.probe();
  }
}
