import { ContainerError, type SourceLocation } from './container-error.js';
import { formatPath } from './format.js';

const MEGABYTE = 1024 * 1024;

export const MAX_FILE_BYTES = 64 * MEGABYTE;
export const MAX_NESTING = 256;
export const MAX_VALUE_LENGTH = MEGABYTE;

export function fileTooLarge(file: string): ContainerError {
  return new ContainerError({
    code: 'LIMIT_EXCEEDED',
    summary: `${formatPath(file)} is larger than ${MAX_FILE_BYTES / MEGABYTE} MB.`,
    location: { file, line: 1, column: 1 },
    fix: 'Split the file, or leave it out of `scan` and `config`.',
  });
}

export function nestedTooDeep(what: string, location?: SourceLocation): ContainerError {
  return new ContainerError({
    code: 'LIMIT_EXCEEDED',
    summary: `${what} is nested more than ${MAX_NESTING} deep.`,
    location,
    fix: 'Flatten it, for example by giving an inner part a name of its own.',
  });
}

export function valueTooLarge(what: string, location?: SourceLocation): ContainerError {
  return new ContainerError({
    code: 'LIMIT_EXCEEDED',
    summary: `${what} expands to more than ${MAX_VALUE_LENGTH / MEGABYTE} MB.`,
    location,
    fix: 'Look for values that repeat each other, or have the bean read large data itself.',
  });
}
