import type { Logger } from 'roastery';
import { invalidDataSetting } from './errors.js';

const IN_MEMORY = /^jdbc:(?:h2:mem|hsqldb:mem|derby:memory):/;
/** JDBC's parameters that pg has too, by pg's names. */
const PARAMETERS = new Map([
  ...['user', 'password', 'ssl', 'sslmode', 'sslcert', 'sslkey', 'sslrootcert', 'options'].map(
    (it) => [it, it] as const,
  ),
  ['ApplicationName', 'application_name'],
]);

/** The URL that pg takes for it. Undefined for one of Java's databases in memory, whose part PGlite plays. */
export function fromJdbcUrl(text: string, property: string, logger: Logger): string | undefined {
  if (IN_MEMORY.test(text)) return undefined;
  const plain = text.replace(/^jdbc:postgresql:(?!\/\/)\/?/, 'jdbc:postgresql://localhost/').slice('jdbc:'.length);
  if (!plain.startsWith('postgresql:') || !URL.canParse(plain) || new URL(plain).host.includes(','))
    throw invalidDataSetting(property, 'the URL of one PostgreSQL server, such as jdbc:postgresql://host/database');

  const url = new URL(plain);
  const given = new Map(url.searchParams);
  const { searchParams } = Object.assign(url, { search: '' });
  for (const [name, value] of given) {
    if (PARAMETERS.has(name)) searchParams.set(PARAMETERS.get(name)!, name === 'ssl' ? value || 'true' : value);
    else if (name !== 'currentSchema')
      logger.warn({ property }, `roastery/data does not act on '${name}' in ${property}`);
  }
  const schemas = given.get('currentSchema')?.replace(/[\\\s]/g, '\\$&');
  if (schemas) searchParams.set('options', `${given.get('options') ?? ''} -c search_path=${schemas}`.trim());
  if (given.get('ssl') === 'false') searchParams.delete('ssl');
  // Else pg reads `require` as `verify-full`.
  if (given.has('sslmode')) searchParams.set('uselibpqcompat', 'true');
  return url.href;
}
