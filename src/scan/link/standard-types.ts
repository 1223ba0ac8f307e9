// The keywords, and the generic types of the standard library that the container understands.

import type { Member } from '../../model/declaration.js';
import { awaitedType, BIGINT, BOOLEAN, NUMBER, STRING, type Type, UNKNOWN, VOID } from '../../model/types.js';
import { variedMember } from './linked-members.js';
import { FUNCTION, keysIn, NOTHING, shapeOf, unionOf } from './type-algebra.js';

export const KEYWORDS = new Map<string, Type>([
  ['string', STRING],
  ['number', NUMBER],
  ['boolean', BOOLEAN],
  ['bigint', BIGINT],
  ['symbol', { kind: 'primitive', name: 'symbol' }],
  ['void', VOID],
  ['undefined', NOTHING],
  ['never', NOTHING],
  ['unknown', UNKNOWN],
]);

/** Gives undefined if the arguments are not known well enough. */
type StandardType = (first: Type, second: Type) => Type | undefined;

const array: StandardType = (element) => ({ kind: 'array', element });
const set: StandardType = (element) => ({ kind: 'set', element });
const map: StandardType = (key, value) => ({ kind: 'map', key, value });
const promise: StandardType = (value) => ({ kind: 'promise', value });
const itself: StandardType = (type) => type;

export const STANDARD_TYPES = new Map<string, StandardType>([
  ['Array', array],
  ['ReadonlyArray', array],
  ['Iterable', array],
  ['ArrayLike', array],
  ['Set', set],
  ['ReadonlySet', set],
  ['Map', map],
  ['ReadonlyMap', map],
  ['Promise', promise],
  ['PromiseLike', promise],
  ['Record', (key, value) => ({ kind: 'record', key, value })],
  ['Object', () => UNKNOWN],
  ['String', () => STRING],
  ['Number', () => NUMBER],
  ['Boolean', () => BOOLEAN],
  ['Function', () => FUNCTION],
  ...'CallableFunction NewableFunction ClassDecorator MethodDecorator PropertyDecorator ParameterDecorator'
    .split(' ')
    .map((name): [string, StandardType] => [name, () => FUNCTION]),
  ['PropertyKey', () => unionOf([STRING, NUMBER])],
  ['Readonly', itself],
  ['NoInfer', itself],
  ['NonNullable', (type) => ({ ...type, nullable: false })],
  ['Awaited', awaitedType],
  ['Partial', (type) => withOptional(type, true)],
  ['Required', (type) => withOptional(type, false)],
  ['Pick', (type, keys) => selectMembers(type, keys, true)],
  ['Omit', (type, keys) => selectMembers(type, keys, false)],
  ['Extract', (type, keys) => selectLiterals(type, keys, true)],
  ['Exclude', (type, keys) => (keys === NOTHING ? { ...type, nullable: false } : selectLiterals(type, keys, false))],
  ...'ReturnType InstanceType Parameters ConstructorParameters ThisType Uppercase Lowercase Capitalize Uncapitalize'
    .split(' ')
    .map((name): [string, StandardType] => [name, () => undefined]),
]);

/** After `implements` or `extends`, these count as their argument. */
export const SEEN_THROUGH_IN_HERITAGE = new Set(['Partial', 'Required', 'Readonly']);

function withOptional(type: Type, optional: boolean): Type | undefined {
  if (type.kind === 'record') return type;
  return objectOf(shapeOf(type)?.map((member) => variedMember(member, { optional })));
}

function selectMembers(type: Type, keys: Type, keep: boolean): Type | undefined {
  const names = keysIn(keys);
  return objectOf(names && shapeOf(type)?.filter(({ name }) => names.includes(name) === keep));
}

function selectLiterals(type: Type, keys: Type, keep: boolean): Type | undefined {
  const names = keysIn(keys);
  if (names === undefined || type.kind !== 'union' || keysIn(type) === undefined) return undefined;
  return unionOf(type.members.filter((member) => names.includes(keysIn(member)![0]!) === keep));
}

function objectOf(members: readonly Member[] | undefined): Type | undefined {
  return members && { kind: 'object', members };
}
