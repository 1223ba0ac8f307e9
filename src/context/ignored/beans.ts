import { adviceIn, isAspectClass } from '../../aop/presence.js';
import type { ContainerError } from '../../errors/container-error.js';
import { adviceOutsideAspect, fieldNotInjected } from '../../errors/ignored.js';
import type { Trait } from '../../factory/registry/catalog-memory.js';
import type { Recipe } from '../../factory/registry/recipe.js';
import { autowireModeOf, isImpliedValue, isInjected } from '../../factory/resolution/class-profile.js';
import { marksOfType } from '../../factory/resolution/injection-point.js';
import type { Annotation, Declaration } from '../../model/declaration.js';
import { lineageOf } from '../../model/hierarchy.js';
import type { TypeIndex } from '../../model/sources.js';
import { ignoredOnClass, ignoredOnMembers, isUsers } from '../../readers/ignored/decorators.js';
import { SCHEDULED } from '../../scheduling/definitions.js';

/**
 * True if something in the bean's class has no effect; else the ids of its markers, if it has any. The faults themselves
 * are not kept, because a trait outlasts an edit that moves their lines.
 */
export const MAY_BE_IGNORED: Trait<boolean | string[]> = {
  key: 'may be ignored',
  of(recipe) {
    if (ignoredInBean(recipe).length > 0) return true;
    const ids = new Set(markersOf(recipe).map(({ declaration }) => declaration!.id));
    return ids.size > 0 && [...ids];
  },
};

/** What has no effect in a bean's class and its superclasses. */
export function ignoredInBean(recipe: Recipe, types?: TypeIndex): ContainerError[] {
  const classes = classesOf(recipe);
  return classes.flatMap((declaration) => [
    ...ignoredOnClass(declaration, types),
    ...ignoredOnMembers(declaration, types),
    ...ignoredFields(declaration, recipe),
    ...adviceIn(declaration)
      .filter(() => !isAspectClass(classes[0]!))
      .map((advice) => adviceOutsideAspect(advice, classes[0]!)),
  ]);
}

/** The decorators that do nothing until another one enables them. */
export function markersOf(recipe: Recipe): Annotation[] {
  return classesOf(recipe)
    .flatMap((declaration) => [declaration, ...declaration.annotatedMembers])
    .flatMap(({ annotations }) => annotations)
    .filter(({ declaration }) => declaration?.tags['enabledBy'] !== undefined || declaration?.id === SCHEDULED);
}

function classesOf({ type, definition }: Recipe): Declaration[] {
  if (type.kind !== 'named' || definition.proxyFor !== undefined || !isUsers(type.declaration)) return [];
  return lineageOf(type)
    .map(({ declaration }) => declaration)
    .filter(isUsers);
}

function ignoredFields({ bareFields, name: owner }: Declaration, recipe: Recipe): ContainerError[] {
  const { definition } = recipe;
  if (autowireModeOf(recipe).startsWith('by')) return [];
  return bareFields.flatMap((field) => {
    const { name, location, type } = field;
    const marker = marksOfType(type).find((mark) => mark.name !== 'Remote');
    if (marker === undefined || isInjected(field) || isImpliedValue(field) || definition.properties.has(name))
      return [];
    return [
      fieldNotInjected({ name: `${owner}.${name}`, location }, marker.name, !field.static && !name.startsWith('#')),
    ];
  });
}
