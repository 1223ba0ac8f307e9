import { ContainerError, type ErrorCode } from '../../errors/container-error.js';

/** A request that the server itself turns down. */
export class Refusal extends Error {
  constructor(
    readonly statusCode: number,
    readonly code: string,
    message: string,
  ) {
    super(message);
  }
}

export function noSuchPath(): Refusal {
  return new Refusal(404, 'NOT_FOUND', 'There is no such path. /openapi.json lists them.');
}

export interface ErrorAnswer {
  readonly status: number;
  readonly error: { readonly code: string; readonly message: string; readonly path?: readonly string[] };
}

const STATUS_OF: Partial<Record<ErrorCode, number>> = { LIMIT_EXCEEDED: 429, WORKER_FAILED: 502, TIMEOUT: 504 };
const CODE_OF_STATUS: Partial<Record<number, string>> = {
  413: 'LIMIT_EXCEEDED',
  415: 'NOT_JSON',
};

/**
 * What a client is told. Stacks, files and the text of unexpected errors, any of which may hold a secret, are left to
 * the log: an error speaks to the client only if it has a `statusCode` that blames the client.
 */
export function describeError(error: unknown): ErrorAnswer {
  if (error instanceof Refusal)
    return { status: error.statusCode, error: { code: error.code, message: error.message } };
  if (error instanceof ContainerError) {
    const { code, path, fault } = error;
    const message =
      code === 'TIMEOUT' || code === 'LIMIT_EXCEEDED' ? fault.summary : "The server's log has the details.";
    return { status: STATUS_OF[code] ?? 500, error: { code, message, path: path.length > 0 ? path : undefined } };
  }
  const { statusCode, code, message } = Object(error) as { statusCode?: number; code?: unknown; message?: unknown };
  const ownCode = typeof code === 'string' && !code.startsWith('FST_') ? code : undefined;
  if (Number.isInteger(statusCode) && statusCode! >= 400 && statusCode! < 500) {
    const shownCode = ownCode ?? CODE_OF_STATUS[statusCode!] ?? 'BAD_REQUEST';
    return { status: statusCode!, error: { code: shownCode, message: String(message) } };
  }
  return { status: 500, error: { code: ownCode ?? 'CALL_FAILED', message: "The server's log has the details." } };
}
