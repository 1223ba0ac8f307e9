import { ContainerError, type SourceLocation } from './container-error.js';
import { formatPath, messageOf } from './format.js';

export function resourceNotFound(location: string, tried: readonly string[]): ContainerError {
  return new ContainerError({
    code: 'RESOURCE_NOT_FOUND',
    summary: `There is no file '${location}'. Looked for ${tried.map(formatPath).join(', ') || 'it nowhere'}.`,
    fix: 'Correct the location, or add the folder that holds the file to `classpath`.',
  });
}

export function unsupportedScheme(scheme: string): ContainerError {
  return new ContainerError({
    code: 'RESOURCE_NOT_FOUND',
    summary: `A location that starts with '${scheme}:' is refused: nothing is fetched over the network.`,
    fix: 'Keep a copy of the file and name it by a path, `file:` or `classpath:`, or supply it with `resourceLoader`.',
  });
}

export function malformedFileUrl(location: string): ContainerError {
  return new ContainerError({
    code: 'RESOURCE_NOT_FOUND',
    summary: `'${location}' is not the URL of a file on this machine.`,
    fix: 'Write it as file:///folder/name, or as a plain path.',
  });
}

export function unknownEncoding(encoding: string, file: string): ContainerError {
  return new ContainerError({
    code: 'INVALID_DEFINITION',
    summary: `${formatPath(file)} is said to be in the encoding '${encoding}', which is not known.`,
    location: { file, line: 1, column: 1 },
    fix: 'Name an encoding such as UTF-8, UTF-16, ISO-8859-1 or windows-1252.',
  });
}

export function undecodableText(encoding: string, location: SourceLocation, howToDeclare?: string): ContainerError {
  return new ContainerError({
    code: 'INVALID_DEFINITION',
    summary: `${formatPath(location.file)} is not valid ${encoding.toUpperCase()} text, so it has another encoding.`,
    location,
    fix: `Save it as UTF-8${howToDeclare === undefined ? '' : `, or ${howToDeclare}`}.`,
  });
}

export function contradictedEncoding(encoding: string, location: SourceLocation): ContainerError {
  return new ContainerError({
    code: 'INVALID_DEFINITION',
    summary: `${formatPath(location.file)} is said to be in the encoding ${encoding}, but it was saved as UTF-8.`,
    location,
    fix: 'Name the encoding UTF-8, or none.',
  });
}

/** `problem` must not quote a value, which may be a secret. */
export function malformedPropertyFile(problem: string, fix: string, location: SourceLocation): ContainerError {
  return new ContainerError({
    code: 'INVALID_DEFINITION',
    summary: `${formatPath(location.file)} cannot be read: ${problem}.`,
    location,
    fix,
  });
}

export function tooManyAlternatives(limit: number): ContainerError {
  return new ContainerError({
    code: 'LIMIT_EXCEEDED',
    summary: `The braces of a location stand for more than ${limit} paths.`,
    fix: 'Use * in place of some of them.',
  });
}

export function resourceNotLoadedYet(location: string): ContainerError {
  return new ContainerError({
    code: 'ILLEGAL_STATE',
    summary: `The option \`resourceLoader\` answered '${location}' with a promise, where nothing can wait for it.`,
    fix: 'Have it injected as a `Resource`, which is loaded during the refresh, or let the loader answer this location at once.',
  });
}

export function resourceLoaderFailed(location: string, cause: unknown): ContainerError {
  const summary = `The option \`resourceLoader\` failed for '${location}': ${messageOf(cause)}`;
  const fix = 'See `cause` for the error itself. For a location that it does not know, return undefined.';
  return new ContainerError({ code: 'RESOURCE_NOT_FOUND', summary, fix }, { cause });
}

export function badResourceContent(location: string): ContainerError {
  return new ContainerError({
    code: 'INVALID_DEFINITION',
    summary: `The option \`resourceLoader\` answered '${location}' with neither text nor bytes.`,
    fix: 'Return a string, a Uint8Array, or undefined to pass.',
  });
}
