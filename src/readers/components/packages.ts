// Java scans a package that does not exist and finds nothing. A path that leads nowhere stays an error.

import { type ContainerError, amend, type SourceLocation } from '../../errors/container-error.js';
import { isDottedName } from '../../scan/references.js';
import type { ReaderContext } from '../reader-context.js';
import { scanComponents, type ScanOptions } from './register.js';

/** A location of a scan and, if it is a pattern below a package, that package. */
export interface ScanTarget {
  readonly location: string;
  readonly within?: string | undefined;
}

/** As `scanComponents`, for what a decorator or a bean file calls packages. */
export async function scanPackages(
  targets: readonly ScanTarget[],
  context: ReaderContext,
  options: ScanOptions,
  at: SourceLocation | undefined,
): Promise<void> {
  const lackAt = (location: string): ContainerError | undefined => context.sources.lackAt(location, options.base);
  const locations: string[] = [];
  const todo = targets.toReversed();
  for (let target = todo.pop(); target !== undefined; target = todo.pop()) {
    const { location, within = location } = target;
    const mayBeAbsent = isDottedName(within);
    const parts = splitPackages(location);
    const lack = mayBeAbsent || parts.length > 1 ? lackAt(location) : undefined;
    if (lack === undefined) locations.push(location);
    // One text may list several, but the name of a folder may hold a space or a comma too.
    else if (parts.length > 1) todo.push(...parts.toReversed().map((part) => ({ location: part })));
    else if (within === location || lackAt(within) !== undefined) warnOfAbsent(amend(lack, { location: at }), context);
  }
  await scanComponents(locations, context, options);
}

/** A comma in braces belongs to a pattern. */
export function splitPackages(text: string): string[] {
  return text.split(/[\s;]+|,(?![^{]*\})/).filter((part) => part !== '');
}

function warnOfAbsent(fault: ContainerError, { survey, logger }: ReaderContext): void {
  if (survey === undefined) logger.warn({ code: fault.code, location: fault.location }, fault.message);
  else survey.fault(fault);
}
