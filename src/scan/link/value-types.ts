// The types of values: of constants that can be worked out, and of classes, functions and enums.

import { NONE } from '../../model/basics.js';
import { Declaration, type Member, NO_TAGS, type Signature } from '../../model/declaration.js';
import { isOpen, lineageOf } from '../../model/hierarchy.js';
import { substituteSignature } from '../../model/substitution.js';
import { madeMember } from '../../model/surfaces.js';
import { BIGINT, BOOLEAN, NUMBER, type Origin, STRING, type Type, UNKNOWN, withDetail } from '../../model/types.js';
import { opaqueType, readonlyOf, tupleOf, unionOf } from './type-algebra.js';

const PRIMITIVES: Partial<Record<string, Type>> = { string: STRING, number: NUMBER, boolean: BOOLEAN, bigint: BIGINT };

/** With literal types, as under `as const`, or else widened. */
export function typeOfValue(value: unknown, literal: boolean): Type {
  if (value === undefined || value === null) return UNKNOWN;
  if (value instanceof Declaration) return typeOfDeclared(value);
  if (Array.isArray(value)) {
    const items = value.map((item) => typeOfValue(item, literal));
    return literal
      ? readonlyOf(tupleOf(items))
      : { kind: 'array', element: items.length === 0 ? UNKNOWN : unionOf(items) };
  }
  if (typeof value === 'object')
    return objectOf(Object.entries(value).map(([name, item]) => [name, typeOfValue(item, literal)]));
  const isLiteral = literal && (typeof value === 'string' || typeof value === 'number' || typeof value === 'boolean');
  return isLiteral ? { kind: 'literal', value } : (PRIMITIVES[typeof value] ?? UNKNOWN);
}

export function typeOfEnumMember(enumeration: Declaration, name: string): Type {
  const value = enumeration.enumValues.get(name);
  return value === undefined ? enumeration.type : { kind: 'literal', value, detail: { brands: [enumeration.type] } };
}

/** The type of the class, function or enum itself. A token or a schema may share its name with a type. */
export function typeOfDeclared(declaration: Declaration): Type {
  const { id, name, kind } = declaration;
  const origin: Origin = { name: `typeof ${id}`, operands: NONE, text: `typeof ${name}`, isSound: true };
  if (kind === 'enum') {
    const members = [...declaration.enumValues.keys()].map((key) => [key, typeOfEnumMember(declaration, key)] as const);
    return withDetail(objectOf(members), { origin });
  }
  if (kind !== 'class' && kind !== 'function') return opaqueType(origin.name, origin.text!);
  let unnamed: readonly Member[] | undefined;
  const detail = {
    origin,
    isClosed: true,
    // Read late, since a class may name its own type in what it extends.
    get unnamed(): readonly Member[] | undefined {
      return (unnamed ??= kind === 'class' ? staticSideOf(declaration) : callOf(declaration.signatures));
    },
  };
  return { kind: 'function', detail };
}

export function callOf(signatures: readonly Signature[]): Member[] | undefined {
  return signatures.length === 0 ? undefined : [madeMember({ name: '()', signatures })];
}

function staticSideOf({ type, abstract }: Declaration): Member[] | undefined {
  const lineage = lineageOf(type);
  const level = lineage.find(({ declaration }) => declaration.signatures.length > 0);
  if (level === undefined && isOpen(type)) return undefined;
  const written = level?.declaration.signatures.map((signature) => substituteSignature(signature, level));
  const signatures = (written ?? [{ parameters: NONE, location: undefined }]).map(
    ({ parameters, location }): Signature => ({ parameters, returns: type, tags: NO_TAGS, location }),
  );
  const statics = lineage.flatMap(({ declaration }) => declaration.members.filter((member) => member.static));
  const nearest = statics.filter((member, at) => statics.findIndex(({ name }) => name === member.name) === at);
  return [madeMember({ name: 'new()', signatures, abstract, static: true }), ...nearest];
}

function objectOf(fields: readonly (readonly [string, Type])[]): Type {
  const members = fields.map(([name, type]) => madeMember({ name, type, hasInitializer: true }));
  return { kind: 'object', members, detail: { isClosed: true } };
}
