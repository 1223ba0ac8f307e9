import { ContainerError } from './container-error.js';
import { messageOf } from './format.js';
import { didYouMean } from './suggest.js';

/** What a call between threads is aimed at. */
export interface CallTarget {
  readonly bean: string;
  readonly method: string;
}

const PLAIN_DATA = 'Pass data only: no functions, symbols, promises or proxies, however deep in the value.';
const LESS_DATA = 'Pass it in parts, or in a flatter form such as a list.';

export function invalidHostOption(option: string, expected: string): ContainerError {
  return new ContainerError({
    code: 'INVALID_DEFINITION',
    summary: `The option \`${option}\` must be ${expected}.`,
    fix: 'Correct it, or leave it out.',
  });
}

export function notForOneTenant(option: string, hint: string): ContainerError {
  return new ContainerError({
    code: 'INVALID_DEFINITION',
    summary: `A tenant cannot have the option \`${option}\`.`,
    fix: `${hint}It may have \`properties\` and \`dedicated\`. Give other options to \`createHost\`. If the host has no option \`profiles\`, the property \`roastery.profiles.active\` chooses a tenant's.`,
  });
}

export function optionCannotCross(option: string): ContainerError {
  return new ContainerError({
    code: 'INVALID_DEFINITION',
    summary: `A host cannot take the option \`${option}\`, because threads share no objects.`,
    fix: 'Define what tenants need as a bean, and name it in `shared` if it must exist only once.',
  });
}

export function classCannotCross(name: string): ContainerError {
  return new ContainerError({
    code: 'INVALID_DEFINITION',
    summary: `A host cannot take the class ${name} itself in \`classes\`, because threads share no objects.`,
    fix: `Give a reference to it, such as './app.ts#${name}'.`,
  });
}

export function invalidTenantId(longest: number): ContainerError {
  return new ContainerError({
    code: 'INVALID_DEFINITION',
    summary: `A tenant's id must be a string of 1 to ${longest} characters.`,
    fix: "Pass one as the first argument: `host.open('acme')`.",
  });
}

export function noSuchSharedBean(name: string, known: Iterable<string>): ContainerError {
  return new ContainerError({
    code: 'NO_SUCH_BEAN',
    summary: `There is no shared bean named '${name}'.`,
    fix: `${didYouMean(name, known)}\`shared\` takes the names of beans that the application defines.`,
  });
}

export function sharedBeanNotSingleton(name: string): ContainerError {
  return new ContainerError({
    code: 'INVALID_DEFINITION',
    summary: `'${name}' is not a singleton, so it cannot exist once for the whole host.`,
    fix: 'Make it a singleton, or take it out of `shared`.',
  });
}

export function noSuchMethod({ bean, method }: CallTarget, methods: Iterable<string>): ContainerError {
  return new ContainerError({
    code: 'INVALID_PROPERTY',
    summary: `The bean '${bean}' has no method '${method}'.`,
    fix: `${didYouMean(method, methods)}Only methods can be reached from another thread, not fields.`,
  });
}

export function argumentsNotCloneable({ bean, method }: CallTarget, cause: unknown): ContainerError {
  return notCloneable(`An argument of ${bean}.${method}() cannot be cloned, so it cannot go to another thread.`, cause);
}

export function resultNotCloneable({ bean, method }: CallTarget, cause: unknown): ContainerError {
  return notCloneable(`The result of ${bean}.${method}() cannot be cloned, so it cannot leave its thread.`, cause);
}

export function propertiesNotCloneable(owner: string, cause: unknown): ContainerError {
  return notCloneable(`The properties of ${owner} cannot be cloned, so they cannot go to another thread.`, cause);
}

function notCloneable(summary: string, cause: unknown): ContainerError {
  const fix = cause instanceof RangeError ? `${cause.message} ${LESS_DATA}` : PLAIN_DATA;
  return new ContainerError({ code: 'TYPE_MISMATCH', summary, fix }, { cause });
}

/** `problem` names a place in the result, and says what is there. */
export function resultNotJson({ bean, method }: CallTarget, problem: string): ContainerError {
  return new ContainerError({
    code: 'TYPE_MISMATCH',
    summary: `The result of ${bean}.${method}() cannot be sent as JSON: ${problem}.`,
    fix: 'Have the method return plain data, and large data in parts.',
  });
}

export function callTimedOut({ bean, method }: CallTarget, limitMs: number): ContainerError {
  return new ContainerError({
    code: 'TIMEOUT',
    summary: `${bean}.${method}() did not answer within ${limitMs} ms.`,
    fix: 'Raise `callTimeoutMs`, or make the method quicker. The call was not cancelled, and may yet take effect.',
  });
}

export function stepTimedOut(step: string, limitMs: number): ContainerError {
  return new ContainerError({
    code: 'TIMEOUT',
    summary: `${step} took more than ${limitMs} ms.`,
    fix: 'Look for an init or destroy method that never ends, or raise `lifecycleTimeoutMs`.',
  });
}

/** `how` completes "thread 1 …". */
export function workerFailed(worker: string, how: string, cause?: unknown): ContainerError {
  return new ContainerError(
    {
      code: 'WORKER_FAILED',
      summary: `The host's ${worker} ${how}${cause === undefined ? '.' : `: ${messageOf(cause)}`}`,
      fix: 'It is replaced, and its tenants start afresh. Repeat a call only if it is safe to run twice.',
    },
    cause === undefined ? undefined : { cause },
  );
}

export function tooManyCalls({ bean, method }: CallTarget, option: string, limit: number): ContainerError {
  return new ContainerError({
    code: 'LIMIT_EXCEEDED',
    summary: `${bean}.${method}() was not called, because ${limit} calls are pending already.`,
    fix: `Await some calls before making more, or raise \`${option}\`.`,
  });
}

export function tooManyTenants(option: string, limit: number): ContainerError {
  return new ContainerError({
    code: 'LIMIT_EXCEEDED',
    summary: `No further tenant can be opened: \`${option}\` is ${limit}.`,
    fix: `Close a tenant, or raise \`${option}\`.`,
  });
}

export function tenantClosed(id: string): ContainerError {
  return new ContainerError({
    code: 'ILLEGAL_STATE',
    summary: `The tenant '${id}' is closed.`,
    fix: 'Open it again with `host.open`, and use the new handle.',
  });
}

export function hostClosed(): ContainerError {
  return new ContainerError({
    code: 'ILLEGAL_STATE',
    summary: 'The host is closed.',
    fix: 'Finish with its tenants before calling `host.close()`.',
  });
}
