import { NONE } from '../../model/basics.js';
import type { Register } from '../machine/builder.js';
import { NAME, type Step } from '../machine/program.js';
import { missingMethod } from './disposal.js';
import { applyHook } from './hooks.js';
import type { Made } from './population.js';
import type { Subject } from './subject.js';
import type { Assembler } from './workshop.js';

const IF_PRESENT = { ifMissing: () => undefined };

/** The callbacks of a populated bean. The result is what the processors make of it. */
export function initialize(assembler: Assembler, made: Made): Register {
  const { life, processors } = made;
  for (const [method, value] of life.aware ?? NONE) {
    const step = assembler.invoke(made.bean, method, [
      value === 'name' ? NAME : assembler.call((workshop) => workshop.builtIn(value)).out,
    ]);
    step.activity = `The method ${method}()`;
    step.extras = IF_PRESENT;
  }
  const split = processors.findIndex(({ followsAnnotations }) => followsAnnotations);
  let bean = applyHook(
    assembler,
    split < 0 ? processors : processors.slice(0, split),
    'postProcessBeforeInitialization',
    made.bean,
  );
  for (const method of life.postConstruct ?? NONE) callInit(assembler, bean, method);
  if (split >= 0) bean = applyHook(assembler, processors.slice(split), 'postProcessBeforeInitialization', bean);
  for (const { method, isRequired } of life.init ?? NONE) {
    const ifMissing = (subject: Subject): never => {
      throw missingMethod(made, subject, 'init method', method);
    };
    callInit(assembler, bean, method).extras = isRequired ? { ifMissing } : IF_PRESENT;
  }
  return applyHook(assembler, processors, 'postProcessAfterInitialization', bean);
}

function callInit(assembler: Assembler, bean: Register, method: string): Step {
  const step = assembler.invoke(bean, method);
  step.returns = 'promise';
  step.activity = `The init method ${method}()`;
  return step;
}
