import type { pino } from 'pino';
import { requireLibrary } from '../model/libraries.js';
import type { Logger } from '../model/sources.js';

const STDERR = 2;
let loaded: Logger | undefined;

function toStderr(): Logger {
  return (loaded ??= openPino());
}

function openPino(): Logger {
  try {
    const create = requireLibrary<typeof pino>('pino');
    return create({ name: 'roastery', level: 'warn' }, create.destination({ dest: STDERR, sync: true }));
  } catch {
    // Another tool's bundle does not hold it, and a warning must not end the application.
    const write = (_: object, message: string): void => void process.stderr.write(`roastery: ${message}\n`);
    return { ...defaultLogger, warn: write, error: write };
  }
}

/** `warn` and above, to stderr. Most starts log nothing, so pino is not loaded before the first line. */
export const defaultLogger: Logger = {
  debug() {},
  info() {},
  warn: (details, message) => toStderr().warn(details, message),
  error: (details, message) => toStderr().error(details, message),
};
