// Whether an argument is of a type: told from its parameter's declared type where that decides, and else from the value.

import { hasIntroduced } from '../../model/aspects.js';
import { Declaration } from '../../model/declaration.js';
import { ancestorsOf, isOpen, isSubtype, membersOf, viewAs } from '../../model/hierarchy.js';
import { isUnspecified, partsOf } from '../../model/likeness.js';
import type { TypeIndex } from '../../model/sources.js';
import { type NamedType, type Type, UNKNOWN } from '../../model/types.js';
import { classesOf, fitsOutcome } from '../outcome-filter.js';
import type { TypePattern } from './syntax.js';
import { builtInTypeNamed, findNamed, hasWildcard, type NameScope, typeTest } from './type-patterns.js';

/** Undefined where only the value can tell. */
type Answer = boolean | undefined;

export interface ValueTest {
  decide(declared: Type): Answer;
  fits(value: unknown, types: TypeIndex): boolean;
}

export function testForType(wanted: Type): ValueTest {
  return { decide: (declared) => isAlwaysOf(declared, wanted), fits: (value, types) => isOf(value, wanted, types) };
}

/** Unlike in `execution`, a type stands for its subtypes too. */
export function testForPattern(pattern: TypePattern, scope: NameScope): ValueTest {
  if (pattern.kind === 'not') {
    const test = testForPattern(pattern.part, scope);
    return { decide: (declared) => opposite(test.decide(declared)), fits: (value, types) => !test.fits(value, types) };
  }
  if (pattern.kind !== 'leaf') {
    const tests = pattern.parts.map((part) => testForPattern(part, scope));
    const [combine, among] = pattern.kind === 'and' ? ([all, 'every'] as const) : ([any, 'some'] as const);
    return {
      decide: (declared) => combine(tests.map((test) => test.decide(declared))),
      fits: (value, types) => tests[among]((test) => test.fits(value, types)),
    };
  }
  // This also refuses a name that no module exports, and notes one that may be misspelt.
  const isType = typeTest(pattern, scope);
  const type = typeNamedBy(pattern, scope);
  if (type !== undefined) return testForType(type);
  const isAmong = (declaration: Declaration): boolean => ancestorsOf(declaration).some(isType);
  return {
    decide(declared) {
      if (declared.kind === 'primitive' || declared.kind === 'literal') return isType(declared);
      return (declared.kind === 'named' && !declared.nullable && isAmong(declared.declaration)) || undefined;
    },
    fits: (value, types) => isObject(value) && declarationsOf(value, types).some(isAmong),
  };
}

/** Whether every value of the declared type is of the wanted one, or none is. */
export function isAlwaysOf(declared: Type, wanted: Type): Answer {
  if (isUnspecified(wanted) || wanted.kind === 'unresolved') return true;
  const answer = ofPresent(declared, wanted);
  return declared.nullable && answer !== Boolean(wanted.nullable) ? undefined : answer;
}

/** The classes of an object, nearest first. One whose source is unknown is known by its name. */
export function declarationsOf(value: object, types: TypeIndex): Declaration[] {
  return classesOf(value).map((type) => types.declarationOf(type) ?? new Declaration('class', '', type.name));
}

export function isObject(value: unknown): value is object {
  return typeof value === 'object' && value !== null;
}

/** Undefined unless the pattern stands for exactly one type. */
function typeNamedBy(pattern: TypePattern, scope: NameScope): Type | undefined {
  if (pattern.kind !== 'leaf' || pattern.leaf.kind !== 'name') return undefined;
  const { name, args, dimensions } = pattern.leaf;
  const base =
    name === '*' ? UNKNOWN : hasWildcard(name) ? undefined : (builtInTypeNamed(name) ?? findNamed(name, scope)?.type);
  let type =
    base &&
    withArguments(
      base,
      args.map((argument) => typeNamedBy(argument, scope) ?? UNKNOWN),
    );
  for (let left = dimensions; type !== undefined && left > 0; left--) type = { kind: 'array', element: type };
  return type;
}

function withArguments(type: Type, args: readonly Type[]): Type {
  const [first, second = UNKNOWN] = args;
  if (first === undefined) return type;
  if (type.kind === 'array' || type.kind === 'set') return { ...type, element: first };
  if (type.kind === 'map' || type.kind === 'record') return { ...type, key: first, value: second };
  if (type.kind === 'promise') return { ...type, value: first };
  return type.kind === 'named' ? { ...type, args } : type;
}

function ofPresent(declared: Type, wanted: Type): Answer {
  if (declared.kind === 'variable' && declared.constraint !== undefined) return isAlwaysOf(declared.constraint, wanted);
  if (declared.kind === 'union') {
    const answers = new Set(declared.members.map((member) => isAlwaysOf(member, wanted)));
    return answers.size === 1 ? [...answers][0] : undefined;
  }
  if (wanted.kind === 'union') return any(wanted.members.map((member) => ofPresent(declared, member)));
  if (wanted.kind === 'intersection') return all(wanted.members.map((member) => ofPresent(declared, member)));
  if (declared.kind === 'intersection') return declared.members.some((it) => isAlwaysOf(it, wanted)) || undefined;
  if (isUnspecified(declared) || declared.kind === 'unresolved') return undefined;
  if (declared.kind === 'named' && wanted.kind === 'named') return ofNamed(declared, wanted);

  const [has, wants] = [primitiveOf(declared), primitiveOf(wanted)];
  if (has !== undefined || wants !== undefined) {
    // An enum or an alias may stand for a primitive.
    if ([declared, wanted].some((type) => type.kind === 'named' && !isObjectType(type))) return undefined;
    if (has !== wants || wanted.kind !== 'literal') return has === wants;
    return declared.kind === 'literal' ? declared.value === wanted.value : undefined;
  }
  if (declared.kind !== wanted.kind)
    return [declared, wanted].some(({ kind }) => ['named', 'object', 'record'].includes(kind)) ? undefined : false;
  return wanted.kind === 'object' ? undefined : ofParts(partsOf(declared), partsOf(wanted));
}

function ofNamed(declared: NamedType, wanted: NamedType): Answer {
  const view = viewAs(declared, wanted.declaration);
  if (view !== undefined) return ofParts(view.args, wanted.args) !== false;
  const areClasses = [declared, wanted].every(({ declaration }) => declaration.kind === 'class');
  if (!areClasses || isSubtype(wanted.declaration, declared.declaration)) return undefined;
  // What a class whose source was not read extends is not known.
  return isOpen(declared) && isOpen(wanted) ? undefined : false;
}

function ofParts(declared: readonly Type[], wanted: readonly Type[]): Answer {
  return all(wanted.map((part, at) => isAlwaysOf(declared[at] ?? UNKNOWN, part)));
}

function isOf(value: unknown, type: Type, types: TypeIndex): boolean {
  if (type.nullable && value == null) return true;
  switch (type.kind) {
    case 'union':
      return type.members.some((member) => isOf(value, member, types));
    case 'function':
      return typeof value === 'function';
    case 'promise':
      return value instanceof Promise;
    case 'array':
    case 'set':
      if (!fitsOutcome(value, type, types)) return false;
      return isUnspecified(type.element) || [...(value as unknown[])].every((item) => isOf(item, type.element, types));
    case 'record':
      return isObject(value);
    case 'object':
      return isObject(value) && type.members.every(({ name, optional }) => optional || name in value);
    case 'named':
      return hasIntroduced(value, type.declaration) || (fitsOutcome(value, type, types) && hasMembers(value, type));
    default:
      return fitsOutcome(value, type, types);
  }
}

/** An object literal cannot say what it implements, so it must at least have the members. */
function hasMembers(value: unknown, type: NamedType): boolean {
  const { kind } = type.declaration;
  if (kind === 'class' || kind === 'enum') return true;
  return membersOf(type).every(({ name, optional }) => optional || name in (value as object));
}

export function primitiveOf(type: Type): string | undefined {
  if (type.kind === 'literal') return typeof type.value;
  return type.kind === 'primitive' ? type.name : undefined;
}

function isObjectType({ declaration }: NamedType): boolean {
  return declaration.kind === 'class' || declaration.kind === 'interface';
}

function all(answers: readonly Answer[]): Answer {
  if (answers.includes(false)) return false;
  return answers.includes(undefined) ? undefined : true;
}

function any(answers: readonly Answer[]): Answer {
  return opposite(all(answers.map(opposite)));
}

function opposite(answer: Answer): Answer {
  return answer === undefined ? undefined : !answer;
}
