import { invalidChoice } from '../../../errors/bean-files.js';
import { badDuration } from '../../../errors/scheduling.js';
import type { BeanDefinition } from '../../../model/definition.js';
import { BeanNameAware } from '../../../model/extensions.js';
import { ownDeclaration } from '../../../model/own-types.js';
import type { Trigger, TriggerContext } from '../../../model/scheduling.js';
import { parseCron } from '../../../scheduling/cron.js';
import { useScheduling } from '../../../scheduling/definitions.js';
import { TaskPool } from '../../../scheduling/task-pool.js';
import { byCron, fixedDelay, fixedRate, type Timing } from '../../../scheduling/timings.js';
import type { Section } from '../section.js';
import { madeBy } from './define.js';

const MILLISECONDS_IN = new Map(
  Object.entries({ MILLISECONDS: 1, SECONDS: 1000, MINUTES: 60_000, HOURS: 3_600_000, DAYS: 86_400_000 }),
);

export function poolDefinition(isScheduler: boolean, section: Section): Partial<BeanDefinition> {
  useScheduling(section.draft);
  return {
    ...madeBy(({ internals }) => new TaskPool(internals), section, [BeanNameAware]),
    declaredType: ownDeclaration(isScheduler ? 'TaskScheduler' : 'TaskExecutor').type,
    initMethod: 'afterPropertiesSet',
    destroyMethod: 'destroy',
  };
}

export function cronTriggerDefinition(): Partial<BeanDefinition> {
  const factory = (expression: unknown, zone?: unknown): Trigger => {
    const timing = byCron(parseCron(String(expression ?? ''), zone == null ? undefined : String(zone), undefined));
    return { nextExecutionTime: (context) => nextDate(timing, context) };
  };
  return { factory, declaredType: ownDeclaration('Trigger').type };
}

export function periodicTriggerDefinition(): Partial<BeanDefinition> {
  const factory = (period: unknown, unit: unknown = 'MILLISECONDS'): Trigger =>
    new PeriodicTrigger(period, String(unit));
  return { factory, declaredType: ownDeclaration('Trigger').type };
}

class PeriodicTrigger implements Trigger {
  initialDelay = 0;
  fixedRate = false;
  readonly #period: number;
  readonly #unit: number;

  constructor(period: unknown, unit: string) {
    if (!MILLISECONDS_IN.has(unit)) throw invalidChoice('timeUnit', unit, [...MILLISECONDS_IN.keys()], undefined);
    if (!(Number(period) > 0)) throw badDuration('of a PeriodicTrigger', 'period', String(period), undefined);
    this.#unit = MILLISECONDS_IN.get(unit)!;
    this.#period = Number(period) * this.#unit;
  }

  nextExecutionTime(context: TriggerContext): Date | undefined {
    return nextDate((this.fixedRate ? fixedRate : fixedDelay)(this.#period, this.initialDelay * this.#unit), context);
  }
}

function nextDate(timing: Timing, context: TriggerContext): Date | undefined {
  const due = context.lastScheduledExecutionTime()?.getTime();
  const started = Number(context.lastActualExecutionTime());
  const last = due === undefined ? undefined : { due, started, ended: Number(context.lastCompletionTime()) };
  const next = timing.next(last, Date.now());
  return next === undefined ? undefined : new Date(next);
}
