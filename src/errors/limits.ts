import { ContainerError, type SourceLocation } from './container-error.js';
import { formatPath } from './format.js';

const MEGABYTE = 1024 * 1024;

export const MAX_FILE_BYTES = 64 * MEGABYTE;
export const MAX_NESTING = 256;
export const MAX_VALUE_LENGTH = MEGABYTE;
/** For a tenant's properties, counted once they are flat: each key in full, and each value. */
export const MAX_EXPANDED_CHARACTERS = 4 * MEGABYTE;
export const MAX_EXPANDED_KEY_PARTS = 100_000;
export const MAX_PROFILES = 256;

/** How deep a source's syntax tree may be. At this depth the parser fills about half of a thread's 4 MB stack. */
export const MAX_SOURCE_DEPTH = 10_000;

/** What one level adds to that depth, in proportion to the stack that the parser was measured to use for it. */
export const enum SourceCost {
  /** An operator, a call or a member. */
  link = 1,
  /** An `if`, a loop, a label, a `?:`, an assignment, an arrow, or a keyword such as `new`. */
  branch = 8,
  /** A bracket, a `${` or a JSX element. */
  bracket = 10,
}

/** Each part of `namespace a.b.c` is a level of a file's facts, which are walked and serialised by recursion. */
export const MAX_NAMESPACE_DEPTH = 1000;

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

const FLATTEN_SOURCE =
  'Split the chain into several statements, or turn it into a table. If the file has no beans, leave it out of `scan`.';

export function chainedTooDeep(location: SourceLocation): ContainerError {
  const most = (cost: SourceCost): string => (MAX_SOURCE_DEPTH / cost).toLocaleString('en-US');
  return new ContainerError({
    code: 'LIMIT_EXCEEDED',
    summary:
      `The source is nested too deep. The limit is a chain of ${most(SourceCost.link)} operators or calls, ` +
      `${most(SourceCost.branch)} branches, assignments or prefix keywords, or ${most(SourceCost.bracket)} brackets, ` +
      'and less where they are combined.',
    location,
    fix: FLATTEN_SOURCE,
  });
}

export function namespaceTooDeep(location: SourceLocation): ContainerError {
  return new ContainerError({
    code: 'LIMIT_EXCEEDED',
    summary: `A namespace is nested more than ${MAX_NAMESPACE_DEPTH} deep.`,
    location,
    fix: 'Give it a name with fewer dots, or leave the file out of `scan`.',
  });
}

/** For a stack overflow while a syntax tree is built or walked. Its depth depends on the thread, so none is stated. */
export function sourceTooDeep(file: string, location?: SourceLocation): ContainerError {
  return new ContainerError({
    code: 'LIMIT_EXCEEDED',
    summary: `${formatPath(file)} is nested too deep to be read within the call stack.`,
    location: location ?? { file, line: 1, column: 1 },
    fix: FLATTEN_SOURCE,
  });
}

export function propertiesTooLarge(owner: string): ContainerError {
  return new ContainerError({
    code: 'LIMIT_EXCEEDED',
    summary:
      `The properties of ${owner} expand to more than ${MAX_EXPANDED_KEY_PARTS.toLocaleString('en-US')} parts of keys, ` +
      `or ${MAX_EXPANDED_CHARACTERS / MEGABYTE} MB of keys and values.`,
    fix: 'Each item of a list or an object repeats the whole key above it. Shorten the keys, or have a bean read large data itself.',
  });
}

export function tooManyProfiles(key: string): ContainerError {
  return new ContainerError({
    code: 'LIMIT_EXCEEDED',
    summary: `The property '${key}' names more than ${MAX_PROFILES} profiles.`,
    fix: 'Name only those that the application has beans or files for.',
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
