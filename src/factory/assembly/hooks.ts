// The steps that call post-processors. A processor costs its own calls, and nothing where it has no hook or does not apply.

import { NONE } from '../../model/basics.js';
import type { Declaration } from '../../model/declaration.js';
import type { Register } from '../machine/builder.js';
import { NAME, type Step } from '../machine/program.js';
import { type Hook, type Listed, withHook } from './processors.js';
import type { Subject } from './subject.js';
import type { Assembler, Workshop } from './workshop.js';

export const A_POST_PROCESSOR = 'A post-processor';

/** A bean, as processors are asked about it. */
export interface Applicant {
  /** Only the processors with this hook are of interest. */
  readonly hook?: Hook | undefined;
  readonly isOfDeclaredClass?: boolean | undefined;
  declaration(workshop: Workshop, subject: Subject): Declaration;
}

/** The processors that have a hook, whichever beans they apply to. */
export function processorsWith(assembler: Assembler, hook?: Hook): readonly Listed[] {
  return assembler.form.plan.isInfrastructure
    ? NONE
    : withHook(
        assembler.decide(({ processors }) => processors.listed),
        hook,
      );
}

/** Goes on with the processors that want to see a bean. */
export function withProcessors(
  assembler: Assembler,
  applicant: Applicant,
  goOn: (assembler: Assembler, processors: readonly Listed[]) => void,
): void {
  const able = processorsWith(assembler, applicant.hook);
  if (!able.some(({ hooks }) => hooks.includes('appliesTo'))) return goOn(assembler, able);
  const verdictsIn = (workshop: Workshop, subject: Subject): string => {
    const declaredClass = applicant.isOfDeclaredClass ? subject.declaredClass : undefined;
    const declaration = (): Declaration => applicant.declaration(workshop, subject);
    let verdicts = '';
    for (let at = 0; at < able.length; at++)
      verdicts += workshop.processors.applies(able[at]!, subject.name, declaration, declaredClass) ? '+' : '-';
    return verdicts;
  };
  const goOnWith = (variant: Assembler, verdicts: string): void =>
    goOn(
      variant,
      able.filter((_, at) => verdicts[at] === '+'),
    );
  const { form, isGeneral } = assembler;
  if (!isGeneral && !assembler.decide(({ cache }) => cache.isShared))
    return goOnWith(
      assembler,
      assembler.decide((workshop) => verdictsIn(workshop, form)),
    );
  // Other beans get other answers, and so may this one from the processors of another context of the blueprint.
  const ask = (workshop: Workshop): string => verdictsIn(workshop, form);
  assembler.branch(
    isGeneral || form.isSingleton ? verdictsIn : (workshop) => workshop.once(ask),
    NONE,
    goOnWith,
  ).activity = A_POST_PROCESSOR;
}

export function callHook(assembler: Assembler, { number }: Listed, hook: Hook, ...args: Register[]): Step {
  const step = assembler.invoke(assembler.call(({ processors }) => processors.at(number)).out, hook, [...args, NAME]);
  step.returns = 'promise';
  step.activity = A_POST_PROCESSOR;
  return step;
}

/** What the processors make of a bean. One that returns nothing leaves it as it is. */
export function applyHook(
  assembler: Assembler,
  processors: readonly Listed[],
  hook: Hook,
  original: Register,
): Register {
  let bean = original;
  for (const processor of withHook(processors, hook))
    bean = assembler.compute(orElse, callHook(assembler, processor, hook, bean).out, bean);
  return bean;
}

export function orElse(value: unknown, fallback: unknown): unknown {
  return value ?? fallback;
}
