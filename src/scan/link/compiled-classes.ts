// A compiled class is in two files: the types are in its .d.ts, and the decorators in its JavaScript.

import type { Annotation, Member, Parameter, Signature } from '../../model/declaration.js';
import type { Type } from '../../model/types.js';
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
  const annotationsOf = (name: string): readonly Annotation[] =>
    compiled.parameters.find((other) => other.name === name)?.annotations ?? [];
  return declared.map((signature) => withParameters(signature, ({ name }) => ({ annotations: annotationsOf(name) })));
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

/** Taking the missing type for `unknown` would inject any bean, or listen to every event. */
function withoutDeclaredType(member: Member): Member {
  const reason = 'a .d.ts file leaves out the types of private members: make the member protected in its package';
  const known = (type: Type): Type =>
    type.kind === 'unknown' ? { kind: 'unresolved', text: `of '${member.name}'`, reason } : type;
  if (member.annotations.some(({ name }) => name === 'Value' || name === 'Resource')) return member;
  if (member.kind === 'field') return variedMember(member, { type: known(member.type) });
  const signatures = member.signatures.map((signature) =>
    withParameters(signature, ({ type }) => ({ type: known(type) })),
  );
  return variedMember(member, { signatures });
}

function withParameters(signature: Signature, change: (parameter: Parameter) => Partial<Parameter>): Signature {
  const { returns, tags, location } = signature;
  const parameters = signature.parameters.map((parameter) => {
    const { type, annotations } = parameter;
    return { ...parameter, type, annotations, location: parameter.location, ...change(parameter) };
  });
  return { parameters, returns, tags, location };
}

function hasDecoratedParameter({ parameters }: Signature): boolean {
  return parameters.some(({ annotations }) => annotations.length > 0);
}
