import { adviceNotAMethod } from '../errors/aspects.js';
import type { Annotation, Declaration, Member } from '../model/declaration.js';
import { lineageOf } from '../model/hierarchy.js';
import type { TypeIndex } from '../model/sources.js';
import { bindParameters } from './advice-parameters.js';
import { type Advice, ADVICE_KINDS } from './advice.js';
import { type OnFault, readEach } from './faults.js';
import { namedPointcutsOf, PointcutCompiler } from './pointcut/compiler.js';
import { isAdvice, KIND_OF_DECORATOR } from './presence.js';

// The contexts of one blueprint share their declarations, and so parse each pointcut once.
const adviceLists = new WeakMap<Declaration, readonly Advice[]>();

/** The advice that the decorators of an `@Aspect` class declare: by kind, and then by name, as Spring orders it. */
export function annotatedAdviceOf(aspect: Declaration, types: TypeIndex, onFault: OnFault): readonly Advice[] {
  const known = adviceLists.get(aspect);
  if (known !== undefined) return known;

  const compiler = new PointcutCompiler(types);
  readEach(namedPointcutsOf(aspect).values(), onFault, (pointcut) => compiler.compileNamed(pointcut, aspect));
  const adviceOn = (member: Member): Advice[] =>
    readEach(member.annotations.filter(isAdvice), onFault, (annotation) =>
      readAdvice(member, annotation, aspect, compiler),
    );
  const advice = adviceMethodsOf(aspect).flatMap(adviceOn).sort(byKindAndName);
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
  const kind = KIND_OF_DECORATOR.get(name)!;
  const method = { kind, method: member.name, parameters: member.signatures[0]?.parameters, location };
  return {
    kind,
    ...bindParameters(method, (formals) => compiler.compileAnnotation(annotation, aspect, formals)),
    names: compiler.names,
    method: member.name,
    static: member.static,
    location,
  };
}

function byKindAndName(a: Advice, b: Advice): number {
  return ADVICE_KINDS.indexOf(a.kind) - ADVICE_KINDS.indexOf(b.kind) || (a.method < b.method ? -1 : 1);
}
