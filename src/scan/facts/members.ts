import type { TSSignature } from 'oxc-parser';
import { type DocTag, keptTags } from './doc-comments.js';
import type { Extraction } from './extraction.js';
import { Flag, type MemberExtras, type MemberFacts, type SignatureFacts } from './format.js';
import { setIfAny } from './scope-builder.js';
import { annotatedType, readSignatures } from './signatures.js';
import { keyOf } from './syntax.js';

export const KIND_FLAGS = {
  method: Flag.method,
  get: Flag.getter,
  set: Flag.setter,
  constructor: Flag.method,
} as const;

/** The members of an interface or object type. */
export function readTypeMembers(nodes: readonly TSSignature[], from: Extraction): MemberFacts[] {
  const members: MemberFacts[] = [];
  for (const node of nodes) {
    if (node.type !== 'TSPropertySignature' && node.type !== 'TSMethodSignature') continue;
    const name = keyOf(node.key, node.computed);
    if (name === undefined) continue;
    const at = from.source.position(node.key.start);
    const tags = from.docs.before(node);
    const flags = (node.optional ? Flag.optional : 0) | (node.readonly ? Flag.readonly : 0);
    const member: MemberFacts =
      node.type === 'TSPropertySignature'
        ? [name, flags, at, annotatedType(node.typeAnnotation, from) ?? 'unknown']
        : callableMember(name, flags | KIND_FLAGS[node.kind], at, readSignatures(node, at, tags, from));
    const overloaded = member[1] & Flag.method ? members.findLast(([other]) => other === name) : undefined;
    if (overloaded !== undefined && overloaded[1] & Flag.method) addOverload(overloaded, member);
    else members.push(withTags(member, tags));
  }
  return members;
}

export function callableMember(name: string, flags: number, at: number, signatures: SignatureFacts[]): MemberFacts {
  return [name, flags, at, flags & Flag.getter ? signatures[0]![1] : signatures];
}

export function signaturesOf(member: MemberFacts): SignatureFacts[] {
  return member[1] & (Flag.method | Flag.setter) ? (member[3] as SignatureFacts[]) : [];
}

export function addOverload(member: MemberFacts, overload: MemberFacts): void {
  signaturesOf(member).push(...signaturesOf(overload));
}

export function withTags(member: MemberFacts, tags: readonly DocTag[]): MemberFacts {
  return withExtra(member, 'tags', keptTags(tags));
}

export function withExtra<K extends keyof MemberExtras>(
  member: MemberFacts,
  key: K,
  value: MemberExtras[K],
): MemberFacts {
  if (value !== undefined) setIfAny((member[4] ??= {}), key, value);
  return member;
}
