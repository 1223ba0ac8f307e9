import { isBuiltin } from 'node:module';

export function isRoastery(specifier: string): boolean {
  return specifier === 'roastery' || specifier.startsWith('roastery/');
}

/** Node follows these alike from any file. */
export function needsNoResolving(specifier: string): boolean {
  return isBuiltin(specifier) || (/^[a-z][a-z\d+.-]+:/.test(specifier) && !specifier.startsWith('file:'));
}
