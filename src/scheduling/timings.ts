import { triggerGaveNoDate } from '../errors/scheduling.js';
import type { Trigger } from '../model/scheduling.js';
import type { NextTime } from './cron.js';

/** The times of one run, in milliseconds by the clock of its timing. */
export interface Run {
  readonly due: number;
  readonly started: number;
  readonly ended: number;
}

/** When a task runs. */
export interface Timing {
  /** It goes by the date, which may be set forward or back, and not by the time that has passed. */
  readonly followsDate: boolean;
  /** Undefined ends the task. */
  next(last: Run | undefined, now: number): number | undefined;
}

export function fixedDelay(delay: number, initialDelay: number): Timing {
  return { followsDate: false, next: (last, now) => (last ? last.ended + delay : now + initialDelay) };
}

/** As in Spring, runs that a slow one has held up follow it at once. */
export function fixedRate(period: number, initialDelay: number): Timing {
  return { followsDate: false, next: (last, now) => (last ? last.due + period : now + initialDelay) };
}

/** Times that pass during a run are left out. */
export function byCron(nextTime: NextTime): Timing {
  return { followsDate: true, next: (last, now) => nextTime(last ? Math.max(last.due, last.ended) : now) };
}

export function byTrigger(trigger: Trigger, name: string): Timing {
  const next = (last: Run | undefined): number | undefined => {
    const date = trigger.nextExecutionTime({
      lastScheduledExecutionTime: () => last && new Date(last.due),
      lastActualExecutionTime: () => last && new Date(last.started),
      lastCompletionTime: () => last && new Date(last.ended),
    });
    if (date == null) return undefined;
    if (!(date instanceof Date) || Number.isNaN(date.getTime())) throw triggerGaveNoDate(name);
    return date.getTime();
  };
  return { followsDate: true, next };
}
