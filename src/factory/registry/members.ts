import { NONE } from '../../model/basics.js';
import { membersOf } from '../../model/hierarchy.js';
import type { InheritedMember } from '../../model/substitution.js';
import type { NamedType, Type } from '../../model/types.js';

const tables = new WeakMap<NamedType, Map<string, InheritedMember[]>>();

/** The members of a type by name, inherited ones included, nearest first. */
export function memberTable(type: NamedType): ReadonlyMap<string, readonly InheritedMember[]> {
  let table = tables.get(type);
  if (table === undefined) {
    tables.set(type, (table = new Map()));
    for (const member of membersOf(type)) table.set(member.name, [...(table.get(member.name) ?? NONE), member]);
  }
  return table;
}

export function findMethod(type: Type, name: string, isStatic = false): InheritedMember | undefined {
  if (type.kind !== 'named') return undefined;
  return memberTable(type)
    .get(name)
    ?.find((member) => member.kind === 'method' && member.static === isStatic);
}

/** For suggestions in errors. */
export function memberNames(type: Type): Iterable<string> {
  return type.kind === 'named' ? memberTable(type).keys() : NONE;
}
