import { adviceNotAMethod } from '../errors/aspects.js';
import { type Annotation, type Declaration, findAnnotation, type Member } from '../model/declaration.js';
import { lineageOf } from '../model/hierarchy.js';
import type { TypeIndex } from '../model/sources.js';
import { type Advice, ADVICE_KINDS, type AdviceKind } from './advice.js';
import { namedPointcutsOf, PointcutCompiler } from './pointcut/compiler.js';

const KIND_OF_DECORATOR = new Map(ADVICE_KINDS.map((kind) => [kind[0]!.toUpperCase() + kind.slice(1), kind]));

// The contexts of one blueprint share their declarations, and so parse each pointcut once.
const adviceLists = new WeakMap<Declaration, readonly Advice[]>();

/** Unlike a stereotype, `@Aspect` is inherited. */
export function isAspectClass(declaration: Declaration): boolean {
  if (declaration.superclass === undefined) return hasAspectDecorator(declaration);
  return lineageOf(declaration.type).some((type) => hasAspectDecorator(type.declaration));
}

/** The advice that the decorators of an `@Aspect` class declare: by kind, and then by name, as Spring orders it. */
export function annotatedAdviceOf(aspect: Declaration, types: TypeIndex): readonly Advice[] {
  const known = adviceLists.get(aspect);
  if (known !== undefined) return known;

  const compiler = new PointcutCompiler(types);
  for (const pointcut of namedPointcutsOf(aspect).values()) compiler.compileAnnotation(pointcut, aspect);
  const advice = adviceMethodsOf(aspect)
    .flatMap((member) =>
      member.annotations.filter(isAdvice).map((annotation) => readAdvice(member, annotation, aspect, compiler)),
    )
    .sort((a, b) => rankOf(a.kind) - rankOf(b.kind) || (a.method < b.method ? -1 : 1));
  adviceLists.set(aspect, advice);
  return advice;
}

/** A method that overrides advice without decorators of its own stays that advice. */
function adviceMethodsOf(aspect: Declaration): Member[] {
  const methods = new Map<string, Member>();
  for (const { declaration } of lineageOf(aspect.type)) {
    for (const member of declaration.annotatedMembers) {
      if (!methods.has(member.name) && member.annotations.some(isAdvice)) methods.set(member.name, member);
    }
  }
  return [...methods.values()];
}

function readAdvice(member: Member, annotation: Annotation, aspect: Declaration, compiler: PointcutCompiler): Advice {
  const { name, location } = annotation;
  if (member.kind !== 'method' || member.name.startsWith('#')) throw adviceNotAMethod(name, member.name, location);
  return {
    kind: KIND_OF_DECORATOR.get(name)!,
    pointcut: compiler.compileAnnotation(annotation, aspect),
    method: member.name,
    static: member.static,
    outcomeType: member.signatures[0]?.parameters[1]?.type,
    location,
  };
}

function hasAspectDecorator(declaration: Declaration): boolean {
  return findAnnotation(declaration.annotations, 'Aspect') !== undefined;
}

function isAdvice(annotation: Annotation): boolean {
  return KIND_OF_DECORATOR.has(annotation.name);
}

function rankOf(kind: AdviceKind): number {
  return ADVICE_KINDS.indexOf(kind);
}
