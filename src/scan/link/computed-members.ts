import type { ComputedMember } from '../../model/declaration.js';
import { Flag, type MemberFacts, unpack } from '../facts/format.js';
import { tryToEvaluate } from './constants.js';
import { LinkedMember, variedMember } from './linked-members.js';
import type { Binding } from './scope.js';
import type { TypeLinker } from './type-linker.js';

/** The decorated members of a class whose names are computed. */
export function linkComputedMembers(binding: Binding, types: TypeLinker): readonly ComputedMember[] {
  const { facts, scope } = binding;
  const all = unpack(facts.computed!);
  const constantOf = (member: MemberFacts): string | undefined => {
    const key = tryToEvaluate(member[4]!.key!, scope);
    return typeof key === 'string' || typeof key === 'number' ? String(key) : undefined;
  };
  const onPrototype = all.filter(isOnPrototype);
  const known = [
    'constructor',
    ...binding.members.filter(([, flags]) => !(flags & Flag.static)).map(([name]) => name),
    ...onPrototype.flatMap((member) => constantOf(member) ?? []),
  ];
  // Overloads share a key, and so do a getter and its setter.
  const unknown = [...new Set(onPrototype.filter((member) => constantOf(member) === undefined).map(([name]) => name))];
  return all
    .filter((member) => member[4]!.annotations !== undefined)
    .map((member) => {
      const [name] = member;
      const place = { name, known, position: unknown.indexOf(name), count: unknown.length };
      return { ...variedMember(new LinkedMember(member, types), {}), key: constantOf(member) ?? place };
    });
}

function isOnPrototype([, flags]: MemberFacts): boolean {
  return (flags & (Flag.method | Flag.getter | Flag.setter)) !== 0 && !(flags & (Flag.static | Flag.abstract));
}
