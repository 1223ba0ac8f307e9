import { ContainerError } from '../errors/container-error.js';
import { tenantClosed } from '../errors/hosting.js';
import type { Logger } from '../model/sources.js';
import type { TenantSettings } from './options.js';
import type { Placement } from './placement.js';
import type { Seat } from './protocol.js';
import type { Runner } from './runner.js';
import type { Resident, Supervisor } from './supervisor.js';

export interface Address {
  readonly runner: Runner;
  readonly seat: Seat;
}

/** Where a tenant's context is, if anywhere. Its owner moves in or out, never both at once. */
export class Residence {
  address: Address | undefined;
  readonly #resident: Resident;
  readonly #options: TenantSettings;
  readonly #placement: Placement;
  readonly #logger: Logger;
  #supervisor: Supervisor | undefined;
  #hasBeenOpen = false;

  constructor(resident: Resident, options: TenantSettings, placement: Placement, logger: Logger) {
    this.#resident = resident;
    this.#options = options;
    this.#placement = placement;
    this.#logger = logger;
  }

  /** Its place is on a thread where it no longer belongs. */
  get isMisplaced(): boolean {
    return this.#supervisor !== undefined && !this.#placement.suits(this.#resident, this.#supervisor);
  }

  /** Opens a fresh context, unless it is no longer wanted by the time that there is a thread for it. */
  async moveIn(isWanted: () => boolean): Promise<void> {
    const open = async (): Promise<void> => {
      const runner = await this.#findRunner();
      if (!isWanted()) throw tenantClosed(this.#resident.id);
      this.address = { runner, seat: await runner.open(this.#resident.id, this.#options.properties) };
      this.#hasBeenOpen = true;
    };
    this.address = undefined;
    try {
      await open();
    } catch (error) {
      if (!(this.#hasBeenOpen && error instanceof ContainerError && error.code === 'WORKER_FAILED')) throw error;
      // One of those that were being reopened may be what ends the thread. One at a time, only that one fails again.
      await this.#supervisor!.inTurn(open);
    }
  }

  /** Closes the context and frees its place. It never rejects. */
  async moveOut(): Promise<void> {
    const { id } = this.#resident;
    const { address } = this;
    const supervisor = this.#supervisor;
    this.address = this.#supervisor = undefined;
    try {
      if (address?.runner.isAlive) await address.runner.close(id, address.seat);
    } catch (error) {
      this.#logger.warn({ err: error, tenant: id }, 'A tenant did not close cleanly');
    }
    if (supervisor !== undefined) await this.#placement.release(this.#resident, supervisor);
  }

  /** The tenant may be set aside while it waits for a thread. */
  async #findRunner(): Promise<Runner> {
    for (;;) {
      const supervisor = (this.#supervisor ??= this.#placement.place(this.#resident, this.#options.dedicated));
      const runner = await supervisor.runner();
      if (!this.isMisplaced) return runner;
      await this.moveOut();
    }
  }
}
