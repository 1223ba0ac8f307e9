import { deserialize } from 'node:v8';
import type { ApplicationContext } from '../../context/application-context.js';
import { type Blueprint, loadBlueprint } from '../../context/blueprint.js';
import { processDefaults } from '../../context/process-defaults.js';
import { runtime } from '../../loader/runtime/state.js';
import { openSnapshot } from '../../loader/snapshot.js';
import { invokeBean } from '../calls/invoke.js';
import type { CallSender } from '../calls/sender.js';
import { ForwardingLogger, type LogOutlet } from '../logs.js';
import type { Registry, Seat } from '../protocol.js';
import { sharedProxies } from './shared-proxies.js';

/** The contexts of the tenants that live on this thread. */
export class TenantContexts {
  readonly #blueprint: Blueprint;
  readonly #logs: LogOutlet;
  readonly #makeOverrides: () => Record<string, unknown> | undefined;
  readonly #open = new Map<Seat, ApplicationContext>();
  readonly #opening = new Map<Seat, Promise<unknown>>();

  /** Reads the application from what the coordinator sent, and not from the disk. */
  static async load(registry: Registry, sender: CallSender, logs: LogOutlet): Promise<TenantContexts> {
    const snapshot = deserialize(registry.sources);
    Object.assign(runtime, registry.loading);
    Object.assign(processDefaults, registry.defaults);
    processDefaults.openSources = (options) => openSnapshot(snapshot, options);
    try {
      const blueprint = await loadBlueprint({ ...registry.options, logger: new ForwardingLogger(logs) });
      return new TenantContexts(blueprint, logs, sharedProxies(blueprint, registry, sender));
    } finally {
      // A context that a tenant's own code creates is another application.
      processDefaults.openSources = undefined;
    }
  }

  private constructor(blueprint: Blueprint, logs: LogOutlet, makeOverrides: () => Record<string, unknown> | undefined) {
    this.#blueprint = blueprint;
    this.#logs = logs;
    this.#makeOverrides = makeOverrides;
  }

  async open(seat: Seat, tenant: string, properties: Record<string, unknown>): Promise<void> {
    const logger = new ForwardingLogger(this.#logs, tenant);
    const opening = this.#blueprint
      .createContext({ properties, overrides: this.#makeOverrides(), logger })
      .then((context) => this.#open.set(seat, context))
      .finally(() => this.#opening.delete(seat));
    this.#opening.set(seat, opening);
    await opening;
  }

  /** The coordinator also closes a seat that it has given up waiting for. */
  async close(seat: Seat): Promise<void> {
    await Promise.allSettled([this.#opening.get(seat)]);
    try {
      await this.#open.get(seat)?.close();
    } finally {
      this.#open.delete(seat);
    }
  }

  invoke(seat: Seat, bean: string, method: string, args: unknown[]): unknown {
    return invokeBean(this.#open.get(seat)!, bean, method, args);
  }
}
