import { ContainerError } from './container-error.js';

const LONGEST_QUOTED = 120;

/** Text in quotes, cut short if it is long. */
export function quote(text: string): string {
  return `'${text.length > LONGEST_QUOTED ? `${text.slice(0, LONGEST_QUOTED)}…` : text}'`;
}

/** `via` holds the keys whose values led here, outermost first. */
export function unresolvedPlaceholder(key: string, variable: string, via: readonly string[]): ContainerError {
  const origin = via.length === 0 ? '' : `, which the value of ${quote(via.at(-1)!)} refers to`;
  return new ContainerError({
    code: 'UNRESOLVED_PLACEHOLDER',
    summary: `No value for the placeholder ${quote(key)}${origin}.`,
    fix: `Set it in application.properties or as the environment variable ${quote(variable)}, or add a default after a colon.`,
  });
}

export function unresolvedPlaceholderInSecret(owner: string): ContainerError {
  return new ContainerError({
    code: 'UNRESOLVED_PLACEHOLDER',
    summary: `The value of ${quote(owner)} holds a placeholder that has no value. It looks like a secret, so it is not shown.`,
    fix: 'Set the property that it names, or pass the secret as an environment variable, which is never expanded.',
  });
}

export function circularPlaceholder(keys: readonly string[]): ContainerError {
  return new ContainerError({
    code: 'UNRESOLVED_PLACEHOLDER',
    summary: `Placeholders lead back to themselves: ${keys.map(quote).join(' → ')}.`,
    fix: 'Give one of them a value that does not refer to the others.',
  });
}

export function invalidProfileExpression(expression: string, problem: string): ContainerError {
  return new ContainerError({
    code: 'INVALID_EXPRESSION',
    summary: `The profile expression ${quote(expression)} ${problem}.`,
    fix: "Write names joined by & or |, with ! and parentheses: 'eu & !(test | dev)'.",
  });
}

export function malformedPropertyPath(path: string): ContainerError {
  return new ContainerError({
    code: 'INVALID_PROPERTY',
    summary: `${quote(path)} is not a property path.`,
    fix: "Write names joined by dots, with positions and keys in brackets: 'engine.parts[0].sizes[small]'.",
  });
}

export function forbiddenPropertyPath(path: string, name: string): ContainerError {
  return new ContainerError({
    code: 'INVALID_PROPERTY',
    summary: `The property path ${quote(path)} goes through '${name}', which is never allowed.`,
    fix: 'Name a property of the bean itself.',
  });
}

/** `shown` describes the value, and `accepted` says what would have been converted. */
export function cannotConvert(shown: string, type: string, accepted: string, cause?: unknown): ContainerError {
  return new ContainerError(
    { code: 'TYPE_MISMATCH', summary: `Cannot convert ${shown} to ${type}.`, fix: accepted },
    cause === undefined ? undefined : { cause },
  );
}

export interface BindingProblem {
  readonly key: string;
  readonly missing: boolean;
  readonly detail: string;
}

export function bindingFailed(prefix: string, type: string, problems: readonly BindingProblem[]): ContainerError {
  const rows = problems.map(({ key, detail }) => `\n    ${key}: ${detail}`);
  const anyMissing = problems.some(({ missing }) => missing);
  return new ContainerError({
    code: anyMissing ? 'INVALID_PROPERTY' : 'TYPE_MISMATCH',
    summary: `The properties below '${prefix}' do not fit ${type}:${rows.join('')}`,
    fix: anyMissing
      ? 'Set each of them. A field with a `?` or an initial value may be left out.'
      : 'Correct each of them, or change the types of the fields.',
  });
}

export function malformedMessage(pattern: string, problem: string): ContainerError {
  return new ContainerError({
    code: 'INVALID_EXPRESSION',
    summary: `The message ${quote(pattern)} ${problem}.`,
    fix: "Write slots as {0} or {0,number}, and put a brace that is meant as text in single quotes: '{'.",
  });
}

export function requiredPropertiesMissing(keys: readonly string[]): ContainerError {
  const names = keys.map((key) => `'${key}'`).join(', ');
  return new ContainerError({
    code: 'ILLEGAL_STATE',
    summary:
      keys.length === 1
        ? `The required property ${names} is not set.`
        : `The required properties ${names} are not set.`,
    fix: 'Give a value in a property file, an environment variable, the command line or the option `properties`.',
  });
}

export function badPropertySource(name: string, expected: string): ContainerError {
  return new ContainerError({
    code: 'INVALID_DEFINITION',
    summary: `The property source '${name}' needs ${expected}.`,
    fix: 'Call addPropertySource(name, { key: value }, position). Await a promise first.',
  });
}
