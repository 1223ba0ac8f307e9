import { formatFault } from './format.js';

/** What kind of failure a `ContainerError` is. docs/errors.md has an entry for each. */
export type ErrorCode =
  | 'NO_SUCH_BEAN'
  | 'NO_UNIQUE_BEAN'
  | 'CIRCULAR_DEPENDENCY'
  | 'BEAN_IS_ABSTRACT'
  | 'BEAN_NOT_OF_TYPE'
  | 'NO_MATCHING_CONSTRUCTOR'
  | 'INVALID_PROPERTY'
  | 'TYPE_MISMATCH'
  | 'UNRESOLVED_PLACEHOLDER'
  | 'INVALID_EXPRESSION'
  | 'CLASS_NOT_FOUND'
  | 'INVALID_DEFINITION'
  | 'RESOURCE_NOT_FOUND'
  | 'SCOPE_NOT_ACTIVE'
  | 'ILLEGAL_STATE'
  | 'BEAN_IS_ASYNC'
  | 'LIMIT_EXCEEDED'
  | 'WORKER_FAILED'
  | 'TIMEOUT'
  | 'BEAN_CREATION_FAILED';

/** A place in a file. The path is absolute; lines and columns count from 1. */
export interface SourceLocation {
  readonly file: string;
  readonly line: number;
  readonly column: number;
}

/** One bean in a list that an error shows: a link of the chain, or a candidate that was passed over. */
export interface BeanNote {
  readonly bean: string;
  readonly location?: SourceLocation | undefined;
  readonly note?: string | undefined;
}

/** All that an error says, as plain data. */
export interface Fault {
  readonly code: ErrorCode;
  /** What failed, as one sentence. */
  readonly summary: string;
  /** What to do about it, as one sentence. */
  readonly fix?: string | undefined;
  readonly location?: SourceLocation | undefined;
  /** The beans being created, outermost first. */
  readonly chain?: readonly BeanNote[] | undefined;
  readonly candidates?: readonly BeanNote[] | undefined;
}

/** One error for the root cause, not one wrapper per level. An error of the user's own code is its `cause`. */
export class ContainerError extends Error {
  readonly code: ErrorCode;
  /** The beans being created, outermost first. */
  readonly path: readonly string[];
  readonly location: SourceLocation | undefined;
  readonly #fault: Fault;

  constructor(fault: Fault, options?: ErrorOptions) {
    super(formatFault(fault), options);
    this.code = fault.code;
    this.path = fault.chain?.map((link) => link.bean) ?? [];
    this.location = fault.location ?? fault.chain?.at(-1)?.location;
    this.#fault = fault;
  }

  /** The parts of the message, for tools. */
  get fault(): Fault {
    return this.#fault;
  }

  static {
    this.prototype.name = 'ContainerError';
  }
}

/** A copy of `error` with what only a caller further out knows, such as the chain or the place. */
export function amend(error: ContainerError, more: Partial<Fault>): ContainerError {
  return new ContainerError({ ...error.fault, ...more }, 'cause' in error ? { cause: error.cause } : undefined);
}

/** Gives a `ContainerError` that has no place yet this one. Anything else comes back as it is. */
export function locate(error: unknown, location: SourceLocation | undefined): unknown {
  const lacksPlace = error instanceof ContainerError && error.location === undefined;
  return lacksPlace && location !== undefined ? amend(error, { location }) : error;
}
