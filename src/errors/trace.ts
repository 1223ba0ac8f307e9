import { ContainerError } from './container-error.js';
import { formatPath, messageOf } from './format.js';

export function traceNotWritable(file: string, reason: unknown): ContainerError {
  return new ContainerError({
    code: 'RESOURCE_NOT_FOUND',
    summary: `The trace cannot be written to ${formatPath(file)}: ${messageOf(reason)}.`,
    fix: 'Give `trace` or --trace the path of a file in a writable folder.',
  });
}
