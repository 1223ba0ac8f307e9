import { STATUS_CODES } from 'node:http';

/** Thrown by a controller or an interceptor, it answers with this status. Its message is shown to the client. */
export class ResponseStatusError extends Error {
  readonly status: number;
  /** For bad input: the parameter, header or field of the body that is at fault. */
  readonly field: string | undefined;

  constructor(status: number, message?: string, options?: ErrorOptions & { field?: string }) {
    super(message ?? STATUS_CODES[status], options);
    this.status = status;
    this.field = options?.field;
  }

  static {
    this.prototype.name = 'ResponseStatusError';
  }
}
