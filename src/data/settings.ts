import type { Attempt, Environment, Logger } from 'roastery';
import { invalidDataSetting } from './errors.js';
import { fromJdbcUrl } from './jdbc-url.js';
import type { Zone } from './values/times.js';

export interface DataSettings {
  /** Undefined for the embedded database. */
  readonly url: string | undefined;
  /** The property that gave it. */
  readonly urlProperty: string;
  readonly poolSize: number;
  readonly timeoutMs: number;
  readonly zone: Zone;
  readonly initialize: 'embedded' | 'always' | 'never';
  readonly schemaScripts: readonly Script[];
  readonly dataScripts: readonly Script[];
}

export interface Script {
  readonly location: string;
  readonly isOptional: boolean;
}

const DEFAULT_POOL_SIZE = 10;
/** Also ends the wait when every connection belongs to a transaction that wants a second. */
const DEFAULT_CONNECTION_TIMEOUT_MS = 30_000;
/** A timer cannot wait longer. */
const LONGEST_TIMEOUT_MS = 2 ** 31 - 1;

/** The properties for each setting: ours, then those of Spring Boot, the newest first. */
const PROPERTIES = {
  url: ['datasource.url', 'spring.datasource.hikari.jdbc-url', 'spring.datasource.url'],
  user: ['datasource.username', 'spring.datasource.hikari.username', 'spring.datasource.username'],
  password: ['datasource.password', 'spring.datasource.hikari.password', 'spring.datasource.password'],
  poolSize: ['datasource.pool-size', 'spring.datasource.hikari.maximum-pool-size'],
  timeout: ['datasource.connection-timeout', 'spring.datasource.hikari.connection-timeout'],
  zone: ['datasource.time-zone'],
  initialize: ['datasource.initialize', 'spring.sql.init.mode', 'spring.datasource.initialization-mode'],
  platform: ['spring.sql.init.platform', 'spring.datasource.platform'],
  schema: ['spring.sql.init.schema-locations', 'spring.datasource.schema'],
  data: ['spring.sql.init.data-locations', 'spring.datasource.data'],
  // The URL tells the driver.
  driver: ['spring.datasource.driver-class-name'],
} as const;

const OF_SPRING_BOOT = /^spring[._](?:datasource|sql[._]init)[._]/i;

type Setting = keyof typeof PROPERTIES;
type Found = { readonly property: string; readonly text: string };

/** A setting that `attempt` finds at fault has its default. */
export function readSettings(environment: Environment, logger: Logger, attempt: Attempt): DataSettings {
  const written = environment.keys().filter((key) => OF_SPRING_BOOT.test(key));
  const known = new Set(Object.values(PROPERTIES).flat().map(relaxed));
  const ignored = written.filter((key) => !known.has(relaxed(key)));
  if (ignored.length > 0) logger.warn({ properties: ignored }, `roastery/data does not act on ${ignored.join(', ')}`);

  const find = (setting: Setting): Found | undefined =>
    PROPERTIES[setting]
      .flatMap((name) => [name, ...written.filter((key) => relaxed(key) === relaxed(name) && !key.endsWith(']'))])
      .map((property) => ({ property, text: environment.getProperty(property) }))
      .find((found): found is Found => found.text !== undefined && (setting !== 'url' || found.text !== ''));
  const url = attempt(() => find('url'));
  const [user, password] = url ? [attempt(() => find('user')), attempt(() => find('password'))] : [];
  const platform = attempt(() => find('platform'))?.text ?? 'all';
  return {
    // A URL that is at fault still means a server.
    url: url && (attempt(() => ({ text: serverUrlOf(url, user, password, logger) })) ?? url).text,
    urlProperty: url?.property ?? PROPERTIES.url[0],
    poolSize: attempt(() => countOf(find('poolSize'))) ?? DEFAULT_POOL_SIZE,
    timeoutMs: attempt(() => timeoutOf(find('timeout'))) ?? DEFAULT_CONNECTION_TIMEOUT_MS,
    zone: attempt(() => choiceOf(find('zone'), ['utc', 'local'])) ?? 'utc',
    initialize: attempt(() => choiceOf(find('initialize'), ['embedded', 'always', 'never'])) ?? 'embedded',
    schemaScripts: attempt(() => scriptsOf(find('schema'), 'schema', platform)) ?? [],
    dataScripts: attempt(() => scriptsOf(find('data'), 'data', platform)) ?? [],
  };
}

/** As in Spring Boot, `maximum-pool-size`, `maximumPoolSize` and a variable's spelling are one name. */
function relaxed(key: string): string {
  return key.replace(/\[\d+\]$|[._-]/g, '').toLowerCase();
}

/** pg lets the URL win over separate settings, even where it is silent. */
function serverUrlOf(
  found: Found,
  user: Found | undefined,
  password: Found | undefined,
  logger: Logger,
): string | undefined {
  const text = found.text.startsWith('jdbc:') ? fromJdbcUrl(found.text, found.property, logger) : found.text;
  if (text === undefined || (user ?? password) === undefined) return text;
  if (!URL.canParse(text)) throw invalidDataSetting(found.property, 'a URL such as postgres://host/database');
  const url = new URL(text);
  if (user !== undefined) url.searchParams.set('user', user.text);
  if (password !== undefined) url.searchParams.set('password', password.text);
  return url.href;
}

function countOf(found: Found | undefined): number | undefined {
  if (found === undefined) return undefined;
  const count = Number(found.text);
  if (!Number.isSafeInteger(count) || count <= 0) throw invalidDataSetting(found.property, 'a whole number above 0');
  return count;
}

/** To Hikari, 0 means no limit. */
function timeoutOf(found: Found | undefined): number {
  if (found?.text === '0' && OF_SPRING_BOOT.test(found.property)) return LONGEST_TIMEOUT_MS;
  return Math.min(countOf(found) ?? DEFAULT_CONNECTION_TIMEOUT_MS, LONGEST_TIMEOUT_MS);
}

function choiceOf<const T extends string>(found: Found | undefined, choices: readonly T[]): T | undefined {
  if (found === undefined) return undefined;
  const choice = choices.find((known) => known === found.text.toLowerCase());
  if (choice === undefined)
    throw invalidDataSetting(found.property, `${choices.slice(0, -1).join(', ')} or ${choices.at(-1)}`);
  return choice;
}

function scriptsOf(found: Found | undefined, name: string, platform: string): Script[] {
  const text = found?.text ?? `optional:classpath:${name}-${platform}.sql, optional:classpath:${name}.sql`;
  const locations = text.split(',').map((location) => location.trim());
  // Only the first file at a location is read, so the others of a pattern would be passed over.
  if (locations.some((location) => /[*?]/.test(location.replace('classpath*:', ''))))
    throw invalidDataSetting(found?.property ?? PROPERTIES.platform[0], 'a list of files without wildcards');
  return locations
    .filter((location) => location !== '')
    .map((location) => ({
      location: location.replace(/^optional:/, ''),
      isOptional: location.startsWith('optional:'),
    }));
}
