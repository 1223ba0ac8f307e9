import type * as Croner from 'croner';
import type { SourceLocation } from '../errors/container-error.js';
import { messageOf } from '../errors/format.js';
import { badCron, unknownZone } from '../errors/scheduling.js';
import { requireLibrary } from '../model/libraries.js';

const MONTH_OR_DAY = /JAN|FEB|MAR|APR|MAY|JUN|JUL|AUG|SEP|OCT|NOV|DEC|SUN|MON|TUE|WED|THU|FRI|SAT/gi;
/** The library knows more than Spring does, such as `L` and dates, and would take a mistake for one of those. */
const SPRING_FIELD = /^(?:\?|[\d*,/-]+)$/;
const OFFSET = /^(?:GMT|UTC)?([+-])([01]?\d|2[0-3])(?::?([0-5]\d))?$/;

/** The first time after a given one that an expression selects. */
export type NextTime = (after: number) => number | undefined;

/** Reads Spring's six fields. Unlike in Unix, a day must fit both the day of the month and that of the week. */
export function parseCron(
  expression: string,
  zone: string | undefined,
  location: SourceLocation | undefined,
): NextTime {
  const fields = expression.match(/\S+/g) ?? [];
  if (fields.length !== 6) throw badCron(expression, `it needs 6 fields, and has ${fields.length}`, location);
  const odd = fields.find((field) => !SPRING_FIELD.test(field.replace(MONTH_OR_DAY, '1')));
  if (odd !== undefined) throw badCron(expression, `'${odd}' is no number, name, list, range or step`, location);

  const options = { domAndDow: true, sloppyRanges: true, ...zoneOptions(zone, location) };
  const pattern = [...fields.slice(0, 3), withoutDayZero(fields[3]!), fields[4], upToSunday(fields[5]!)].join(' ');
  const { Cron } = requireLibrary<typeof Croner>('croner');
  let cron: Croner.Cron;
  try {
    cron = new Cron(pattern, options);
  } catch (error) {
    throw badCron(expression, messageOf(error).replace(/^\w+: |\.$/g, ''), location);
  }
  if (cron.nextRun() === null) throw badCron(expression, 'there is no such day', location);
  return (after) => cron.nextRun(new Date(after))?.getTime();
}

/** Spring counts from a day 0, which it then drops: every 10th day is the 10th, 20th and 30th. */
function withoutDayZero(field: string): string {
  const items = field.split(',').flatMap((item) => {
    const [isFromZero, last, step] = /^(?:\*(?=\/)|0(?:-(\d+))?)(?:\/(\d+))?$/.exec(item) ?? [];
    if (!isFromZero) return item;
    const [first, end] = [Number(step ?? 1), Number(last ?? (step ? 31 : 0))];
    return first > end ? [] : `${first}-${end}/${first}`;
  });
  return items.join(',') || field;
}

/** In Spring a step with no end goes on to the Sunday that is 7. */
function upToSunday(field: string): string {
  return field.replace(/(?<=^|,)(\w+)\//g, (_, first: string) => `${first.replace(/SUN/i, '0')}-7/`);
}

function zoneOptions(zone: string | undefined, location: SourceLocation | undefined): Croner.CronOptions {
  if (zone === undefined) return {};
  const [, sign, hours, minutes = '0'] = OFFSET.exec(zone) ?? [];
  if (sign !== undefined) return { utcOffset: (sign === '-' ? -1 : 1) * (Number(hours) * 60 + Number(minutes)) };
  try {
    return { timezone: new Intl.DateTimeFormat('en', { timeZone: zone }).resolvedOptions().timeZone };
  } catch {
    throw unknownZone(zone, location);
  }
}
