import { isBuiltin } from 'node:module';
import { isAbsolute } from 'node:path';
import { isRelativeSpecifier } from '../file-kinds.js';

export function isRoastery(specifier: string): boolean {
  return specifier === 'roastery' || specifier.startsWith('roastery/');
}

/** Node follows these alike from any file. */
export function needsNoResolving(specifier: string): boolean {
  return isBuiltin(specifier) || (/^[a-z][a-z\d+.-]+:/.test(specifier) && !specifier.startsWith('file:'));
}

/** `@acme/db` for `@acme/db/pool`; undefined for a path. */
export function packageNameOf(specifier: string): string | undefined {
  if (isRelativeSpecifier(specifier) || isAbsolute(specifier)) return undefined;
  return specifier.split('/', specifier.startsWith('@') ? 2 : 1).join('/');
}

/** `acme__db/pool` for `@acme/db/pool`: its name below `@types`. */
export function typesNameOf(specifier: string): string {
  return specifier.replace(/^@([^/]+)\//, '$1__');
}

export function isWorthResolving(specifier: string): boolean {
  return !isRoastery(specifier) && !needsNoResolving(specifier);
}
