import { readFileSync } from 'node:fs';
import { BlockList, isIP } from 'node:net';
import { messageOf } from '../../errors/format.js';
import type { HostOptions } from '../../host/api.js';
import { isReachable } from '../../host/calls/invoke.js';
import { LIMIT_NAMES } from '../../host/options.js';
import { type CommonFlags, CONFIG_FILE, UsageError } from '../options.js';

export const TOKEN_VARIABLE = 'ROASTERY_TOKEN';
const SHORTEST_TOKEN = 16;

export interface ServeFlags extends CommonFlags {
  host?: string;
  port?: number;
  threads?: number;
  tokenFile?: string;
}

/** The `serve` section, without the options that it passes on to the host. */
interface ServeSection {
  host: string;
  port: number;
  /** Bean names, each with the methods that may be called. */
  expose: Record<string, string[]>;
  /** A shared bean's method that takes an id, and gives the tenant's properties or nothing. */
  tenantProperties?: { bean: string; method: string };
  allowedHosts: string[];
  /** The keys that a client may set when it opens a tenant. Default: any. */
  allowedProperties?: string[];
  maxTenants: number;
  maxDedicatedTenants: number;
  maxConnections: number;
  requestTimeoutMs: number;
  drainDelayMs: number;
  logLevel: string;
}

export interface ServeConfig extends Readonly<ServeSection> {
  readonly token: string | undefined;
  readonly hostOptions: HostOptions;
}

const DEFAULTS: ServeSection = {
  host: '127.0.0.1',
  port: 8080,
  expose: {},
  allowedHosts: [],
  maxTenants: 10_000,
  maxDedicatedTenants: 8,
  maxConnections: 10_000,
  requestTimeoutMs: 30_000,
  drainDelayMs: 0,
  logLevel: 'warn',
};

/** `section` has been checked against schemas/config.schema.json. */
export function readServeConfig(section: unknown, { host, port, threads, tokenFile }: ServeFlags): ServeConfig {
  const fromFlags = Object.entries({ host, port, threads }).filter(([, value]) => value !== undefined);
  const given: Partial<ServeSection> & HostOptions = { ...(section as object), ...Object.fromEntries(fromFlags) };
  checkSense(given);
  const shared = [...(given.shared ?? []), ...(given.tenantProperties ? [given.tenantProperties.bean] : [])];
  const hostOptions = { ...Object.fromEntries(LIMIT_NAMES.map((name) => [name, given[name]])), shared };
  const config = { ...DEFAULTS, ...given, hostOptions, token: takeToken(tokenFile) };
  // Bound by number, since a resolver may take the name elsewhere.
  if (config.host === 'localhost') config.host = DEFAULTS.host;
  if (config.token === undefined && !isLoopback(config.host)) {
    throw new UsageError(
      `roastery serve will not bind to ${config.host} without a token, because other machines could reach it.\n` +
        `Set ${TOKEN_VARIABLE}, or pass --token-file.`,
    );
  }
  return config;
}

const LOOPBACK = new BlockList();
LOOPBACK.addSubnet('127.0.0.0', 8);
LOOPBACK.addAddress('::1', 'ipv6');

export function isLoopback(address: string): boolean {
  const version = isIP(address);
  return version !== 0 && LOOPBACK.check(address, version === 6 ? 'ipv6' : 'ipv4');
}

function checkSense({ threads, expose = {} }: Partial<ServeSection> & HostOptions): void {
  if (threads === 0) throw new UsageError('--threads must be 1 or more.');
  for (const [bean, methods] of Object.entries(expose)) {
    const refused = methods.find((method) => method === '*' || !isReachable(method));
    if (refused === undefined) continue;
    throw new UsageError(
      `'serve.expose.${bean}' in ${CONFIG_FILE} cannot hold '${refused}'. Name the bean's own methods.`,
    );
  }
}

function takeToken(file: string | undefined): string | undefined {
  const token = file === undefined ? process.env[TOKEN_VARIABLE] : readToken(file);
  // Environment variables are properties, which a tenant's bean might hand out.
  delete process.env[TOKEN_VARIABLE];
  if (token !== undefined && (token.length < SHORTEST_TOKEN || !/^[!-~]+$/.test(token))) {
    throw new UsageError(`The token must be at least ${SHORTEST_TOKEN} ASCII characters long, with no spaces.`);
  }
  return token;
}

function readToken(file: string): string {
  try {
    return readFileSync(file, 'utf8').trim();
  } catch (error) {
    throw new UsageError(`The token file cannot be read: ${messageOf(error)}`);
  }
}
