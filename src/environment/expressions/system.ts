import { EOL, homedir, release, tmpdir, type } from 'node:os';
import { delimiter, sep } from 'node:path';
import type { Environment } from '../../model/container.js';

/** Node has no -D flags, so the environment answers for the keys that Java would have been given that way. */
class SystemProperties extends Map<string, string | undefined> {
  environment: Environment | undefined;

  override get(key: string): string | undefined {
    return super.get(key) ?? this.environment?.getProperty(String(key));
  }
}

export function systemProperties(environment?: Environment): Map<string, string | undefined> {
  const [language, country] = Intl.DateTimeFormat().resolvedOptions().locale.split('-');
  const properties = new SystemProperties([
    ['user.dir', process.cwd()],
    ['user.home', homedir()],
    ['user.name', process.env.USER ?? process.env.USERNAME],
    ['user.language', language],
    ['user.country', country],
    ['os.name', type()],
    ['os.arch', process.arch],
    ['os.version', release()],
    ['file.separator', sep],
    ['path.separator', delimiter],
    ['line.separator', EOL],
    ['java.io.tmpdir', tmpdir()],
  ]);
  properties.environment = environment;
  return properties;
}

export function systemEnvironment(): Map<string, string | undefined> {
  return new Map(Object.entries(process.env));
}

/** The beans that Spring gives every context. */
export const SYSTEM_BEANS = new Map<string, (environment: Environment) => unknown>([
  ['environment', (environment) => environment],
  ['systemProperties', systemProperties],
  ['systemEnvironment', systemEnvironment],
]);
