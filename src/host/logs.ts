import { format, inspect } from 'node:util';
import { fromErrorRecord, toErrorRecord } from '../errors/record.js';
import type { Logger } from '../model/sources.js';
import { detach } from './calls/detach.js';
import type { Wire } from './calls/wire.js';
import { LOG_LEVELS, type LogEntry, type LogLevel } from './protocol.js';

export interface LogOutlet {
  /** The coordinator's level when the host started. Nothing below it is sent. */
  readonly level: string;
  readonly send: (entry: LogEntry) => unknown;
  readonly clone: Wire['clone'];
}

/** A tenant's logger. It is called as pino's is, and hands every entry to the coordinator. */
export class ForwardingLogger implements Logger {
  readonly #outlet: LogOutlet;
  readonly #tenant: string | undefined;
  readonly #bindings: object | undefined;

  constructor(outlet: LogOutlet, tenant?: string, bindings?: object) {
    this.#outlet = outlet;
    this.#tenant = tenant;
    this.#bindings = bindings;
  }

  get level(): string {
    return this.#outlet.level;
  }

  child(bindings: object): ForwardingLogger {
    return new ForwardingLogger(this.#outlet, this.#tenant, { ...this.#bindings, ...bindings });
  }

  isLevelEnabled(level: string): boolean {
    const rankOf = (name: string): number => LOG_LEVELS.indexOf(name as LogLevel);
    return this.level !== 'silent' && rankOf(level) >= rankOf(this.level);
  }

  trace(...args: unknown[]): void {
    this.#forward('trace', args);
  }

  debug(...args: unknown[]): void {
    this.#forward('debug', args);
  }

  info(...args: unknown[]): void {
    this.#forward('info', args);
  }

  warn(...args: unknown[]): void {
    this.#forward('warn', args);
  }

  error(...args: unknown[]): void {
    this.#forward('error', args);
  }

  fatal(...args: unknown[]): void {
    this.#forward('fatal', args);
  }

  #forward(level: LogLevel, args: unknown[]): void {
    if (!this.isLevelEnabled(level)) return;
    const { fields, message } = readArguments(args);
    const entry: LogEntry = { level, tenant: this.#tenant, message, details: {}, errors: {} };
    for (const [key, value] of Object.entries({ ...this.#bindings, ...fields })) {
      if (value instanceof Error) entry.errors[key] = toErrorRecord(value);
      else entry.details[key] = this.#cloneOrDescribe(value);
    }
    this.#outlet.send(entry);
  }

  #cloneOrDescribe(value: unknown): unknown {
    try {
      return detach(value, this.#outlet.clone);
    } catch {
      // Not its content: as text, that would slip past the redaction rules of the coordinator's logger.
      return inspect(value, { depth: -1 });
    }
  }
}

function readArguments(args: unknown[]): { fields?: object; message: string } {
  const [first, ...rest] = args;
  if (first instanceof Error) return { fields: { err: first }, message: format(...rest) || first.message };
  if (typeof first === 'object' && first !== null) return { fields: first, message: format(...rest) };
  return { message: format(...args) };
}

/** Writes a thread's entry to the coordinator's logger. */
export function writeEntry(logger: Logger, { level, tenant, message, details, errors }: LogEntry): void {
  for (const [key, record] of Object.entries(errors)) details[key] = fromErrorRecord(record);
  const levels: Partial<Record<LogLevel, Logger['info']>> = logger;
  const write = levels[level] ?? (level === 'fatal' ? logger.error : logger.debug);
  write.call(logger, tenant === undefined ? details : { ...details, tenant }, message);
}
