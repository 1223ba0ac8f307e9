import { serialize } from 'node:v8';
import { type Blueprint, loadBlueprint } from '../context/blueprint.js';
import { defaultLogger } from '../context/logger.js';
import { processDefaults } from '../context/process-defaults.js';
import { hostInBuild } from '../errors/hosting.js';
import { takeSnapshot } from '../loader/snapshot.js';
import type { Logger, Sources } from '../model/sources.js';
import type { Host, HostOptions } from './api.js';
import { Coordinator } from './coordinator.js';
import { type HostSettings, readHostOptions } from './options.js';
import { Placement } from './placement.js';
import type { Registry } from './protocol.js';
import { readAhead } from './read-ahead.js';
import { SharedBeans } from './shared-beans.js';

/** Reads the application, once, and starts the threads. `roastery serve` also needs the blueprint. */
export async function startHost(options: HostOptions): Promise<{ host: Host; blueprint: Blueprint }> {
  const settings = readHostOptions(options);
  const blueprint = await loadBlueprint({ ...settings.application, logger: options.logger });
  const shared = await SharedBeans.open(blueprint, settings.shared);
  let placement: Placement | undefined;
  try {
    await readAhead(blueprint);
    const registry = describeForThreads(blueprint, settings);
    const parts = { registry, limits: settings.limits, shared, logger: blueprint.logger };
    placement = new Placement(parts);
    await placement.started();
    return { host: new Coordinator(parts, placement), blueprint };
  } catch (error) {
    await placement?.stop();
    await shared.close();
    throw error;
  }
}

function describeForThreads(blueprint: Blueprint, settings: HostSettings): Registry {
  const { application, shared, limits } = settings;
  const sources = blueprint.types as Sources;
  const snapshot = takeSnapshot(sources);
  if (snapshot === undefined) throw hostInBuild();
  const { trace: _, ...forced } = processDefaults.forced ?? {};
  return {
    options: { ...application, root: sources.root },
    defaults: { fallback: processDefaults.fallback, forced },
    sources: serialize(snapshot),
    shared,
    logLevel: levelOf(blueprint.logger),
    callTimeoutMs: limits.callTimeoutMs,
    maxPendingCalls: limits.maxPendingCalls,
  };
}

function levelOf(logger: Logger & { level?: string }): string {
  return logger === defaultLogger ? 'warn' : (logger.level ?? 'trace');
}
