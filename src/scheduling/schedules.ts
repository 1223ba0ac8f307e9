// What is written about a task becomes its timings. A start and a check both read it here.

import { locate, type SourceLocation } from '../errors/container-error.js';
import { badDuration, needsOneTrigger, settingOfOtherTrigger, taskHasParameters } from '../errors/scheduling.js';
import type { Member } from '../model/declaration.js';
import { isText, type Text } from '../model/values.js';
import { parseCron } from './cron.js';
import { byCron, fixedDelay, fixedRate, type Timing } from './timings.js';

const TRIGGERS = ['fixedDelay', 'fixedRate', 'cron'] as const;

type Setting = (typeof TRIGGERS)[number] | 'initialDelay' | 'zone';

/** One `@Scheduled`, or one trigger of a `<task:scheduled>`. */
export interface Schedule {
  /** 'reports.send()' */
  readonly task: string;
  readonly settings: Readonly<Partial<Record<Setting, unknown>>>;
  readonly location: SourceLocation | undefined;
}

/** Fills and evaluates a text. */
export type Resolve = (text: Text) => unknown;

export function timingOf(schedule: Schedule, resolve: Resolve): Timing {
  const { task, settings, location } = schedule;
  const isGiven = (setting: Setting): boolean => (settings[setting] ?? '') !== '';
  const read = (setting: Setting): string => {
    const written = settings[setting];
    try {
      return String((isText(written) ? resolve(written) : written) ?? '').trim();
    } catch (error) {
      throw locate(error, location);
    }
  };
  const duration = (setting: Setting, least: number): number => {
    const text = read(setting);
    if (!/^[+-]?\d+$/.test(text) || Number(text) < least) throw badDuration(task, setting, text, location);
    return Math.max(Number(text), 0);
  };

  const triggers = TRIGGERS.filter(isGiven);
  if (triggers.length !== 1) throw needsOneTrigger(task, triggers, location);
  const trigger = triggers[0]!;
  if (trigger === 'cron') {
    if (isGiven('initialDelay'))
      throw settingOfOtherTrigger(task, 'an initial delay', 'a fixed delay or rate', location);
    return byCron(parseCron(read('cron'), read('zone') || undefined, location));
  }
  if (isGiven('zone')) throw settingOfOtherTrigger(task, 'a zone', 'cron', location);
  // As in Spring, an initial delay below 0 is none.
  const initialDelay = isGiven('initialDelay') ? duration('initialDelay', -Infinity) : 0;
  return (trigger === 'fixedDelay' ? fixedDelay : fixedRate)(duration(trigger, 1), initialDelay);
}

export function refuseParameters({ signatures, location }: Member, task: string, at = location): void {
  const needsArguments = signatures.every(({ parameters }) =>
    parameters.some(({ optional, rest }) => !optional && !rest),
  );
  if (signatures.length > 0 && needsArguments) throw taskHasParameters(task, at);
}
