// A compiled class is in two files: the types are in its .d.ts, and the decorators in its JavaScript.

import type { Member, Signature } from '../../model/declaration.js';
import { variedMember } from './linked-members.js';

/** The declared members, with the decorators of the compiled ones. */
export function decorateMembers(declared: readonly Member[], compiled: readonly Member[]): readonly Member[] {
  const merged = [...declared];
  for (const member of compiled) {
    if (member.annotations.length === 0 && !member.signatures.some(hasDecoratedParameter)) continue;
    const isSameName = (other: Member): boolean => other.name === member.name && other.static === member.static;
    const exact = merged.findIndex((other) => isSameName(other) && other.kind === member.kind);
    const position = exact === -1 ? merged.findIndex(isSameName) : exact;
    if (position === -1) merged.push(withoutDeclaredType(member));
    else merged[position] = decorateMember(merged[position]!, member);
  }
  return merged;
}

export function decorateSignatures(
  declared: readonly Signature[],
  compiled: Signature | undefined,
): readonly Signature[] {
  if (compiled === undefined || !hasDecoratedParameter(compiled)) return declared;
  return declared.map(({ parameters, returns, tags, location }) => ({
    parameters: parameters.map((parameter) => {
      const { annotations } = compiled.parameters.find(({ name }) => name === parameter.name) ?? parameter;
      return { ...parameter, type: parameter.type, location: parameter.location, annotations };
    }),
    returns,
    tags,
    location,
  }));
}

function decorateMember(declared: Member, compiled: Member): Member {
  if (declared.visibility === 'private')
    return variedMember(withoutDeclaredType(compiled), { visibility: 'private', optional: declared.optional });
  return variedMember(declared, {
    annotations: compiled.annotations,
    hasInitializer: compiled.hasInitializer,
    signatures: decorateSignatures(declared.signatures, compiled.signatures[0]),
  });
}

function withoutDeclaredType(member: Member): Member {
  if (member.kind !== 'field' || member.type.kind !== 'unknown') return member;
  const reason = 'a .d.ts file leaves out the types of private members: make the field protected in its package';
  const isByType = member.annotations.some(({ name }) => name === 'Autowired');
  return isByType
    ? variedMember(member, { type: { kind: 'unresolved', text: `the type of '${member.name}'`, reason } })
    : member;
}

function hasDecoratedParameter({ parameters }: Signature): boolean {
  return parameters.some(({ annotations }) => annotations.length > 0);
}
