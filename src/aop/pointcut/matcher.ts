import type { TypeIndex } from '../../model/sources.js';
import type { InheritedMember } from '../../model/substitution.js';
import type { Subject } from './subject.js';

/** One call, as far as a pointcut may ask about it. */
export interface Call {
  readonly target: object;
  readonly args: readonly unknown[];
  /** Those of the bean's context, which may know classes that the aspect's does not. */
  readonly types: TypeIndex;
  standInOf(target: object): object;
}

/** Whether a call is selected. It puts what it binds into `bound`, at the positions of the advice's parameters. */
export type CallTest = (call: Call, bound: unknown[]) => boolean;

/** Whether all the calls of a method are selected, or the test for each. */
export type Match = boolean | CallTest;

/** What a pointcut or a part of one is compiled to. */
export interface Matcher {
  /** Whether the bean fits as a whole, or undefined if only its methods can tell. False rules all of them out. */
  matchesBean(subject: Subject): boolean | undefined;
  matchesMethod(method: InheritedMember, subject: Subject): Match;
  /** `matchesMethod` may answer with a test. */
  readonly testsCalls?: boolean | undefined;
  readonly bindsStandIn?: boolean | undefined;
  /** It goes by the names of beans. */
  readonly namesBeans?: boolean | undefined;
}

export function joinMatches<T>(kind: 'and' | 'or', parts: readonly T[], matchOf: (part: T) => Match): Match {
  const decisive = kind === 'or';
  const tests: CallTest[] = [];
  for (const part of parts) {
    const match = matchOf(part);
    // An earlier alternative binds first, so it is still asked.
    if (match === decisive && !(decisive && tests.length > 0)) return decisive;
    if (match !== !decisive) tests.push(typeof match === 'function' ? match : () => true);
  }
  if (tests.length <= 1) return tests[0] ?? !decisive;
  return (call, bound) => tests.some((test) => test(call, bound) === decisive) === decisive;
}
