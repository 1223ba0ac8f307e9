import { ContainerError, type SourceLocation } from './container-error.js';
import { formatPath } from './format.js';

export function syntaxError(message: string, location: SourceLocation): ContainerError {
  return new ContainerError({
    code: 'INVALID_DEFINITION',
    summary: `${formatPath(location.file)} has a syntax error on line ${location.line}: ${message.replace(/\.$/, '')}.`,
    location,
    fix: 'Mend the file. If nothing imports it, leaving it out of `scan` does too.',
  });
}

export function unreadableArgument(decorator: string, reason: string, location: SourceLocation): ContainerError {
  return new ContainerError({
    code: 'INVALID_DEFINITION',
    summary: `An argument of @${decorator} cannot be read without running code, because ${reason}.`,
    location,
    fix: "Write a literal, a class, an enum member or a `const` made of those. For a setting, use a placeholder: '${key}'.",
  });
}
