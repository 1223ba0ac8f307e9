import type { TSMethodSignature, TSPropertySignature, TSSignature } from 'oxc-parser';
import { type DocTag, keptTags } from './doc-comments.js';
import type { Extraction } from './extraction.js';
import { Flag, type MemberExtras, type MemberFacts, type SignatureFacts } from './format.js';
import { setIfAny } from './scope-builder.js';
import { annotatedType, type Callable, readSignatures } from './signatures.js';
import { dottedNameOf, keyOf } from './syntax.js';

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
    addMember(members, readTypeMember(name, node, from));
  }
  return members;
}

/** The others: `()` and `new()` for signatures, `[string]` for an index signature, and `[name]` for a key in a constant. */
export function readUnnamedMembers(nodes: readonly TSSignature[], from: Extraction): MemberFacts[] {
  const members: MemberFacts[] = [];
  for (const node of nodes) {
    if (node.type === 'TSIndexSignature') {
      const key = annotatedType(node.parameters[0]?.typeAnnotation, from);
      const at = from.source.position(node.start);
      members.push([key === 'number' ? '[number]' : '[string]', 0, at, annotatedType(node.typeAnnotation, from)!]);
    } else if (!('key' in node)) addMember(members, readCallSignature(node, from));
    else if (keyOf(node.key, node.computed) === undefined)
      addMember(members, readTypeMember(`[${dottedNameOf(node.key)}]`, node, from));
  }
  return members;
}

export function readCallSignature(node: Callable & { type: string; start: number }, from: Extraction): MemberFacts {
  const at = from.source.position(node.start);
  const flags = Flag.method | ('abstract' in node && node.abstract ? Flag.abstract : 0);
  return [node.type.startsWith('TSConstruct') ? 'new()' : '()', flags, at, readSignatures(node, at, [], from)];
}

function readTypeMember(name: string, node: TSPropertySignature | TSMethodSignature, from: Extraction): MemberFacts {
  const at = from.source.position(node.key.start);
  const tags = from.docs.before(node);
  const flags = (node.optional ? Flag.optional : 0) | (node.readonly ? Flag.readonly : 0);
  const member: MemberFacts =
    node.type === 'TSPropertySignature'
      ? [name, flags, at, annotatedType(node.typeAnnotation, from) ?? 'unknown']
      : callableMember(name, flags | KIND_FLAGS[node.kind], at, readSignatures(node, at, tags, from));
  return withTags(member, tags);
}

function addMember(members: MemberFacts[], member: MemberFacts): void {
  const overloaded = member[1] & Flag.method ? members.findLast(([name]) => name === member[0]) : undefined;
  if (overloaded !== undefined && overloaded[1] & Flag.method) addOverload(overloaded, member);
  else members.push(member);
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
