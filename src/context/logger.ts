import type { pino } from 'pino';
import { requireLibrary } from '../model/libraries.js';
import type { Logger } from '../model/sources.js';

const STDERR = 2;
let loaded: Logger | undefined;

function toStderr(): Logger {
  if (loaded === undefined) {
    const create = requireLibrary<typeof pino>('pino');
    loaded = create({ name: 'roastery', level: 'warn' }, create.destination({ dest: STDERR, sync: true }));
  }
  return loaded;
}

/** `warn` and above, to stderr. Most starts log nothing, so pino is not loaded before the first line. */
export const defaultLogger: Logger = {
  debug() {},
  info() {},
  warn: (details, message) => toStderr().warn(details, message),
  error: (details, message) => toStderr().error(details, message),
};
