import { checkExpressions, hasExpression } from '../environment/expressions/evaluate.js';
import type { Factory } from '../factory/factory.js';
import { plainText, type Text } from '../model/values.js';
import { HAS_TASKS, scheduledMethodsOf, schedulesOf } from './annotated-tasks.js';
import { definedTasksOf, verifyAnnotationDriven, verifyTask } from './defined-tasks.js';
import { ANNOTATION_DRIVEN } from './definitions.js';
import { refuseParameters, timingOf } from './schedules.js';

/** Ends the check of a schedule whose value only a run can tell. */
class Undecided extends Error {}

/** Reports every fault of the scheduled tasks, and makes no bean. */
export function checkTasks(factory: Factory, report: (error: unknown, bean?: string) => void): void {
  const { internals, catalog, creator } = factory;
  const attempt = (step: () => unknown, bean?: string): void => {
    try {
      step();
    } catch (error) {
      if (!(error instanceof Undecided)) report(error, bean);
    }
  };

  for (const task of definedTasksOf(internals)) {
    if (!task.name.includes('${')) attempt(() => verifyTask(task, internals));
    for (const schedule of task.schedules) attempt(() => timingOf(schedule, withoutRunning));
  }

  const annotationDriven = internals.peekDefinition(ANNOTATION_DRIVEN);
  if (annotationDriven === undefined) return;
  attempt(() => verifyAnnotationDriven(annotationDriven, internals));
  const resolve = (text: Text): string => withoutRunning(creator.placeholders.fill(text) ?? '');
  for (const bean of internals.namesWith(HAS_TASKS)) {
    const { type, exposedType } = catalog.recipe(bean)!;
    const methods = [...new Set([type, exposedType])].flatMap((it) =>
      it.kind === 'named' ? scheduledMethodsOf(it.declaration) : [],
    );
    for (const method of methods) {
      const task = `${bean}.${method.name}()`;
      attempt(() => refuseParameters(method, task), bean);
      attempt(
        () => schedulesOf(method, task).forEach((schedule) => attempt(() => timingOf(schedule, resolve), bean)),
        bean,
      );
    }
  }
}

/** A placeholder that is still there has been reported already. */
function withoutRunning(text: Text): string {
  checkExpressions(text);
  if (hasExpression(text) || plainText(text).includes('${')) throw new Undecided();
  return plainText(text);
}
