// Text that is injected as a `Resource` is a location, whatever it looks like.

import { pointOf } from '../../factory/resolution/injection-point.js';
import { type Declaration, findAnnotation, type Member, type Parameter } from '../../model/declaration.js';
import { membersOf } from '../../model/hierarchy.js';
import { partsOf } from '../../model/likeness.js';
import type { Type } from '../../model/types.js';

/** The texts of the `@Value` points that take resources, and the keys of such fields of a class of settings. */
export function locationsInjectedInto(declaration: Declaration): string[] {
  const prefix = findAnnotation(declaration.annotations, 'ConfigurationProperties')?.args[0];
  const texts = pointsOf(declaration, declaration.members).flatMap(
    ([point, method]) => pointOf(point, { kind: '', inherited: method?.annotations }).text ?? [],
  );
  return typeof prefix === 'string' ? [...texts, ...settingsOf(declaration.type, prefix, new Set())] : texts;
}

export function takesResources(declaration: Declaration): boolean {
  return pointsOf(declaration, membersOf(declaration.type)).length > 0;
}

function pointsOf({ signatures }: Declaration, members: readonly Member[]): [Member | Parameter, Member?][] {
  const points: [Member | Parameter, Member?][] = [
    ...signatures.flatMap(({ parameters }) => parameters.map((parameter): [Parameter] => [parameter])),
    ...members.flatMap((member): [Member | Parameter, Member?][] =>
      member.signatures.length === 0
        ? [[member]]
        : member.signatures.flatMap(({ parameters }) => parameters.map((it): [Parameter, Member] => [it, member])),
    ),
  ];
  return points.filter(([{ type }]) => holdsResource(type));
}

function settingsOf(type: Type, key: string, open: ReadonlySet<Declaration>): string[] {
  if (holdsResource(type)) return [key, key.replace(/\p{Lu}/gu, '-$&').toLowerCase()].map((one) => `\${${one}}`);
  if (type.kind !== 'named' || type.declaration.opaque || open.has(type.declaration)) return [];
  const inner = new Set([...open, type.declaration]);
  return membersOf(type)
    .filter(({ kind }) => kind === 'field')
    .flatMap((field) => settingsOf(field.type, key === '' ? field.name : `${key}.${field.name}`, inner));
}

function holdsResource(type: Type): boolean {
  return (type.kind === 'named' && type.declaration.id === 'roastery#Resource') || partsOf(type).some(holdsResource);
}
