import { serialize } from 'node:v8';
import { type Blueprint, loadBlueprint, readerPartsOf } from '../context/blueprint.js';
import { processDefaults } from '../context/process-defaults.js';
import { runtime } from '../loader/runtime/state.js';
import { entryFile } from '../loader/runtime/toolchain.js';
import { type SourcesSnapshot, takeSnapshot } from '../loader/snapshot.js';
import { foreignLoader } from '../loader/tools/foreign-loader.js';
import type { Sources } from '../model/sources.js';
import type { Host, HostOptions } from './api.js';
import { toParcel } from './calls/parcel.js';
import { Coordinator } from './coordinator.js';
import { Crashes } from './crashes.js';
import { logSettingsOf } from './logs/writer.js';
import { type HostSettings, readHostOptions } from './options.js';
import { Placement } from './placement.js';
import type { Registry } from './protocol.js';
import { readAhead } from './read-ahead.js';
import { SharedBeans } from './shared-beans.js';

/** Reads the application, once, and starts the threads. `roastery serve` also needs the blueprint. */
export async function startHost(options: HostOptions): Promise<{ host: Host; blueprint: Blueprint }> {
  const settings = readHostOptions(options);
  const blueprint = await loadBlueprint({ ...settings.application, logger: options.logger });
  await readAhead(blueprint);
  const shared = await SharedBeans.open(blueprint, settings.shared);
  let placement: Placement | undefined;

  async function release(): Promise<void> {
    await placement?.stop();
    // Only now, because a tenant's destroy methods may still call them.
    await shared.close();
  }

  try {
    const snapshot = takeSnapshot(blueprint.types as Sources);
    const registry = describeForThreads(blueprint, snapshot, settings);
    const { limits } = settings;
    const { logger } = blueprint;
    const parts = { registry, limits, shared, logger, crashes: new Crashes(limits.crashWindowMs, logger) };
    placement = new Placement(parts);
    await placement.started();
    return { host: new Coordinator(parts, placement, release), blueprint };
  } catch (error) {
    await release();
    throw error;
  }
}

function describeForThreads(
  blueprint: Blueprint,
  snapshot: SourcesSnapshot | undefined,
  settings: HostSettings,
): Registry {
  const { application, shared, limits } = settings;
  const { root } = blueprint.types as Sources;
  const { trace: _, ...forced } = processDefaults.forced ?? {};
  return {
    options: toParcel({ ...application, root }, 'process'),
    defaults: { fallback: processDefaults.fallback, forced },
    sources: snapshot && serialize(snapshot),
    // The hooks of tsx or vitest do not reach a thread, where roastery's own loader takes their place.
    loading: {
      entry: snapshot && entryFile(),
      prefersSources: runtime.prefersSources || foreignLoader() !== undefined,
    },
    told: [...readerPartsOf(blueprint).origin.told],
    shared,
    logs: logSettingsOf(blueprint.logger),
    callTimeoutMs: limits.callTimeoutMs,
    maxPendingCalls: limits.maxPendingCalls,
  };
}
