import { availableParallelism } from 'node:os';
import { isOption } from '../context/options.js';
import { checkExpansion } from '../environment/formats/flatten.js';
import {
  classCannotCross,
  invalidHostOption,
  invalidTenantId,
  notForOneTenant,
  optionCannotCross,
  propertiesNotCloneable,
} from '../errors/hosting.js';
import { didYouMean } from '../errors/suggest.js';
import type { PlainOptions } from '../model/options.js';
import type { Dedication, HostOptions, TenantOptions } from './api.js';
import { fromParcel, toParcel } from './calls/parcel.js';
import type { IsolateKind, Parcel } from './protocol.js';

export const MAX_ID_LENGTH = 256;

/** Node fires a longer timer at once. */
const LARGEST_LIMIT = 2 ** 31 - 1;
const LIVE_OPTIONS = ['parent', 'overrides', 'namespaces', 'resourceLoader', 'initializers'];

export const LIMIT_NAMES = [
  'threads',
  'maxHeapMb',
  'callTimeoutMs',
  'probeTimeoutMs',
  'lifecycleTimeoutMs',
  'drainTimeoutMs',
  'idleTimeoutMs',
  'maxRestartDelayMs',
  'crashWindowMs',
  'maxPendingCalls',
  'maxPendingCallsPerTenant',
] as const;

type GivenLimits = Pick<HostOptions, (typeof LIMIT_NAMES)[number]>;
export type HostLimits = Readonly<GivenLimits & Required<Omit<GivenLimits, 'maxHeapMb' | 'idleTimeoutMs'>>>;

export interface HostSettings {
  readonly application: PlainOptions;
  readonly limits: HostLimits;
  readonly shared: readonly string[];
}

export interface TenantSettings {
  readonly properties: Parcel;
  readonly dedicated: Dedication;
}

export function kindOf(dedicated: Dedication): IsolateKind {
  return dedicated === 'process' ? 'process' : 'thread';
}

export function readHostOptions(options: HostOptions): HostSettings {
  // Threads and child processes do not inherit the command line.
  const { shared = [], args = process.argv.slice(2), logger: _, ...rest } = options;
  const given = Object.entries({ ...rest, args }).filter(([, value]) => value !== undefined);
  const live = given.find(([name]) => LIVE_OPTIONS.includes(name));
  if (live !== undefined) throw optionCannotCross(live[0]);
  const held: unknown = [options.classes].flat().find((type: unknown) => typeof type === 'function');
  if (typeof held === 'function') throw classCannotCross(held.name);
  if (!Array.isArray(shared) || shared.some((name) => typeof name !== 'string')) {
    throw invalidHostOption('shared', 'a list of bean names');
  }

  const isLimit = ([name]: [string, unknown]): boolean => (LIMIT_NAMES as readonly string[]).includes(name);
  const application = Object.fromEntries(given.filter((entry) => !isLimit(entry)));
  return {
    application: cloneProperties('the host', () => fromParcel(toParcel(application, 'process'))),
    limits: withDefaults(Object.fromEntries(given.filter(isLimit).map(checkLimit))),
    shared: [...new Set(shared)],
  };
}

/** The result is a copy, so a tenant is always reopened as it was opened. */
export function readTenantOptions(id: string, options: TenantOptions): TenantSettings {
  const { properties = {}, dedicated = false, ...others } = options;
  // Other names are left alone: the object may be the caller's own record of the tenant.
  for (const [name, value] of Object.entries(others)) {
    const hint = didYouMean(name, ['properties', 'dedicated']);
    const isOfHost = isOption(name) || name === 'shared' || (LIMIT_NAMES as readonly string[]).includes(name);
    if (value !== undefined && (isOfHost || hint !== '')) throw notForOneTenant(name, isOfHost ? '' : hint);
  }
  if (typeof id !== 'string' || id === '' || id.length > MAX_ID_LENGTH) throw invalidTenantId(MAX_ID_LENGTH);
  if (typeof properties !== 'object' || properties === null || Array.isArray(properties)) {
    throw invalidHostOption('properties', 'an object');
  }
  if (typeof dedicated !== 'boolean' && dedicated !== 'process') {
    throw invalidHostOption('dedicated', "true, false or 'process'");
  }
  const owner = `the tenant '${id}'`;
  checkExpansion(properties, owner);
  const parcel = cloneProperties(owner, () => toParcel(properties, kindOf(dedicated)));
  // An instance of a class has become a plain object, whose fields are properties too.
  checkExpansion(fromParcel(parcel), owner);
  return { properties: parcel, dedicated };
}

function checkLimit([name, value]: [string, unknown]): [string, number] {
  if (value === Infinity && name !== 'threads' && name !== 'maxHeapMb') return [name, LARGEST_LIMIT];
  if (typeof value !== 'number' || !Number.isInteger(value) || value < 1) {
    throw invalidHostOption(name, 'a whole number, 1 or more');
  }
  return [name, Math.min(value, LARGEST_LIMIT)];
}

function withDefaults(given: GivenLimits): HostLimits {
  const { callTimeoutMs = 30_000 } = given;
  return {
    threads: Math.min(availableParallelism(), 4),
    callTimeoutMs,
    probeTimeoutMs: 1000,
    lifecycleTimeoutMs: Math.max(callTimeoutMs, 10_000),
    drainTimeoutMs: 2000,
    maxRestartDelayMs: 2000,
    crashWindowMs: 600_000,
    maxPendingCalls: 200_000,
    maxPendingCallsPerTenant: 50_000,
    ...given,
  };
}

function cloneProperties<T>(owner: string, clone: () => T): T {
  try {
    return clone();
  } catch (error) {
    throw propertiesNotCloneable(owner, error);
  }
}
