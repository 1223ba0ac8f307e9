import { ContainerError, type SourceLocation } from './container-error.js';
import { formatNames, messageOf } from './format.js';

/** A class, method or decorator, as far as a message needs it. */
interface Named {
  readonly name: string;
  readonly location?: SourceLocation | undefined;
}

export function badArgument(decorator: Named, expected: string): ContainerError {
  return invalid(
    `${decorator.location ? '@' : ''}${decorator.name} needs ${expected}.`,
    decorator.location,
    'Correct the argument; docs/configuration.md lists what each decorator takes.',
  );
}

export function badScanPattern(pattern: string, reason: unknown, location: SourceLocation | undefined): ContainerError {
  return invalid(
    `The scan filter '${pattern}' is not a regular expression: ${messageOf(reason)}.`,
    location,
    "Write a pattern for the whole dotted name, such as '.*Stub'.",
  );
}

export function unknownType(reference: string, wantedBy: string, location?: SourceLocation): ContainerError {
  return new ContainerError({
    code: 'CLASS_NOT_FOUND',
    summary: `Cannot find '${reference}', which ${wantedBy} names.`,
    location,
    fix: "Name an export, as './file.ts#Name', 'package#Name' or a dotted name below a `classpath` folder.",
  });
}

export function notAClass(type: Named, wantedBy: string, location?: SourceLocation): ContainerError {
  return invalid(
    `${type.name}, which ${wantedBy} names, is not a class.`,
    location ?? type.location,
    'Name a class; an interface, type or function cannot be registered.',
  );
}

export function inconsistentNames(type: Named, names: readonly string[]): ContainerError {
  return invalid(
    `The decorators of ${type.name} give it the names ${formatNames(names)}.`,
    type.location,
    'Name the bean in one of them only.',
  );
}

export function conflictingComponents(bean: string, first: SourceLocation | undefined, second: Named): ContainerError {
  return new ContainerError({
    code: 'INVALID_DEFINITION',
    summary: `Two scanned classes would both be the bean '${bean}'.`,
    location: second.location,
    candidates: [
      { bean, location: first, note: 'found first' },
      { bean, location: second.location, note: 'found next' },
    ],
    fix: "Give one a name of its own, as in @Component('otherName'), or set the option `beanNames` to 'qualified'.",
  });
}

/** `cycle` ends with the class that it starts with. */
export function circularImport(cycle: readonly Named[]): ContainerError {
  return invalid(
    `Imports form a cycle: ${cycle.map(({ name }) => name).join(' imports ')}.`,
    cycle.at(-2)?.location,
    'Remove one of the imports. Beans see each other without it, once both classes are registered.',
  );
}

export function unusableBeanMember(member: Named, owner: Named): ContainerError {
  return invalid(
    `@Bean is on ${owner.name}.${member.name}, which is not a method that the container can call.`,
    member.location,
    'Make it a method whose name has no `#`.',
  );
}

export function beanNamedLikeItsClass(bean: string, method: Named): ContainerError {
  return invalid(
    `The @Bean method ${method.name} would take the name '${bean}' from the class that holds it.`,
    method.location,
    "Rename one of the two, for example with @Bean('otherName').",
  );
}

export function beanMethodOverridden(bean: string, method: Named, other: SourceLocation | undefined): ContainerError {
  return new ContainerError({
    code: 'INVALID_DEFINITION',
    summary: `The @Bean method ${method.name} defines '${bean}', which is defined already, and overriding is off.`,
    location: method.location,
    candidates: [{ bean, location: other, note: 'defined first' }],
    fix: 'Rename or remove one of them, or set `allowBeanDefinitionOverriding`.',
  });
}

export function typeNeededForCondition(method: Named): ContainerError {
  return invalid(
    `@ConditionalOnMissingBean cannot tell the type of ${method.name}.`,
    method.location,
    'Declare the return type of the method, or pass a type to the decorator.',
  );
}

export function hookLacksMethod(hook: Named, role: string, method: string): ContainerError {
  return invalid(
    `${hook.name} is named as a ${role}, but has no method ${method}().`,
    hook.location,
    'Add the method, or name another class.',
  );
}

export function scopeResolverWithProxy(location: SourceLocation | undefined): ContainerError {
  return invalid(
    'A scan has both a scope resolver and a setting for scoped proxies.',
    location,
    'Remove the setting, and let the resolver return `proxy`.',
  );
}

export function decoratorsNotRead(className: string): ContainerError {
  return invalid(
    `The class ${className} has decorators, but its source cannot be found, so they have no effect.`,
    undefined,
    'Give it `deps` and options in `registerBean`, or build the application with `roastery build`.',
  );
}

export function readOnlyByRefresh(type: Named): ContainerError {
  return invalid(
    `The conditions, imports and @Bean methods of ${type.name} have no effect, since only a context's refresh reads them.`,
    type.location,
    'Register it with a context, before `refresh()`.',
  );
}

export function badHookResult(hook: string, expected: string, location: SourceLocation | undefined): ContainerError {
  return invalid(`${hook} did not return ${expected}.`, location, `Return ${expected}, without a promise.`);
}

export function selectedClassUnknown(selector: Named, className: string): ContainerError {
  return new ContainerError({
    code: 'CLASS_NOT_FOUND',
    summary: `${selector.name} selected the class ${className}, whose source cannot be found.`,
    location: selector.location,
    fix: `Export the class, or select it by reference: './file.ts#${className}'.`,
  });
}

export function hookFailed(hook: string, cause: unknown, location: SourceLocation | undefined): ContainerError {
  return new ContainerError(
    {
      code: 'BEAN_CREATION_FAILED',
      summary: `${hook} threw: ${messageOf(cause)}`,
      location,
      fix: 'See the cause. Conditions, selectors and registrars run before any bean exists, and get no injection.',
    },
    { cause },
  );
}

function invalid(summary: string, location: SourceLocation | undefined, fix: string): ContainerError {
  return new ContainerError({ code: 'INVALID_DEFINITION', summary, location, fix });
}
