import { noSuchMethod } from '../../errors/creation.js';
import { NONE } from '../../model/basics.js';
import type { Logger } from '../../model/sources.js';
import { runTask, type Task } from '../../model/task.js';
import { describeType } from '../../model/type-text.js';
import {
  type DestroyMethod,
  DISPOSE_SYMBOLS,
  disposeSymbolOf,
  inferDestroyMethod,
  INFERENCE_KEYS,
} from '../resolution/destroy-method.js';
import type { Dispose } from '../instances/singleton-store.js';
import { memberNames } from '../registry/members.js';
import { keyOn } from './computed-keys.js';
import { identityOf, type Made } from './population.js';
import { withHook } from './processors.js';
import { registerScopedDisposal } from './scopes.js';
import type { Subject } from './subject.js';
import { type Assembler, hasMethod, type Methods, type Workshop } from './workshop.js';

const IF_DISPOSABLE = { ifHas: DISPOSE_SYMBOLS };
const IF_CLOSABLE = { ifHas: INFERENCE_KEYS };

/** The step that sees to a bean's destruction. Most beans have none, unless the object itself turns out to offer one. */
export function arrangeDisposal(assembler: Assembler, made: Made, isObject: boolean): void {
  const { destroy, roles } = made.life;
  const isLikely =
    (destroy?.preDestroy ?? destroy?.named) !== undefined ||
    roles?.includes('DisposableBean') ||
    roles?.includes('ApplicationListener') ||
    withHook(made.processors, 'postProcessBeforeDestruction').length > 0;
  const register = (workshop: Workshop, subject: Subject, bean: unknown): void => {
    const dispose = disposalOf(workshop, subject, made, bean);
    if (dispose === undefined) return;
    if (subject.isSingleton) workshop.singletons.addDisposal(subject.name, dispose);
    else registerScopedDisposal(workshop, subject, dispose);
  };
  const step = assembler.call(register, made.bean);
  if (!isLikely && isObject) step.extras = destroy?.otherwise === 'inferred' ? IF_CLOSABLE : IF_DISPOSABLE;
}

export function missingMethod(made: Made, subject: Subject, role: string, method: string): Error {
  const { type } = identityOf(made, subject);
  return noSuchMethod(role, method, describeType(type), memberNames(type));
}

export function disposalOf(workshop: Workshop, subject: Subject, made: Made, bean: unknown): Dispose | undefined {
  const { name } = subject;
  const { destroy, roles } = made.life;
  const isDisposable = roles?.includes('DisposableBean') === true && hasMethod(bean, 'destroy');
  // A context that closed itself from within would wait for ever.
  const last = bean === workshop.builtIn('factory') ? undefined : lastDestroyMethod(made, subject, bean, isDisposable);
  const watchers = withHook(made.processors, 'postProcessBeforeDestruction').map(({ number }) =>
    workshop.processors.at(number),
  );
  const methods = new Set([
    ...(destroy?.preDestroy ?? NONE).flatMap((method) => keyOn(bean, method, workshop) ?? NONE),
    ...(isDisposable ? ['destroy'] : NONE),
    ...(last ? [last] : NONE),
  ]);
  // A listener has its turn too, after which it hears no more.
  if (methods.size + watchers.length === 0 && !(subject.isSingleton && roles?.includes('ApplicationListener')))
    return undefined;

  const argumentsFor = (method: string | symbol): unknown[] =>
    method === last && destroy?.forced?.includes(method as string) ? [true] : [];
  const call = (method: DestroyMethod): unknown =>
    typeof method === 'function' ? method(bean as never) : (bean as Methods)[method]!(...argumentsFor(method));
  const steps = [
    ...watchers.map((processor) => () => processor.postProcessBeforeDestruction!(bean, name)),
    ...[...methods].map((method) => () => call(method)),
  ];
  const { logger } = workshop;
  return () => runTask(runSteps(logger, name, steps));
}

/**
 * The definition's own method. Failing that, and for a bean that is no `DisposableBean`, a dispose symbol plays the part
 * that `AutoCloseable` has in Spring; and then, where the definition allows it, an inferred method.
 */
function lastDestroyMethod(
  made: Made,
  subject: Subject,
  bean: unknown,
  isDisposable: boolean,
): DestroyMethod | undefined {
  const { named, otherwise, unfit } = made.life.destroy ?? {};
  if (named !== undefined && hasMethod(bean, named.method)) return named.method;
  if (named?.isRequired) throw missingMethod(made, subject, 'destroy method', named.method);
  if (isDisposable || otherwise === 'nothing') return undefined;
  if (otherwise !== 'inferred') return disposeSymbolOf(bean);
  return inferDestroyMethod(bean, subject.isSingleton, () => identityOf(made, subject).type, unfit);
}

function* runSteps(logger: Logger, name: string, steps: readonly (() => unknown)[]): Task {
  for (const step of steps) {
    try {
      yield step();
    } catch (error) {
      logger.warn({ bean: name, err: error }, `Destroying the bean '${name}' failed`);
    }
  }
}
