import { ContainerError } from './container-error.js';
import { formatPath, messageOf } from './format.js';

export function nothingToScan(location: string, base: string): ContainerError {
  return new ContainerError({
    code: 'RESOURCE_NOT_FOUND',
    summary: `There is nothing to scan at '${location}': no folder, file or package matches it from ${base}.`,
    fix: 'Correct the location, or set `root` to the folder that it starts from.',
  });
}

export function unreadablePath(path: string, cause: unknown): ContainerError {
  return new ContainerError(
    {
      code: 'RESOURCE_NOT_FOUND',
      summary: `${formatPath(path)} cannot be read: ${messageOf(cause)}.`,
      fix: 'Let this process read it, or leave it out of `scan` and `config`.',
    },
    { cause },
  );
}

export function fileVanished(file: string): ContainerError {
  return new ContainerError({
    code: 'RESOURCE_NOT_FOUND',
    summary: `${formatPath(file)} was removed after it had been found.`,
    fix: 'Restore the file, or start the application again.',
  });
}

export function invalidTsconfig(file: string, cause: unknown): ContainerError {
  return new ContainerError(
    {
      code: 'INVALID_DEFINITION',
      summary: `${formatPath(file)} cannot be used: ${messageOf(cause)}.`,
      fix: 'Mend it, or install the package that it extends. It decides what imports mean and how decorators run.',
    },
    { cause },
  );
}
