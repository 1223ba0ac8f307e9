import { type Member, membersOf, type Type } from 'roastery';

/** What a declared type asks of a value. `unknown` leaves that to the column. */
export type Kind =
  | 'string'
  | 'number'
  | 'bigint'
  | 'boolean'
  | 'Date'
  | 'Buffer'
  | 'Uint8Array'
  | 'array'
  | 'set'
  | 'map'
  | 'object'
  | 'unknown';

/** A field of an entity or a result, and its column. */
export interface Field {
  readonly name: string;
  readonly column: string;
  readonly type: Type;
  readonly optional: boolean;
}

export const UNKNOWN: Type = { kind: 'unknown' };

const PRIMITIVES: readonly Kind[] = ['string', 'number', 'bigint', 'boolean'];
const PLATFORM_CLASSES: readonly Kind[] = ['Date', 'Buffer', 'Uint8Array'];

const fieldLists = new WeakMap<Type, readonly Field[]>();

export function kindOf(type: Type): Kind {
  switch (type.kind) {
    case 'primitive':
      return PRIMITIVES.find((kind) => kind === type.name) ?? 'unknown';
    case 'literal':
      return typeof type.value as Kind;
    case 'array':
    case 'set':
    case 'map':
      return type.kind;
    case 'record':
    case 'object':
      return 'object';
    case 'union':
      return commonKind(type.members.map(kindOf));
    case 'intersection':
      // A branded string is a string.
      return type.members.map(kindOf).find((kind) => kind !== 'object' && kind !== 'unknown') ?? 'object';
    case 'named': {
      const { kind, name, opaque, enumValues } = type.declaration;
      if (kind === 'enum') return commonKind([...enumValues.values()].map((value) => typeof (value ?? 0) as Kind));
      return (opaque && PLATFORM_CLASSES.find((known) => known === name)) || 'object';
    }
    default:
      return 'unknown';
  }
}

/** None unless the type is an object whose source is known. */
export function fieldsOf(type: Type): readonly Field[] {
  let fields = fieldLists.get(type);
  if (fields === undefined) fieldLists.set(type, (fields = kindOf(type) === 'object' ? readFields(type) : []));
  return fields;
}

/** The type of an item of a collection, or of the value under a key of an object. */
export function partOf(type: Type, key = ''): Type {
  if (type.kind === 'array' || type.kind === 'set') return type.element;
  if (type.kind === 'map' || type.kind === 'record') return type.value;
  if (type.kind !== 'union') return fieldsOf(type).find(({ name }) => name === key)?.type ?? UNKNOWN;
  const members = type.members.map((member) => partOf(member, key)).filter((part) => part !== UNKNOWN);
  return members.length < 2 ? (members[0] ?? UNKNOWN) : { kind: 'union', members: [...new Set(members)] };
}

/** Of a union of objects, the one member whose literal fields the value has. Else the type itself. */
export function narrow(type: Type, value: unknown): Type {
  if (type.kind !== 'union' || typeof value !== 'object' || value === null || kindOf(type) !== 'object') return type;
  const fits = ({ name, type: field }: Field): boolean =>
    field.kind !== 'literal' || field.value === Reflect.get(value, name);
  const members = type.members.filter((member) => fieldsOf(member).every(fits));
  return members.length === 1 ? members[0]! : type;
}

/** 'unitPrice' gives 'unit_price', and 'HTTPLog' gives 'http_log'. */
export function snakeCase(name: string): string {
  return name.replace(/(?<=[\p{Ll}\p{N}])(?=\p{Lu})|(?<=\p{Lu})(?=\p{Lu}\p{Ll})/gu, '_').toLowerCase();
}

function readFields(type: Type): readonly Field[] {
  if (type.kind === 'intersection') return type.members.flatMap(fieldsOf);
  const members: readonly Member[] =
    type.kind === 'named' ? membersOf(type) : type.kind === 'object' ? type.members : [];
  return members
    .filter(
      (member) =>
        member.kind === 'field' && !member.static && !member.name.startsWith('#') && member.type.kind !== 'function',
    )
    .map(({ name, type: fieldType, optional }) => ({ name, column: snakeCase(name), type: fieldType, optional }));
}

function commonKind([first = 'unknown', ...others]: readonly Kind[]): Kind {
  return others.every((kind) => kind === first) ? first : 'unknown';
}
