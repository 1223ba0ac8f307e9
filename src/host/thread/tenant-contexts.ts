import { deserialize } from 'node:v8';
import type { ApplicationContext } from '../../context/application-context.js';
import { type Blueprint, readBlueprint } from '../../context/blueprint.js';
import { processDefaults } from '../../context/process-defaults.js';
import { runtime } from '../../loader/runtime/state.js';
import { openSnapshot } from '../../loader/snapshot.js';
import type { PlainOptions } from '../../model/options.js';
import type { Logger } from '../../model/sources.js';
import { invokeBean } from '../calls/invoke.js';
import { fromParcel } from '../calls/parcel.js';
import type { CallSender } from '../calls/sender.js';
import { type LogOutlet, TenantLogger } from '../logs/tenant-logger.js';
import type { IsolateKind, Registry, Seat } from '../protocol.js';
import { sharedProxies } from './shared-proxies.js';

/** The contexts of the tenants that live on this thread. */
export class TenantContexts {
  readonly #blueprint: Blueprint;
  readonly #loggerFor: (tenant: string) => Logger;
  readonly #makeOverrides: () => Record<string, unknown> | undefined;
  readonly #open = new Map<Seat, ApplicationContext>();
  readonly #opening = new Map<Seat, Promise<unknown>>();

  /** Reads the application from what the coordinator sent, and not from the disk. */
  static async load(
    registry: Registry,
    sender: CallSender,
    logs: LogOutlet,
    kind: IsolateKind,
  ): Promise<TenantContexts> {
    const LeveledLogger = TenantLogger.withLevels(logs);
    const loggerFor = (tenant?: string): Logger => new LeveledLogger(logs, tenant);
    const snapshot = registry.sources && deserialize(registry.sources);
    const { openSources } = processDefaults;
    Object.assign(runtime, registry.loading);
    Object.assign(processDefaults, registry.defaults);
    if (snapshot !== undefined) processDefaults.openSources = (options) => openSnapshot(snapshot, options);
    try {
      const options = { ...fromParcel<PlainOptions>(registry.options), logger: loggerFor() };
      const blueprint = await readBlueprint(options, new Set(registry.told));
      return new TenantContexts(blueprint, loggerFor, sharedProxies(blueprint, registry, sender, kind));
    } finally {
      // A context that a tenant's own code creates is another application.
      processDefaults.openSources = openSources;
    }
  }

  private constructor(
    blueprint: Blueprint,
    loggerFor: (tenant: string) => Logger,
    makeOverrides: () => Record<string, unknown> | undefined,
  ) {
    this.#blueprint = blueprint;
    this.#loggerFor = loggerFor;
    this.#makeOverrides = makeOverrides;
  }

  async open(seat: Seat, tenant: string, properties: Record<string, unknown>): Promise<void> {
    const logger = this.#loggerFor(tenant);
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

  async closeAll(): Promise<void> {
    await Promise.allSettled([...this.#open.keys(), ...this.#opening.keys()].map((seat) => this.close(seat)));
  }

  invoke(seat: Seat, bean: string, method: string, args: unknown[]): unknown {
    return invokeBean(this.#open.get(seat)!, bean, method, args);
  }
}
