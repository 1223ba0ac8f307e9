import { isDeepStrictEqual } from 'node:util';
import { NONE } from '../../model/basics.js';
import type { Annotation } from '../../model/declaration.js';
import type { BeanQualifier } from '../../model/definition.js';
import { type BeanIndex, withoutPrefix } from './bean-index.js';
import { isQualification, type Qualification, qualifiersOfClass, withDefaults } from './injection-point.js';

export const SPRING_QUALIFIER = 'org.springframework.beans.factory.annotation.Qualifier';

/** Whether `text` is the name of a bean of `owner`, or one of its aliases. */
export function answersTo(owner: BeanIndex, name: string, text: unknown): boolean {
  return typeof text === 'string' && owner.canonicalName(text) === withoutPrefix(name);
}

/** Spring's order: a `<qualifier>` of the definition, a decorator on its method or class, its `<meta>`, its name. */
export function hasQualification(owner: BeanIndex, name: string, wanted: Qualification): boolean {
  const recipe = owner.catalog.recipe(withoutPrefix(name));
  const written = recipe?.definition.qualifiers?.find((qualifier) => isOfKind(qualifier, wanted.name));
  const isSame = (annotation: Annotation): boolean =>
    annotation.name === wanted.name && isDeepStrictEqual(withDefaults(annotation).args, wanted.args);
  if (written === undefined && qualifiersOf(owner, name).some(isSame)) return true;

  const attributes = attributesOf(wanted.args);
  if (attributes.length === 0) return written !== undefined;
  return attributes.every(([key, value]) => {
    const stated =
      (key === 'value' ? written?.value : undefined) ??
      written?.attributes?.[key] ??
      recipe?.definition.attributes?.get(key);
    if (stated !== undefined) return stated === String(value);
    const isDefault = written !== undefined && new Map(attributesOf(wanted.defaults ?? NONE)).get(key) === value;
    return isDefault || (key === 'value' && answersTo(owner, name, value));
  });
}

/** Those on the bean's `@Bean` method, its declared class, its FactoryBean and, once it exists, its real class. */
export function qualifiersOf(owner: BeanIndex, name: string): readonly Annotation[] {
  const recipe = owner.catalog.recipe(withoutPrefix(name));
  const types = new Set([recipe?.exposedType, recipe?.type, owner.learnt?.get(name)]);
  return [
    ...(recipe?.definition.annotations ?? NONE).filter(isQualification),
    ...[...types].flatMap(qualifiersOfClass),
  ];
}

function isOfKind({ type = 'Qualifier' }: BeanQualifier, name: string): boolean {
  return type === name || name.endsWith(`.${type}`) || (type === SPRING_QUALIFIER && name === 'Qualifier');
}

/** A decorator's arguments as the attributes of an annotation: one object's entries, or one `value`. */
function attributesOf([first]: readonly unknown[]): [string, unknown][] {
  if (first === undefined) return [];
  return typeof first === 'object' && first !== null ? Object.entries(first) : [['value', first]];
}
