import type { Declaration } from '../../model/declaration.js';
import { annotationsOf } from '../../model/hierarchy.js';
import type { InheritedMember } from '../../model/substitution.js';
import type { NamedType } from '../../model/types.js';
import { joinMatches, type Match, type Matcher } from './matcher.js';
import type { Subject } from './subject.js';
import type { TypeDesignator, TypePattern } from './syntax.js';
import { annotationTest, type NameScope, typeTest } from './type-patterns.js';
import { type Test, wildcardTest } from './wildcards.js';

export const NOTHING: Matcher = wholeBean(() => false);

export function beanMatcher(pattern: string): Matcher {
  const hasName = wildcardTest(pattern);
  return { ...wholeBean((subject) => subject.beanNames.some(hasName)), namesBeans: true };
}

export function typeMatcher(designator: TypeDesignator, pattern: TypePattern, scope: NameScope): Matcher {
  if (!designator.startsWith('@')) {
    const isType = typeTest(pattern, scope);
    if (designator === 'this') return wholeBean((subject) => subject.exposedTypes.some(isType));
    if (designator === 'target') return wholeBean((subject) => subject.ancestors.some(isType));
    if (mentionsDecorator(pattern)) return byOwner(isType);
    // Spring first asks about the bean's own class, so `within(Base)` passes over a subclass's inherited methods too.
    const byBody = byOwner(isType);
    return {
      ...byBody,
      matchesBean: (subject) => (subject.isWoven ? byBody.matchesBean(subject) : isType(subject.declaration.type)),
    };
  }
  const isAmong = annotationTest(pattern, scope);
  if (designator === '@within') return byOwner((type) => isAmong(annotationsOf(type.declaration)));
  if (designator === '@target') return wholeBean((subject) => isAmong(annotationsOf(subject.declaration)));

  const hasAnnotatedMember = ({ annotatedMembers }: Declaration): boolean =>
    annotatedMembers.some((member) => isAmong(member.annotations));
  return {
    matchesBean: (subject) =>
      subject.ancestors.some((type) => hasAnnotatedMember(type.declaration)) ? undefined : false,
    matchesMethod: (method) => isAmong(annotationsOf(method)),
  };
}

export function negation(matcher: Matcher): Matcher {
  return {
    matchesBean(subject) {
      const answer = matcher.matchesBean(subject);
      return answer === undefined ? undefined : !answer;
    },
    matchesMethod(method, subject) {
      const match = matcher.matchesMethod(method, subject);
      return typeof match === 'function' ? (call, bound) => !match(call, bound) : !match;
    },
    ...needsOf([matcher]),
  };
}

export function junction(kind: 'and' | 'or', matchers: readonly Matcher[]): Matcher {
  const decisive = kind === 'or';
  return {
    matchesBean(subject) {
      let result: boolean | undefined = !decisive;
      for (const matcher of matchers) {
        const answer = matcher.matchesBean(subject);
        if (answer === decisive) return decisive;
        if (answer === undefined) result = undefined;
      }
      return result;
    },
    matchesMethod: (method, subject) =>
      joinMatches(kind, matchers, (matcher) => matcher.matchesMethod(method, subject)),
    ...needsOf(matchers),
  };
}

/** A named pointcut is asked once, however many others name it; else each layer of them could double the work. */
export function remembering(matcher: Matcher): Matcher {
  const beans = new WeakMap<Subject, boolean | undefined>();
  const methods = new WeakMap<InheritedMember, Match>();
  return {
    matchesBean(subject) {
      if (!beans.has(subject)) beans.set(subject, matcher.matchesBean(subject));
      return beans.get(subject);
    },
    matchesMethod(method, subject) {
      if (!methods.has(method)) methods.set(method, matcher.matchesMethod(method, subject));
      return methods.get(method)!;
    },
    ...needsOf([matcher]),
  };
}

function needsOf(parts: readonly Matcher[]): Pick<Matcher, 'testsCalls' | 'bindsStandIn' | 'namesBeans'> {
  return {
    testsCalls: parts.some((part) => part.testsCalls),
    bindsStandIn: parts.some((part) => part.bindsStandIn),
    namesBeans: parts.some((part) => part.namesBeans),
  };
}

function wholeBean(test: Test<Subject>): Matcher {
  return { matchesBean: test, matchesMethod: (_method, subject) => test(subject) };
}

/** Selects by the class that holds the method's body. */
function byOwner(isOwner: Test<NamedType>): Matcher {
  return {
    matchesBean({ lineage }) {
      if (!lineage.some(isOwner)) return false;
      return lineage.every(isOwner) ? true : undefined;
    },
    matchesMethod: (method) => isOwner(method.owner.type),
  };
}

function mentionsDecorator(pattern: TypePattern): boolean {
  if (pattern.kind === 'leaf') return pattern.leaf.kind === 'annotated';
  return pattern.kind === 'not' ? mentionsDecorator(pattern.part) : pattern.parts.some(mentionsDecorator);
}
