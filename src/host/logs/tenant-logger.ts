import type { pino } from 'pino';
import { requireLibrary } from '../../model/libraries.js';
import type { Logger } from '../../model/sources.js';
import type { Fields, LogEntry, LogSettings } from '../protocol.js';
import { FieldCopier } from './fields.js';
import { placeholdersIn } from './placeholders.js';

export interface LogOutlet extends LogSettings {
  readonly send: (entry: LogEntry) => unknown;
}

/** The options of pino's `child` that can be obeyed from another thread. */
interface ChildOptions {
  readonly level?: string;
  readonly msgPrefix?: string;
  readonly serializers?: Readonly<Record<string, (value: unknown) => unknown>>;
  readonly redact?:
    | readonly string[]
    | { paths: readonly string[]; censor?: string | (() => unknown); remove?: boolean };
}

type LogMethod = (...args: unknown[]) => void;

/** A tenant's logger. It is called as pino's is, and has the coordinator's logger make the same call. */
export class TenantLogger implements Logger {
  declare debug: LogMethod;
  declare info: LogMethod;
  declare warn: LogMethod;
  declare error: LogMethod;
  /** The coordinator's level decides, until this logger or one of its parents is given another. */
  #ownLevel: string | undefined;
  #bindings: Fields = {};
  #options: Pick<ChildOptions, 'msgPrefix' | 'serializers'> & Pick<LogEntry, 'redact'> = {};
  #parent: TenantLogger | undefined;
  readonly #outlet: LogOutlet;
  readonly #tenant: string | undefined;

  /** The class with a method for each level of the coordinator's logger, which may have its own. */
  static withLevels({ levels }: LogSettings): typeof TenantLogger {
    class Leveled extends TenantLogger {}
    for (const level of [...Object.keys(levels), 'silent']) {
      (Leveled.prototype as unknown as Fields)[level] = function (this: TenantLogger, ...args: unknown[]): void {
        if (level !== 'silent' && this.isLevelEnabled(level)) this.#forward(level, args);
      };
    }
    return Leveled;
  }

  constructor(outlet: LogOutlet, tenant?: string) {
    this.#outlet = outlet;
    this.#tenant = tenant;
  }

  get level(): string {
    return this.#ownLevel ?? this.#parent?.level ?? this.#outlet.level;
  }

  set level(level: string) {
    if (level !== 'silent' && !Object.hasOwn(this.#outlet.levels, level)) throw new Error(`unknown level ${level}`);
    this.#ownLevel = level;
  }

  get levelVal(): number {
    return this.level === 'silent' ? Infinity : (this.#outlet.levels[this.level] ?? 0);
  }

  isLevelEnabled(level: string): boolean {
    return (this.#outlet.levels[level] ?? -1) >= this.levelVal;
  }

  child(bindings: object, { level, msgPrefix = '', serializers, redact, ...others }: ChildOptions = {}): TenantLogger {
    const child = new (this.constructor as typeof TenantLogger)(this.#outlet, this.#tenant);
    const inherited = this.#options;
    child.#parent = this;
    child.#options = {
      msgPrefix: (inherited.msgPrefix ?? '') + msgPrefix,
      serializers: { ...inherited.serializers, ...serializers },
      redact: redact ? plainRedaction(redact) : inherited.redact,
    };
    if (level !== undefined) child.level = level;
    child.#bindings = this.#bindings;
    child.setBindings(bindings);
    for (const option of Object.keys(others)) {
      this.warn({ option }, "A tenant's child logger cannot have this option. Give it to the host's logger");
    }
    return child;
  }

  bindings(): Fields {
    return { ...this.#bindings };
  }

  setBindings(bindings: object): void {
    this.#bindings = { ...this.#bindings, ...this.#serialized(bindings) };
  }

  flush(done?: () => void): void {
    done?.();
  }

  #forward(level: string, args: unknown[]): void {
    const { serialized } = this.#outlet;
    const { msgPrefix, redact } = this.#options;
    // As in pino, `null` and `undefined` stand in the place of the object.
    const subject = typeof args[0] === 'object' || args[0] === undefined ? (args.shift() as object | null) : undefined;
    const [text, ...values] = args;
    const message = msgPrefix && text != null ? msgPrefix + String(text) : text;
    const placeholders = placeholdersIn(message);
    const isError = subject instanceof Error;
    const copier = new FieldCopier();
    this.#outlet.send({
      level,
      isForced: this.level !== this.#outlet.level,
      tenant: this.#tenant,
      redact,
      message: [message, ...values.map((value, index) => formatted(value, placeholders[index]))].map((part) =>
        copier.copy(part),
      ),
      bindings: copier.copyFields(this.#bindings, serialized),
      fields: copier.copyFields(this.#serialized(isError ? { err: subject } : httpFields(subject ?? {})), serialized),
      isError,
      hidden: copier.hidden,
    });
  }

  #serialized(given: object): Fields {
    const fields: Fields = { ...given };
    for (const [key, serializer] of Object.entries(this.#options.serializers ?? {})) {
      if (fields[key] !== undefined) fields[key] = serializer(fields[key]);
    }
    return fields;
  }
}

/** `toString` and `valueOf` stay in this thread. A value that no placeholder takes is not written, and is not sent. */
function formatted(value: unknown, placeholder: string | undefined): unknown {
  if (placeholder === undefined) return undefined;
  if (placeholder === 's') return String(value);
  if ('dfi'.includes(placeholder)) return value == null ? value : Number(value);
  return value;
}

/** pino knows a request or a response that stands in the place of the fields. */
function httpFields(subject: object): object {
  const { method, headers, socket, setHeader } = subject as Fields;
  const isRequest = Boolean(method && headers && socket);
  if (!isRequest && typeof setHeader !== 'function') return subject;
  const { mapHttpRequest, mapHttpResponse } = requireLibrary<typeof pino>('pino').stdSerializers;
  return (isRequest ? mapHttpRequest : mapHttpResponse)(subject as never);
}

/** A function cannot go to the coordinator, so pino's own censor takes its place. */
function plainRedaction(redact: NonNullable<ChildOptions['redact']>): LogEntry['redact'] {
  const { paths, censor, remove } = 'paths' in redact ? redact : { paths: redact };
  return { paths: [...paths], censor: typeof censor === 'function' ? undefined : censor, remove };
}
