import { ContainerError, type Fault } from './container-error.js';

const DEEPEST_CAUSE = 16;

/** An error as plain data. One that is cloned between threads loses its class, `code` and `path`. */
export interface ErrorRecord {
  readonly name: string;
  readonly message: string;
  readonly stack?: string | undefined;
  readonly fault?: Fault | undefined;
  readonly cause?: ErrorRecord | undefined;
  /** The error's own properties that hold a string, number or boolean, `code` among them. */
  readonly details: Record<string, unknown>;
}

export function toErrorRecord(error: unknown, depth = 0): ErrorRecord {
  if (!(error instanceof Error)) return { name: 'Error', message: String(error), details: {} };
  const hasCause = error.cause !== undefined && depth < DEEPEST_CAUSE;
  const isPlain = (value: unknown): boolean => ['string', 'number', 'boolean'].includes(typeof value);
  return {
    name: error.name,
    message: error.message,
    stack: error.stack,
    fault: error instanceof ContainerError ? error.fault : undefined,
    cause: hasCause ? toErrorRecord(error.cause, depth + 1) : undefined,
    details: Object.fromEntries(Object.entries(error).filter(([, value]) => isPlain(value))),
  };
}

export function fromErrorRecord({ name, message, stack, fault, cause, details }: ErrorRecord): Error {
  const options = cause && { cause: fromErrorRecord(cause) };
  const error = fault ? new ContainerError(fault, options) : new Error(message, options);
  Object.defineProperty(error, 'name', { value: name, configurable: true, writable: true });
  return Object.assign(error, details, { stack });
}
