import { isBuiltin } from 'node:module';
import { isInstalled, isTypeScript } from '../../scan/file-kinds.js';
import { isOwnFile } from '../../scan/installation.js';
import { isRoastery } from '../../scan/resolution/specifiers.js';
import { pathOf, suffixOf, urlOf } from './file-urls.js';
import type { ModuleProvider } from './provider.js';

/** What to ask Node for, so that an import in the application's own JavaScript leads to the source, as it does for tsc. */
export function specifierForNode(
  specifier: string,
  parentUrl: string | undefined,
  resolver: Pick<ModuleProvider, 'resolve'>,
): string {
  const parent = parentUrl?.startsWith('file:') ? pathOf(parentUrl) : undefined;
  if (parent === undefined || isInstalled(parent) || isOwnFile(parent)) return specifier;
  if (/^[a-z]+:/.test(specifier) || isBuiltin(specifier) || isRoastery(specifier)) return specifier;
  const suffix = suffixOf(specifier);
  const target = resolver.resolve('import', parent, specifier.slice(0, specifier.length - suffix.length));
  return target !== undefined && (isTypeScript(target) || !isInstalled(target)) ? urlOf(target) + suffix : specifier;
}
