import { ContainerError, type Fault } from './container-error.js';
import { messageOf } from './format.js';

/** Causes may form a ring or a bush, and an error may hold anything, so a record is cut off after this many parts. */
const MOST_PARTS = 1000;
const DEEPEST = 16;
const BUILT_IN_ERRORS = [EvalError, RangeError, ReferenceError, SyntaxError, TypeError, URIError];
const RECORDED_APART = new Set(['name', 'message', 'stack', 'cause', '__proto__']);
const LEFT_OUT = Symbol('not plain data');

/** An error as plain data. One that is cloned between threads loses its class, `code` and `path`. */
export interface ErrorRecord {
  readonly name: string;
  readonly message: string;
  readonly stack?: string | undefined;
  readonly fault?: Fault | undefined;
  readonly cause?: ErrorRecord | undefined;
  /** Those of an `AggregateError`. */
  readonly errors?: readonly ErrorRecord[] | undefined;
  /** The error's properties that hold plain data, `code` among them. */
  readonly details: Record<string, unknown>;
}

interface Budget {
  parts: number;
}

/** Whatever was thrown, the record can be cloned, and making it does not throw. */
export function toErrorRecord(error: unknown): ErrorRecord {
  return record(error, 0, { parts: MOST_PARTS });
}

export function fromErrorRecord({ name, message, stack, fault, cause, errors, details }: ErrorRecord): Error {
  // A cause that was no error stands among the details.
  const options = cause && { cause: fromErrorRecord(cause) };
  const error = create();
  Object.defineProperty(error, 'name', { value: name, configurable: true, writable: true });
  return Object.assign(error, details, { stack: stack ?? `${name}: ${message}` });

  function create(): Error {
    if (fault) return new ContainerError(fault, options);
    if (errors) return new AggregateError(errors.map(fromErrorRecord), message, options);
    return new (errorClassNamed(name))(message, options);
  }
}

/** The built-in class of that name, or else `Error`. */
export function errorClassNamed(name: string): ErrorConstructor {
  return BUILT_IN_ERRORS.find((type) => type.name === name) ?? Error;
}

function record(thrown: unknown, depth: number, budget: Budget): ErrorRecord {
  budget.parts--;
  if (typeof thrown !== 'object' || thrown === null) return { name: 'Error', message: String(thrown), details: {} };
  try {
    const { name, message, stack, cause } = thrown as Partial<Error>;
    const mayDescend = (): boolean => depth < DEEPEST && budget.parts > 0;
    const inner = (error: unknown): ErrorRecord => record(error, depth + 1, budget);
    return {
      name: typeof name === 'string' ? name : 'Error',
      message: typeof message === 'string' ? message : String(messageOf(thrown)),
      stack: typeof stack === 'string' ? stack : undefined,
      fault: thrown instanceof ContainerError ? thrown.fault : undefined,
      cause: cause instanceof Error && mayDescend() ? inner(cause) : undefined,
      errors:
        thrown instanceof AggregateError ? thrown.errors.flatMap((it) => (mayDescend() ? inner(it) : [])) : undefined,
      details: detailsOf(thrown, budget),
    };
  } catch {
    return { name: 'Error', message: 'an object that throws when it is read', details: {} };
  }
}

function detailsOf(error: object, budget: Budget): Record<string, unknown> {
  // `code` may be a getter of the class, and `cause` is not enumerable.
  const keys = ['code', 'cause', ...Object.keys(error).filter((key) => !RECORDED_APART.has(key))];
  const entries = keys.map((key) => [key, plainCopy((error as Record<string, unknown>)[key], 0, budget)]);
  return Object.fromEntries(entries.filter(([, value]) => value !== undefined && value !== LEFT_OUT));
}

function plainCopy(value: unknown, depth: number, budget: Budget): unknown {
  if (typeof value === 'function' || typeof value === 'symbol') return LEFT_OUT;
  if (typeof value !== 'object' || value === null) return value;
  const isPlain = Array.isArray(value) || [Object.prototype, null].includes(Object.getPrototypeOf(value));
  if (!isPlain || depth === DEEPEST || budget.parts-- <= 0) return LEFT_OUT;

  const entries = Object.entries(value).map(([key, part]) => [key, plainCopy(part, depth + 1, budget)] as const);
  const kept = entries.filter(([, part]) => part !== LEFT_OUT);
  return Array.isArray(value) ? kept.map(([, part]) => part) : Object.fromEntries(kept);
}
