import type { Aspect } from '../../aop/advice.js';
import type { ContainerError } from '../../errors/container-error.js';
import { ignoredOnClass } from '../../readers/ignored/decorators.js';
import type { ContextParts } from '../parts.js';
import { ignoredInBean, markersOf, MAY_BE_IGNORED } from './beans.js';
import { markersNotEnabled } from './markers.js';
import { unknownNamesInPointcuts } from './pointcuts.js';

/**
 * All that the user wrote and that has no effect, once the definitions are read. If there is none, a warm start links no
 * class for it. `mayLackBeans`: code that was not run may define more.
 */
export function findIgnored(parts: ContextParts, aspects: readonly Aspect[], mayLackBeans = false): ContainerError[] {
  const { catalog, internals } = parts.factory;
  const { sources } = internals;
  const faults = [...(parts.passedOver ?? [])].flatMap((declaration) => ignoredOnClass(declaration, sources));
  const markerUsers = new Map<string, string>();
  for (const name of catalog.namesWith(MAY_BE_IGNORED)) {
    const entry = catalog.registry.entry(name)!;
    const found = catalog.traitOf(entry, MAY_BE_IGNORED);
    if (found === true) faults.push(...ignoredInBean(entry.recipe, sources));
    const markers = Array.isArray(found) ? found : markersOf(entry.recipe).map(({ declaration }) => declaration!.id);
    for (const id of markers) if (!markerUsers.has(id)) markerUsers.set(id, name);
  }
  if (mayLackBeans) return faults;
  return [
    ...faults,
    ...markersNotEnabled(parts, markerUsers, aspects),
    ...unknownNamesInPointcuts(aspects, parts.factory),
    // An ancestor has reported its own.
    ...aspects.flatMap(({ key, advice }) => (key === undefined ? [] : advice.flatMap(({ warning }) => warning ?? []))),
  ];
}
