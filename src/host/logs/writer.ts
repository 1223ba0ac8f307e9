import { format } from 'node:util';
import type { Logger as Pino } from 'pino';
import { defaultLogger } from '../../context/logger.js';
import type { Logger } from '../../model/sources.js';
import type { LogEntry, LogSettings } from '../protocol.js';
import { restoreHidden } from './fields.js';
import { placeholdersIn } from './placeholders.js';

const STANDARD_LEVELS = { trace: 10, debug: 20, info: 30, warn: 40, error: 50, fatal: 60 };
/** pino's public key to a logger's serializers. */
const SERIALIZERS = Symbol.for('pino.serializers');

type Methods = Partial<Record<string, (...args: unknown[]) => void>>;

/** What a tenant's logger has to know of the coordinator's. */
export function logSettingsOf(logger: Logger & { level?: string }): LogSettings {
  return {
    level: logger === defaultLogger ? 'warn' : (logger.level ?? 'trace'),
    levels: { ...STANDARD_LEVELS, ...(isPino(logger) && logger.levels.values) },
    serialized: ['err', ...Object.keys(isPino(logger) ? logger[SERIALIZERS] : {})],
  };
}

/** Writes a thread's entry to the coordinator's logger. */
export function writeEntry(logger: Logger, entry: LogEntry): void {
  restoreHidden(entry.hidden);
  if (entry.tenant !== undefined) {
    // No tenant can write in the name of another.
    delete entry.fields.tenant;
    entry.bindings.tenant = entry.tenant;
  }
  try {
    if (isPino(logger)) writeToPino(logger, entry);
    else writeFormatted(logger, entry);
  } catch (error) {
    // A serializer has thrown, for example. The tenant's call has returned long ago.
    logger.error({ err: error, tenant: entry.tenant }, "An entry of a tenant's log could not be written");
  }
}

/** pino itself puts the message together, since its `redact` also covers the objects in there. */
function writeToPino(logger: Pino, { level, isForced, redact, bindings, fields, isError, message }: LogEntry): void {
  const child = logger.child(bindings, { level: isForced ? level : undefined, redact });
  (child as unknown as Methods)[level]?.(isError ? fields.err : fields, ...message);
}

/** Any other logger is promised only an object and a finished message. */
function writeFormatted(logger: Logger, { level, bindings, fields, message }: LogEntry): void {
  const [text = fields.msg ?? (fields.err as Error | undefined)?.message ?? '', ...values] = message;
  const write = (logger as unknown as Methods)[level] ?? (level === 'fatal' ? logger.error : logger.debug);
  write.call(logger, { ...bindings, ...fields }, format(text, ...values.slice(0, placeholdersIn(text).length)));
}

function isPino(logger: Logger): logger is Pino & { [SERIALIZERS]: object } {
  return SERIALIZERS in logger;
}
