import type { Aspect } from '../../aop/advice.js';
import { ContainerError } from '../../errors/container-error.js';
import { markerNotEnabled, unknownEnabler } from '../../errors/ignored.js';
import type { Declaration } from '../../model/declaration.js';
import { lineageOf } from '../../model/hierarchy.js';
import { WORTH_A_LOOK } from '../../readers/components/candidates.js';
import { declaredImports, referenceIn } from '../../readers/components/imports.js';
import { ANNOTATION_DRIVEN, SCHEDULED } from '../../scheduling/definitions.js';
import type { ContextParts } from '../parts.js';
import { markersOf } from './beans.js';

/** One fault for each marker that nothing enables. `users` has, by the marker's id, the first bean that carries it. */
export function markersNotEnabled(
  parts: ContextParts,
  users: ReadonlyMap<string, string>,
  aspects: readonly Aspect[],
): ContainerError[] {
  const { catalog } = parts.factory;
  const { sources } = catalog.types;
  // A pointcut that names a marker gives it an effect, wherever the aspect comes from.
  const named = aspects.flatMap(({ advice }) => advice).flatMap(({ names }) => names);
  const isAdvised = (marker: string): boolean =>
    named.some(({ id, name }) => (id === undefined ? marker.endsWith(`#${name}`) : id === marker));

  return [...users].flatMap(([id, bean]) => {
    if (id === SCHEDULED) return scheduledNotEnabled(parts, bean);
    if (isAdvised(id)) return [];
    const marker = sources.find(id);
    const enablers: Declaration[] = [];
    for (const reference of marker?.tags['enabledBy']?.map(referenceIn) ?? []) {
      const enabler = sources.find(reference, marker!.location?.file);
      if (enabler === undefined) return [unknownEnabler(marker!, reference)];
      enablers.push(enabler);
    }
    if (enablers.length === 0 || enablers.some((enabler) => isPresent(enabler, parts))) return [];
    const { location } = markersOf(catalog.recipe(bean)!).find(({ declaration }) => declaration!.id === id)!;
    return [markerNotEnabled({ name: marker!.name, location }, bean, enablers[0]!.name)];
  });
}

/** Neither a pointcut nor an ancestor's enabler schedules the beans of this context. */
function scheduledNotEnabled(parts: ContextParts, bean: string): ContainerError[] {
  const { catalog } = parts.factory;
  if (catalog.registry.has(ANNOTATION_DRIVEN) || usedByConfigurations(parts).has('roastery#EnableScheduling'))
    return [];
  const { location } = markersOf(catalog.recipe(bean)!).find(({ declaration }) => declaration!.id === SCHEDULED)!;
  return [markerNotEnabled({ name: 'Scheduled', location }, bean, 'EnableScheduling')];
}

/** Whether this context or an ancestor uses the enabler, or has by other means what that imports. */
function isPresent(enabler: Declaration, parts: ContextParts): boolean {
  const { internals } = parts.factory;
  // A build lacks the imports of an enabler that nothing uses.
  const imported = (enabler.tags['imports'] ?? []).flatMap(
    (tag) => internals.sources.find(referenceIn(tag), enabler.location?.file) ?? [],
  );
  if (imported.some(({ type }) => internals.namesOfType(type).length > 0)) return true;
  const used = usedByConfigurations(parts);
  if ([enabler, ...imported].some(({ id }) => used.has(id))) return true;
  return parts.parentParts !== undefined && isPresent(enabler, parts.parentParts());
}

/**
 * The ids of the configuration classes, their decorators and their imports. Those that a profile or condition has left out
 * count too, since what they enable is off on purpose.
 */
function usedByConfigurations({ factory: { catalog } }: ContextParts): Set<string> {
  const types = [...catalog.namesWith(WORTH_A_LOOK).map((name) => catalog.recipe(name)!), ...catalog.skipped];
  const classes = new Set(types.flatMap(({ type }) => (type.kind === 'named' ? [type.declaration] : [])));
  const ids = new Set<string>();
  for (const declaration of classes) {
    ids.add(declaration.id);
    for (const annotation of declaration.annotations) ids.add(annotation.declaration?.id ?? '');
    for (const level of lineageOf(declaration.type)) classes.add(level.declaration);
    try {
      for (const imported of declaredImports(declaration, catalog.types.sources)) classes.add(imported);
    } catch (error) {
      // The start that uses the class reports it.
      if (!(error instanceof ContainerError)) throw error;
    }
  }
  return ids;
}
