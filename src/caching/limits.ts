import type { Environment } from 'roastery';
import { invalidCacheSetting } from './errors.js';

const DEFAULTS = { 'max-entries': 1000, ttl: 10 * 60 * 1000 };
/** A Map from which entries are also deleted cannot be trusted with more. */
const MOST_ENTRIES = 2 ** 23;

type Setting = keyof typeof DEFAULTS;

export const LIMITS = Object.keys(DEFAULTS) as Setting[];

export function limitsOf(cache: string, environment: Environment): { max: number; ttl: number } {
  const max = Math.min(limitOf(cache, 'max-entries', environment), MOST_ENTRIES);
  return { max, ttl: limitOf(cache, 'ttl', environment) };
}

export function limitOf(cache: string, setting: Setting, environment: Environment): number {
  const { property, value } = read(cache, setting, environment);
  if (value === undefined) throw invalidCacheSetting(property!);
  return value;
}

/** How long one call may keep others waiting. A manager of the user's own may write the time to live in its own way. */
export function patienceOf(cache: string, environment: Environment): number {
  return read(cache, 'ttl', environment).value ?? DEFAULTS.ttl;
}

/** There is no value if the property is not a whole number above 0. */
function read(cache: string, setting: Setting, environment: Environment): { property?: string; value?: number } {
  const property = [`caching.${cache}.${setting}`, `caching.${setting}`].find((key) =>
    environment.containsProperty(key),
  );
  if (property === undefined) return { value: DEFAULTS[setting] };
  const value = Number(environment.getProperty(property));
  return Number.isSafeInteger(value) && value > 0 ? { property, value } : { property };
}
