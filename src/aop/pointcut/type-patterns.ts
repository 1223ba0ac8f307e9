import { simpleTypeNamed } from '../../environment/conversion.js';
import { unknownPointcutType } from '../../errors/aspects.js';
import type { SourceLocation } from '../../errors/container-error.js';
import { NONE } from '../../model/basics.js';
import type { Annotation, Declaration } from '../../model/declaration.js';
import { ancestorsOf } from '../../model/hierarchy.js';
import { isUnspecified, Likeness, likenessOf, partsOf } from '../../model/likeness.js';
import type { TypeIndex } from '../../model/sources.js';
import { type Type, UNKNOWN, VOID } from '../../model/types.js';
import { GAP, type Logic, type NamePattern, type TypePattern } from './syntax.js';
import { matchesSequence, type Test, wildcardTest } from './wildcards.js';

/** Where a pointcut is written, which decides what its names mean. */
export interface NameScope {
  readonly types: TypeIndex;
  readonly location: SourceLocation | undefined;
  /** Each name that is met is added. */
  readonly names: NameUse[];
}

export interface NameUse {
  readonly name: string;
  /** Undefined if it stands for whatever has that name. */
  readonly id: string | undefined;
  readonly location: SourceLocation | undefined;
}

type Named = Pick<Declaration, 'id' | 'name' | 'dottedName'>;

const SPRING_PACKAGE = /^(org\.springframework|javax\.annotation)\./;
const STRUCTURAL_TYPES = new Map<string, Type>([
  ['void', VOID],
  ['Promise', { kind: 'promise', value: UNKNOWN }],
  ['Function', { kind: 'function' }],
]);

/** Tests the declared type of a parameter or result, or a class as a type. */
export function typeTest(pattern: TypePattern, scope: NameScope): Test<Type> {
  return logicTest(pattern, (leaf): Test<Type> => {
    if (leaf.kind === 'name') return arrayTest(elementTest(leaf, scope), leaf.dimensions);
    const isAnnotated = annotationTest(leaf.annotation, scope);
    return (type) => type.kind === 'named' && isAnnotated(type.declaration.annotations);
  });
}

/** Tests whether the pattern names one of some decorators. */
export function annotationTest(pattern: TypePattern, scope: NameScope): Test<readonly Annotation[]> {
  const isWanted = logicTest(pattern, (leaf): Test<Annotation> => {
    if (leaf.kind === 'annotated') {
      const isAnnotated = annotationTest(leaf.annotation, scope);
      return ({ declaration }) => isAnnotated(declaration?.annotations ?? NONE);
    }
    const hasName = nameTest(leaf.name, scope);
    return ({ declaration, name }) => hasName(declaration ?? { id: name, name, dottedName: name });
  });
  return (annotations) => annotations.some(isWanted);
}

/** The declaration that a name without wildcards stands for. One without dots is looked for in the pointcut's file. */
export function findNamed(name: string, { types, location }: NameScope): Declaration | undefined {
  const file = location?.file;
  if (isQualified(name)) return types.find(name, file);
  return file === undefined ? undefined : types.find(`${file}#${name}`);
}

export function builtInTypeNamed(name: string): Type | undefined {
  return STRUCTURAL_TYPES.get(name) ?? simpleTypeNamed(name);
}

export function hasWildcard(pattern: string): boolean {
  return pattern.includes('*') || (pattern.includes(GAP) && !pattern.includes('#'));
}

function logicTest<Leaf, T>(logic: Logic<Leaf>, leafTest: (leaf: Leaf) => Test<T>): Test<T> {
  if (logic.kind === 'leaf') return leafTest(logic.leaf);
  if (logic.kind === 'not') {
    const test = logicTest(logic.part, leafTest);
    return (value) => !test(value);
  }
  const tests = logic.parts.map((part) => logicTest(part, leafTest));
  if (logic.kind === 'and') return (value) => tests.every((test) => test(value));
  return (value) => tests.some((test) => test(value));
}

function arrayTest(isElement: Test<Type>, dimensions: number): Test<Type> {
  if (dimensions === 0) return isElement;
  return (type) => {
    let element = type;
    for (let depth = 0; depth < dimensions; depth++) {
      if (element.kind !== 'array') return false;
      element = element.element;
    }
    return isElement(element);
  };
}

function elementTest({ name, subtypes, args }: NamePattern, scope: NameScope): Test<Type> {
  if (name === '*') return () => true;
  const argumentTests = args.map((argument) => typeTest(argument, scope));
  const hasArguments: Test<Type> = (type) => args.length === 0 || matchesSequence(argumentTests, partsOf(type));

  const simple = builtInTypeNamed(name);
  if (simple?.kind === 'unknown') return subtypes ? () => true : isUnspecified;
  if (simple !== undefined)
    return (type) => !isUnspecified(type) && likenessOf(type, simple) !== Likeness.none && hasArguments(type);

  const hasName = nameTest(name, scope);
  const isExact: Test<Type> = (type) => type.kind === 'named' && hasName(type.declaration) && hasArguments(type);
  if (!subtypes) return isExact;
  return (type) => isExact(type) || (type.kind === 'named' && ancestorsOf(type.declaration).some(isExact));
}

function nameTest(pattern: string, scope: NameScope): Test<Named> {
  if (hasWildcard(pattern)) return wildcardNameTest(pattern);
  // By id, because a parent context's pointcuts also meet the declarations of its children.
  const wantedId = findNamed(pattern, scope)?.id;
  // The application may have a package of that name too, and its own class comes first.
  if (wantedId === undefined && SPRING_PACKAGE.test(pattern)) {
    const ownId = `roastery#${pattern.slice(pattern.lastIndexOf('.') + 1)}`;
    return ({ id }) => id === ownId;
  }
  scope.names.push({ name: pattern, id: wantedId, location: scope.location });
  if (wantedId !== undefined) return ({ id }) => id === wantedId;
  if (isQualified(pattern)) throw unknownPointcutType(pattern);
  return ({ name }) => name === pattern;
}

function wildcardNameTest(pattern: string): Test<Named> {
  const segments = pattern.split('.');
  const hasSimpleName = wildcardTest(segments.at(-1)!);
  if (segments.length === 1 || pattern === `*..${segments.at(-1)}`) return ({ name }) => hasSimpleName(name);

  const tests = segments.map((segment) => (segment === '' ? GAP : wildcardTest(segment)));
  // Most names lack the longest fixed part, and need not be split.
  const fixed = pattern.split(/\*|\.\./).reduce((longest, part) => (part.length > longest.length ? part : longest));
  return (named) =>
    hasSimpleName(named.name) &&
    named.dottedName.includes(fixed) &&
    matchesSequence(tests, named.dottedName.split('.'));
}

function isQualified(name: string): boolean {
  return name.includes('.') || name.includes('#');
}
