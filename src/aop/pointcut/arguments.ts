import { severalGaps } from '../../errors/aspects.js';
import type { Parameter, Signature } from '../../model/declaration.js';
import type { Type } from '../../model/types.js';
import { type Binder, decoratedValueBinder, valueBinder } from './binders.js';
import type { BindingScope } from './formals.js';
import { type CallTest, joinMatches, type Match, type Matcher } from './matcher.js';
import { type ArgumentPattern, GAP } from './syntax.js';

/** The places before and after the gap. With no gap, there are none after. */
interface Places {
  readonly first: readonly Binder[];
  readonly last: readonly Binder[] | undefined;
}

/**
 * `args()` and `@args()`. As in Java, they count the declared parameters, of which a rest parameter is one.
 * Only where those are not known do they count the arguments of the call.
 */
export function argumentsMatcher(
  designator: 'args' | '@args',
  patterns: readonly ArgumentPattern[],
  scope: BindingScope,
): Matcher {
  const gap = patterns.indexOf(GAP);
  if (gap !== patterns.lastIndexOf(GAP)) throw severalGaps(designator);
  const binderFor = designator === 'args' ? valueBinder : decoratedValueBinder;
  const binders = patterns.flatMap((pattern) => (pattern === GAP ? [] : binderFor(pattern, scope)));
  const places: Places =
    gap < 0 ? { first: binders, last: undefined } : { first: binders.slice(0, gap), last: binders.slice(gap) };
  return {
    matchesBean: () => undefined,
    matchesMethod({ signatures }) {
      if (signatures.length === 0) return matchUndeclared(places);
      return signatures.length === 1
        ? matchSignature(places, signatures[0]!, true)
        : matchOverloads(places, signatures);
    },
    testsCalls: true,
  };
}

function matchSignature(places: Places, { parameters }: Signature, trustsTypes: boolean): Match {
  const placed = layOut(places, parameters.length);
  if (placed === undefined) return false;
  return joinMatches('and', placed, ([binder, at]) => {
    const answers = binder.tests.map((test) => test.decide(typeOfParameter(parameters[at]!)));
    if (answers.includes(false)) return false;
    const tests = binder.tests.filter((_, index) => !trustsTypes || answers[index] === undefined);
    return (
      (tests.length === 0 && binder.position === undefined) ||
      argumentTest({ ...binder, tests }, at, parameters[at]!.rest)
    );
  });
}

/** Overloads are one function, so only the arguments tell which of them is called. */
function matchOverloads(places: Places, signatures: readonly Signature[]): Match {
  return joinMatches('or', signatures, (signature) => {
    const { parameters } = signature;
    const least = parameters.filter(({ optional, rest }) => !optional && !rest).length;
    const most = parameters.at(-1)?.rest ? Infinity : parameters.length;
    const hasCount: CallTest = ({ args }) => args.length >= least && args.length <= most;
    return joinMatches('and', [hasCount, matchSignature(places, signature, false)], (match) => match);
  });
}

function matchUndeclared(places: Places): CallTest {
  return (call, bound) =>
    layOut(places, call.args.length)?.every(([binder, at]) => argumentTest(binder, at, false)(call, bound)) ?? false;
}

/** Each binder with the position that it stands for. Undefined if there are too many or too few. */
function layOut({ first, last }: Places, count: number): (readonly [Binder, number])[] | undefined {
  if (last === undefined ? count !== first.length : count < first.length + last.length) return undefined;
  return [
    ...first.map((binder, at) => [binder, at] as const),
    ...(last ?? []).map((binder, at) => [binder, count - last!.length + at] as const),
  ];
}

function argumentTest({ tests, position, pick }: Binder, at: number, isRest: boolean): CallTest {
  return ({ args, types }, bound) => {
    const value = isRest ? args.slice(at) : args[at];
    if (!tests.every((test) => test.fits(value, types))) return false;
    if (position !== undefined) bound[position] = pick === undefined ? value : pick(value, types);
    return true;
  };
}

/** An optional parameter may be undefined. */
export function typeOfParameter({ type, optional }: Pick<Parameter, 'type' | 'optional'>): Type {
  return optional && !type.nullable ? { ...type, nullable: true } : type;
}
