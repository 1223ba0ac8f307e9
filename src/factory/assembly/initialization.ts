import { NONE } from '../../model/basics.js';
import type { Register } from '../machine/builder.js';
import { NAME, type Step } from '../machine/program.js';
import type { MethodKey } from '../resolution/class-profile.js';
import { keyOn } from './computed-keys.js';
import { missingMethod } from './disposal.js';
import { applyHook } from './hooks.js';
import type { Made } from './population.js';
import type { Subject } from './subject.js';
import type { Assembler, Methods, Workshop } from './workshop.js';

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
  life.postConstruct?.forEach((method, at, all) => callInit(assembler, bean, method, all.slice(0, at)));
  if (split >= 0) bean = applyHook(assembler, processors.slice(split), 'postProcessBeforeInitialization', bean);
  for (const { method, isRequired } of life.init ?? NONE) {
    const ifMissing = (subject: Subject): never => {
      throw missingMethod(made, subject, 'init method', method);
    };
    callInit(assembler, bean, method).extras = isRequired ? { ifMissing } : IF_PRESENT;
  }
  return applyHook(assembler, processors, 'postProcessAfterInitialization', bean);
}

function callInit(assembler: Assembler, bean: Register, method: MethodKey, earlier: readonly MethodKey[] = NONE): Step {
  // Only their keys tell whether two computed names are one method, which runs once.
  const callComputed = (workshop: Workshop, _: Subject, target: Methods): unknown => {
    const key = keyOn(target, method, workshop);
    const isNew = key !== undefined && !earlier.some((other) => keyOn(target, other, workshop) === key);
    return isNew ? target[key]!() : undefined;
  };
  const step = typeof method === 'string' ? assembler.invoke(bean, method) : assembler.call(callComputed, bean);
  step.returns = 'promise';
  step.activity = `The init method ${typeof method === 'string' ? method : method.name}()`;
  return step;
}
