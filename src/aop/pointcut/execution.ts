import type { Member, Signature } from '../../model/declaration.js';
import { isSubtype, membersOf } from '../../model/hierarchy.js';
import type { InheritedMember } from '../../model/substitution.js';
import { awaitedType, type NamedType, type Type } from '../../model/types.js';
import type { Matcher } from './matcher.js';
import type { Subject } from './subject.js';
import { type ExecutionPattern, GAP, type Modifier } from './syntax.js';
import { annotationTest, type NameScope, typeTest } from './type-patterns.js';
import { matchesSequence, type Test, wildcardTest } from './wildcards.js';

/**
 * As in AspectJ, a method has one signature in the class that holds its body and one in each supertype that it
 * overrides or implements, and it is selected if any of them fits.
 */
export function executionMatcher(pattern: ExecutionPattern, scope: NameScope): Matcher {
  const hasName = wildcardTest(pattern.name);
  const isDeclaringType = pattern.declaringType && typeTest(pattern.declaringType, scope);
  const hasMarks = marksTest(pattern, scope);
  const hasTypes = signatureTest(pattern, scope);
  const needsDecorator = pattern.annotations.some(({ wanted }) => wanted);

  const fitsIn = (type: NamedType, method: InheritedMember): boolean => {
    if (isDeclaringType?.(type) === false) return false;
    const declared = type.declaration === method.owner ? method : methodOf(type, method.name);
    return declared !== undefined && hasTypes(declared);
  };

  return {
    matchesBean(subject) {
      if (isDeclaringType !== undefined && !subject.exposedTypes.some(isDeclaringType)) return false;
      if (needsDecorator && !subject.lineage.some((type) => type.declaration.annotatedMembers.some(hasMarks)))
        return false;
      return subject.introduced.length > 0 || subject.methodNames.some(hasName) ? undefined : false;
    },
    matchesMethod: (method, subject) =>
      hasName(method.name) &&
      hasMarks(method) &&
      typesThatMayDeclare(method, subject).some((type) => fitsIn(type, method)),
  };
}

/** A subclass that merely inherits a method does not declare it, but an interface that the subclass adds does. */
function typesThatMayDeclare(method: InheritedMember, subject: Subject): NamedType[] {
  return subject.exposedTypes.filter(
    ({ declaration }) => declaration.kind !== 'class' || isSubtype(method.owner, declaration),
  );
}

function methodOf(type: NamedType, name: string): Member | undefined {
  return membersOf(type.declaration.type).find((member) => member.name === name && !member.static);
}

function marksTest({ annotations, modifiers }: ExecutionPattern, scope: NameScope): Test<Member> {
  const tests = annotations.map(({ annotation, wanted }) => ({ isAmong: annotationTest(annotation, scope), wanted }));
  return (method) =>
    tests.every(({ isAmong, wanted }) => isAmong(method.annotations) === wanted) &&
    modifiers.every(({ modifier, wanted }) => hasModifier(method, modifier) === wanted);
}

function hasModifier(method: Member, modifier: Modifier): boolean {
  return modifier === 'async' ? method.type.kind === 'promise' : method.visibility === modifier;
}

function signatureTest(pattern: ExecutionPattern, scope: NameScope): Test<Member> {
  const isResult = resultTest(pattern, scope);
  const parameterTests = pattern.parameters.map((parameter) => (parameter === GAP ? GAP : typeTest(parameter, scope)));
  const takesAnything = parameterTests.length > 0 && parameterTests.every((test) => test === GAP);
  const fits: Test<Signature> = ({ returns, parameters }) =>
    isResult(returns) &&
    matchesSequence(
      parameterTests,
      parameters.map(({ type }) => type),
    );
  return ({ signatures, type }) => (signatures.length === 0 ? takesAnything && isResult(type) : signatures.some(fits));
}

/** `Promise<Order>` is selected both by `Promise` and by `Order`, and so neither by `!Promise` nor by `!Order`. */
function resultTest({ returns }: ExecutionPattern, scope: NameScope): Test<Type> {
  const isNegated = returns.kind === 'not';
  const isType = typeTest(isNegated ? returns.part : returns, scope);
  return (type) => (isType(type) || isType(awaitedType(type))) !== isNegated;
}
