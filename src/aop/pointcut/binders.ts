// What a designator does with a value or a decorator that it is given a name, or a type, for.

import { decoratorNotTold, unknownParameterInPointcut } from '../../errors/aspects.js';
import type { Annotation, Declaration } from '../../model/declaration.js';
import { annotationsOf } from '../../model/hierarchy.js';
import { originOf } from '../../model/likeness.js';
import type { InheritedMember } from '../../model/substitution.js';
import type { Type } from '../../model/types.js';
import { type BindingScope, type Formal, formalNamedBy } from './formals.js';
import type { Call, Match, Matcher } from './matcher.js';
import type { Subject } from './subject.js';
import { plainNameOf, type TypeDesignator, type TypePattern } from './syntax.js';
import { annotationTest, builtInTypeNamed, findNamed } from './type-patterns.js';
import { declarationsOf, isObject, testForPattern, testForType, type ValueTest } from './value-tests.js';

const LIKE_A_PARAMETER = /^\p{Ll}[\p{L}\p{N}_$]*$/u;

/** Tests one value, and says where it goes. */
export interface Binder {
  readonly tests: readonly ValueTest[];
  readonly position: number | undefined;
  /** What is bound, if it is not the value itself. */
  readonly pick?: (value: unknown, types: BindingScope['types']) => unknown;
}

/** For a place in `args()`. */
export function valueBinder(pattern: TypePattern, scope: BindingScope): Binder {
  const formal = formalNamedBy(pattern, scope.formals);
  if (formal === undefined) return { tests: [testInPlaceOfName(pattern, scope)], position: undefined };
  return { tests: testsOf(formal), position: formal.position };
}

/** For a place in `@args()`, which goes by the real class of the argument. */
export function decoratedValueBinder(pattern: TypePattern, scope: BindingScope): Binder {
  if (plainNameOf(pattern) === '*') return { tests: [], position: undefined };
  const formal = formalNamedBy(pattern, scope.formals);
  const isAmong = formal === undefined ? annotationTest(pattern, scope) : decoratorTest(formal, scope);
  const pick: Binder['pick'] = (value, types) => {
    const [real] = isObject(value) ? declarationsOf(value, types) : [];
    return real && annotationsOf(real).find((annotation) => isAmong([annotation]));
  };
  const test: ValueTest = {
    decide: ({ kind }) => (kind === 'primitive' || kind === 'literal' ? false : undefined),
    fits: (value, types) => pick(value, types) !== undefined,
  };
  return { tests: [test], position: formal?.position, pick };
}

/** A name in small letters that is no type is taken for a misspelt parameter. */
export function testInPlaceOfName(pattern: TypePattern, scope: BindingScope): ValueTest {
  const name = plainNameOf(pattern) ?? '';
  if (LIKE_A_PARAMETER.test(name) && (builtInTypeNamed(name) ?? findNamed(name, scope)) === undefined)
    throw unknownParameterInPointcut(name, [...scope.formals.keys()]);
  return testForPattern(pattern, scope);
}

/** `this(bean)`, `@annotation(timed)` and the like, whose type is that of the parameter. */
export function bindingMatcher(designator: TypeDesignator, formal: Formal, scope: BindingScope): Matcher {
  if (designator === 'this' || designator === 'target') return objectMatcher(designator, formal);
  const isAmong = decoratorTest(formal, scope);
  const placeOf = (method: InheritedMember, subject: Subject): Declaration | InheritedMember =>
    designator === '@annotation' ? method : designator === '@within' ? method.owner : subject.declaration;
  return {
    matchesBean: () => undefined,
    matchesMethod(method, subject) {
      const found = annotationsOf(placeOf(method, subject)).find((annotation) => isAmong([annotation]));
      return found !== undefined && binding(formal, () => found);
    },
    testsCalls: true,
  };
}

function objectMatcher(designator: 'this' | 'target', formal: Formal): Matcher {
  const tests = testsOf(formal);
  const fits = (subject: Subject): boolean => {
    const types = designator === 'this' ? subject.exposedTypes : subject.ancestors;
    return tests.every((test) => types.some((type) => test.decide(type)));
  };
  return {
    matchesBean: fits,
    matchesMethod: (_method, subject) =>
      fits(subject) && binding(formal, (call) => (designator === 'this' ? call.standInOf(call.target) : call.target)),
    testsCalls: true,
    bindsStandIn: designator === 'this',
  };
}

function binding({ position }: Formal, valueOf: (call: Call) => unknown): Match {
  if (position === undefined) return true;
  return (call, bound) => {
    bound[position] = valueOf(call);
    return true;
  };
}

function testsOf({ types, test }: Formal): ValueTest[] {
  return [...types.map(testForType), ...(test ? [test] : [])];
}

function decoratorTest({ name, types }: Formal, scope: BindingScope): (annotations: readonly Annotation[]) => boolean {
  const id = types.map(decoratorIdIn).find((each) => each !== undefined);
  if (id === undefined) throw decoratorNotTold(name);
  scope.names.push({ name: id.slice(id.lastIndexOf('#') + 1), id, location: scope.location });
  return (annotations) => annotations.some(({ declaration }) => declaration?.id === id);
}

/** The id of `Timed` in `AnnotationOf<typeof Timed>`. */
function decoratorIdIn(type: Type): string | undefined {
  const isOwn = type.kind === 'named' && type.declaration.id === 'roastery#AnnotationOf';
  const origin = isOwn && type.args[0] !== undefined ? originOf(type.args[0]) : undefined;
  return /^typeof (.*)/s.exec(origin?.name ?? '')?.[1];
}
