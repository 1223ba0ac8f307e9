// The keywords, and the generic types of the standard library that the container understands.

import type { Member } from '../../model/declaration.js';
import {
  awaitedType,
  BIGINT,
  Blank,
  blanksOf,
  BOOLEAN,
  type Detail,
  NUMBER,
  STRING,
  type Type,
  UNKNOWN,
  VOID,
  withBlanks,
  withDetail,
} from '../../model/types.js';
import { isOpaque } from '../../model/surfaces.js';
import { variedMember } from './linked-members.js';
import { FUNCTION, keysIn, NOTHING, operator, readonlyOf, shapeOf, unionOf } from './type-algebra.js';

const unknownAs = (keyword: Detail['keyword']): Type => ({ kind: 'unknown', detail: { keyword } });

export const KEYWORDS = new Map<string, Type>([
  ['string', STRING],
  ['number', NUMBER],
  ['boolean', BOOLEAN],
  ['bigint', BIGINT],
  ['symbol', { kind: 'primitive', name: 'symbol' }],
  ['void', VOID],
  ['undefined', NOTHING],
  ['null', withBlanks(NOTHING, Blank.null)],
  ['never', withBlanks(NOTHING, 0)],
  ['unknown', UNKNOWN],
  ['unknown!', unknownAs('unknown')],
  ['any', unknownAs('any')],
  ['object', unknownAs('object')],
]);

/** `Function` as it is written. It can be called, but as no function in particular. */
export const ANY_FUNCTION: Type = { kind: 'function', detail: { unnamed: [], isClosed: true } };

type StandardType = (args: readonly Type[]) => Type;
type Make = (first: Type, second: Type) => Type;

const plain =
  (make: Make, view?: Detail['view']): StandardType =>
  ([first = UNKNOWN, second = UNKNOWN]) =>
    view === undefined ? make(first, second) : withDetail(make(first, second), { view });
const array: Make = (element) => ({ kind: 'array', element });
const set: Make = (element) => ({ kind: 'set', element });
const map: Make = (key, value) => ({ kind: 'map', key, value });
const promise: Make = (value) => ({ kind: 'promise', value });

/** Each gives undefined if its arguments are not known well enough. */
const OPERATORS: Record<string, (first: Type, second: Type) => Type | undefined> = {
  Partial: (type) => withOptional(type, true),
  Required: (type) => withOptional(type, false),
  Pick: (type, keys) => selectMembers(type, keys, true),
  Omit: (type, keys) => selectMembers(type, keys, false),
  Extract: (type, keys) => selectLiterals(type, keys, true),
  Exclude: (type, keys) => withoutBlanks(type, keys) ?? selectLiterals(type, keys, false),
};
const NEVER_WORKED_OUT = `ReturnType InstanceType Parameters ConstructorParameters ThisType ThisParameterType
  OmitThisParameter Uppercase Lowercase Capitalize Uncapitalize`.split(/\s+/);
const FUNCTIONS = `Function CallableFunction NewableFunction ClassDecorator MethodDecorator PropertyDecorator
  ParameterDecorator`.split(/\s+/);

export const STANDARD_TYPES = new Map<string, StandardType>([
  ['Array', plain(array)],
  ['ReadonlyArray', plain(array, 'readonly')],
  ['Iterable', plain(array, 'Iterable')],
  ['ArrayLike', plain(array, 'ArrayLike')],
  ['Set', plain(set)],
  ['ReadonlySet', plain(set, 'readonly')],
  ['Map', plain(map)],
  ['ReadonlyMap', plain(map, 'readonly')],
  ['Promise', plain(promise)],
  ['PromiseLike', plain(promise, 'PromiseLike')],
  ['Record', plain((key, value) => ({ kind: 'record', key, value }))],
  ['Object', () => UNKNOWN],
  ['String', () => STRING],
  ['Number', () => NUMBER],
  ['Boolean', () => BOOLEAN],
  ...FUNCTIONS.map((name) => [name, () => FUNCTION] as const),
  ['PropertyKey', () => unionOf([STRING, NUMBER])],
  ['Readonly', plain(readonlyOf)],
  ['NoInfer', plain((type) => type)],
  ['NonNullable', plain((type) => through({ ...type, nullable: false }, 'NonNullable'))],
  ['Awaited', plain((type) => (type.kind === 'promise' ? awaitedType(type) : through(type, 'Awaited')))],
  ...Object.entries(OPERATORS).map(
    ([name, workOut]) => [name, operator(name, (first = UNKNOWN, second = UNKNOWN) => workOut(first, second))] as const,
  ),
  ...NEVER_WORKED_OUT.map((name) => [name, operator(name, () => undefined)] as const),
]);

/** After `implements` or `extends`, these count as their argument. */
export const SEEN_THROUGH_IN_HERITAGE = new Set(['Partial', 'Required', 'Readonly']);

function through(type: Type, name: Detail['through']): Type {
  return (isOpaque(type) || type.kind === 'variable') && type.detail?.origin?.name !== name
    ? withDetail(type, { through: name })
    : type;
}

function withOptional(type: Type, optional: boolean): Type | undefined {
  if (type.kind === 'record') return withDetail(type, { view: optional ? 'Partial' : undefined });
  return objectOf(shapeOf(type)?.map((member) => variedMember(member, { optional })));
}

function selectMembers(type: Type, keys: Type, keep: boolean): Type | undefined {
  const names = keysIn(keys);
  return objectOf(names && shapeOf(type)?.filter(({ name }) => names.includes(name) === keep));
}

function withoutBlanks(type: Type, keys: Type): Type | undefined {
  if (keys.kind !== 'primitive' || keys.name !== 'void' || !keys.nullable) return undefined;
  const left = blanksOf(type) & ~blanksOf(keys);
  return left === 0 ? { ...type, nullable: false } : withBlanks(type, left);
}

function selectLiterals(type: Type, keys: Type, keep: boolean): Type | undefined {
  const names = keysIn(keys);
  if (names === undefined || type.kind !== 'union' || keysIn(type) === undefined) return undefined;
  return unionOf(type.members.filter((member) => names.includes(keysIn(member)![0]!) === keep));
}

function objectOf(members: readonly Member[] | undefined): Type | undefined {
  return members && { kind: 'object', members };
}
