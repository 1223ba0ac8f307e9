// Which parameter of an advice method takes the join point, which the result or error, and which the pointcut binds.

import {
  cannotProceed,
  invalidArgumentName,
  unboundParameter,
  unknownOutcomeParameter,
  wrongArgumentNames,
} from '../errors/aspects.js';
import type { SourceLocation } from '../errors/container-error.js';
import type { Parameter } from '../model/declaration.js';
import { isSubtype } from '../model/hierarchy.js';
import { isInferred, isUnspecified } from '../model/likeness.js';
import { ownDeclaration } from '../model/own-types.js';
import { UNKNOWN } from '../model/types.js';
import type { Advice, AdviceKind } from './advice.js';
import { typeOfParameter } from './pointcut/arguments.js';
import type { CompiledPointcut } from './pointcut/compiler.js';
import type { Formal, Formals } from './pointcut/formals.js';
import { primitiveOf } from './pointcut/value-tests.js';

const IDENTIFIER = /^[\p{ID_Start}_$][\p{ID_Continue}$]*$/u;
const JOIN_POINT = /^roastery#(Proceeding)?JoinPoint$/;

type Known = Pick<Parameter, 'name' | 'type' | 'optional' | 'rest'>;

export interface AdviceMethod {
  readonly kind: AdviceKind;
  readonly method: string;
  /** Undefined if the source does not tell. */
  readonly parameters: readonly Parameter[] | undefined;
  /** The names by which the pointcut knows the parameters, with commas between them. */
  readonly argNames?: string | undefined;
  /** The name of the parameter that takes the result or error. */
  readonly outcome?: string | undefined;
  readonly location: SourceLocation | undefined;
}

type Wiring = Pick<Advice, 'pointcut' | 'takesPoint' | 'outcomeAt' | 'outcomeType' | 'warning'>;

/** Compiles the pointcut of some advice against the parameters of its method. */
export function bindParameters(advice: AdviceMethod, compile: (formals: Formals) => CompiledPointcut): Wiring {
  const { kind, method, outcome, location } = advice;
  const names = advice.argNames
    ?.split(',')
    .map((name) => name.trim())
    .filter(Boolean);
  const invalid = names?.find((name) => !IDENTIFIER.test(name));
  if (invalid !== undefined) throw invalidArgumentName(invalid, location);
  const renamed = names && withNames(advice.parameters, names);
  const parameters: readonly Known[] | undefined = renamed ?? advice.parameters;

  const { matcher, bound } = compile(formalsOf(parameters ?? [], outcome));
  const binds = bound.length > 0;
  if (binds && names !== undefined && renamed === undefined)
    throw wrongArgumentNames(method, names.length, parameters!.length, location);

  const free = [...(parameters ?? []).keys()].filter((at) => !bound.includes(parameters![at]!.name));
  const hasOutcome = kind === 'afterReturning' || kind === 'afterThrowing';
  const outcomeAt = hasOutcome ? outcomePosition(advice, parameters, binds ? free : undefined) : undefined;
  const takesPoint = outcomeAt !== 0 && (!binds || (free[0] === 0 && mayTakePoint(parameters![0]!)));
  const idle = free.find((at) => at !== outcomeAt && !(at === 0 && takesPoint) && !parameters![at]!.optional);
  if (binds && idle !== undefined) throw unboundParameter(method, parameters![idle]!.name, location);
  const outcomeType = outcomeAt === undefined ? undefined : parameters?.[outcomeAt]?.type;
  const isMisled = (parameter: Known, at: number): boolean =>
    at !== outcomeAt && (at === 0 ? cannotTakePoint(parameter) : needsValue(parameter));
  const misled = binds ? undefined : parameters?.find(isMisled);
  const expectsProceed = kind !== 'around' && takesPoint && isProceeding(parameters?.[0]);
  const warning = misled
    ? unboundParameter(method, misled.name, location)
    : expectsProceed
      ? cannotProceed(method, location)
      : undefined;
  return { pointcut: matcher, takesPoint, outcomeAt, outcomeType, warning };
}

/** The name of a leading join point may be left out. Undefined if there are too many or too few. */
function withNames(parameters: readonly Known[] | undefined, names: readonly string[]): Known[] | undefined {
  if (parameters === undefined) return names.map((name) => ({ name, type: UNKNOWN, optional: false, rest: false }));
  const skipsPoint = names.length === parameters.length - 1 && mayTakePoint(parameters[0]!);
  const all = skipsPoint ? ['', ...names] : names;
  if (all.length !== parameters.length) return undefined;
  return parameters.map(({ type, optional, rest }, at) => ({ name: all[at]!, type, optional, rest }));
}

function formalsOf(parameters: readonly Known[], outcome: string | undefined): Formals {
  const formals = new Map<string, Formal>();
  for (const [position, parameter] of parameters.entries()) {
    const { name, rest } = parameter;
    if (name !== '' && name !== outcome && !rest && !isJoinPoint(parameter))
      formals.set(name, { name, position, types: [typeOfParameter(parameter)] });
  }
  return formals;
}

/** `free` are the positions that the pointcut leaves, if it binds any. */
function outcomePosition(
  { method, outcome, location, parameters: declared }: AdviceMethod,
  parameters: readonly Known[] | undefined,
  free: readonly number[] | undefined,
): number | undefined {
  if (parameters === undefined) return 1;
  if (outcome === undefined) {
    if (free === undefined) return 1;
    const { 0: first } = parameters;
    const isPointFirst = free[0] === 0 && (free.length > 1 || isJoinPoint(first!) || isInferred(first!.type));
    return free[isPointFirst ? 1 : 0];
  }
  const positionIn = (list: readonly Known[]): number => list.findIndex(({ name }) => name === outcome);
  const at = positionIn(parameters) < 0 ? positionIn(declared ?? []) : positionIn(parameters);
  if (at < 0 || (free === undefined ? at > 1 : !free.includes(at)))
    throw unknownOutcomeParameter(method, outcome, location);
  return at;
}

function needsValue({ type, optional, rest }: Known): boolean {
  return !optional && !rest && !type.nullable && !isUnspecified(type);
}

function isJoinPoint({ type }: Known): boolean {
  return type.kind === 'named' && JOIN_POINT.test(type.declaration.id);
}

function isProceeding(parameter: Known | undefined): boolean {
  return parameter?.type.kind === 'named' && parameter.type.declaration.id === 'roastery#ProceedingJoinPoint';
}

/** A rest parameter takes it as its first item. */
function cannotTakePoint({ type, rest }: Known): boolean {
  if (type.kind !== 'named') return !rest && (primitiveOf(type) !== undefined || type.kind === 'array');
  const { declaration } = type;
  if (declaration.kind === 'class') return !isSubtype(declaration, ownDeclaration('JoinPoint'));
  return primitiveOf(type) !== undefined;
}

/** A join point may also be declared by a type of the user's, or by none. */
function mayTakePoint(parameter: Known): boolean {
  const { type } = parameter;
  if (type.kind === 'named') return isJoinPoint(parameter) || !['class', 'enum'].includes(type.declaration.kind);
  return ['unknown', 'object', 'intersection', 'unresolved', 'variable'].includes(type.kind);
}
