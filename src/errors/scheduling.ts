import { ContainerError, type SourceLocation } from './container-error.js';
import { quote } from './properties.js';
import { didYouMean } from './suggest.js';

type Place = SourceLocation | undefined;

function invalid(summary: string, fix: string, location: Place): ContainerError {
  return new ContainerError({ code: 'INVALID_DEFINITION', summary, fix, location });
}

export function needsOneTrigger(task: string, given: readonly string[], location: Place): ContainerError {
  const has = given.length === 0 ? 'none' : given.join(' and ');
  return invalid(
    `The task ${task} needs exactly one of fixedDelay, fixedRate and cron, but has ${has}.`,
    given.length === 0 ? 'Give it one: @Scheduled({ fixedDelay: 1000 }).' : 'Repeat @Scheduled for each of them.',
    location,
  );
}

export function taskWithoutTrigger(location: Place): ContainerError {
  return invalid(
    '<scheduled> does not say when it runs.',
    'Give it fixed-delay, fixed-rate, cron or trigger.',
    location,
  );
}

export function settingOfOtherTrigger(task: string, setting: string, serves: string, location: Place): ContainerError {
  return invalid(`The task ${task} has ${setting}, which goes only with ${serves}.`, 'Remove it.', location);
}

export function badDuration(task: string, setting: string, value: string, location: Place): ContainerError {
  return invalid(
    `The ${setting} of the task ${task} cannot be ${quote(value)}.`,
    'Give a whole number of milliseconds. The time between runs must be above 0.',
    location,
  );
}

export function badCron(expression: string, problem: string, location: Place): ContainerError {
  return invalid(
    `The cron expression ${quote(expression)} is invalid: ${problem}.`,
    "Write second, minute, hour, day of the month, month and day of the week, as in '0 30 6 * * MON-FRI'.",
    location,
  );
}

export function unknownZone(zone: string, location: Place): ContainerError {
  const fix = `${didYouMean(zone, Intl.supportedValuesOf('timeZone'))}Write it as 'Europe/Rome', 'UTC' or 'GMT+02:00'.`;
  return invalid(`There is no time zone ${quote(zone)}.`, fix, location);
}

export function taskHasParameters(task: string, location: Place): ContainerError {
  return invalid(
    `The method ${task} has parameters, and a scheduled task is called with no arguments.`,
    'Remove them, and inject what it needs into its bean.',
    location,
  );
}

export function unknownTaskMethod(bean: string, method: string, known: readonly string[], at: Place): ContainerError {
  return invalid(
    `The bean '${bean}' has no method '${method}' to schedule.`,
    `${didYouMean(method, known)}Name a method that it has.`,
    at,
  );
}

export function unknownBeanOfTask(
  role: string,
  bean: string,
  known: readonly string[],
  location: Place,
): ContainerError {
  return new ContainerError({
    code: 'NO_SUCH_BEAN',
    summary: `There is no bean '${bean}', which is named as the '${role}' of scheduled tasks.`,
    fix: `${didYouMean(bean, known)}Define it, or correct the name.`,
    location,
  });
}

export function unfitBeanOfTask(role: string, bean: string, method: string, location: Place): ContainerError {
  return new ContainerError({
    code: 'BEAN_NOT_OF_TYPE',
    summary: `The bean '${bean}' is named as a ${role}, but has no method ${method}().`,
    fix: role === 'scheduler' ? 'Name a <task:scheduler>.' : 'Name a bean that implements Trigger.',
    location,
  });
}

export function triggerGaveNoDate(bean: string): ContainerError {
  return new ContainerError({
    code: 'TYPE_MISMATCH',
    summary: `nextExecutionTime() of '${bean}' did not return a valid Date.`,
    fix: 'Return a Date, without a promise, or null to end the task.',
  });
}

export function badPoolSetting(problem: string): ContainerError {
  const fix = "Give pool-size as a whole number above 0 or, with a queue-capacity, as a range such as '2-8'.";
  return invalid(`The pool of tasks cannot be made: ${problem}.`, fix, undefined);
}

export function jobRejected(pool: string, isClosed: boolean): ContainerError {
  return new ContainerError({
    code: isClosed ? 'ILLEGAL_STATE' : 'LIMIT_EXCEEDED',
    summary: `The executor '${pool}' does not run the job, because ${isClosed ? 'it is closed' : 'its queue is full'}.`,
    fix: isClosed ? 'Hand it jobs only while its context is open.' : 'Raise its pool-size or queue-capacity.',
  });
}
