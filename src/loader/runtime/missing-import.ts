import type { ContainerError } from '../../errors/container-error.js';
import { importNotFound } from '../../errors/loading.js';
import { readText } from '../../scan/disk.js';
import { positionAt } from '../../scan/outline/syntax-walk.js';

/** The error for an import that leads nowhere, at its place in the source. */
export function missingImport(file: string, specifier: string): ContainerError {
  const text = readText(file) ?? '';
  return importNotFound(specifier, { file, ...positionAt(text, Math.max(0, text.indexOf(specifier))) });
}
