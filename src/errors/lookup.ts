import { type BeanNote, ContainerError, type SourceLocation } from './container-error.js';
import { formatNames, formatPath } from './format.js';
import { aboutSpringClass } from './spring-classes.js';
import { didYouMean } from './suggest.js';

const MOST_CANDIDATES = 8;
const MOST_CLASSES = 3;

/** What was asked for, and by whom: "constructor parameter 'gateway' of 'checkout'". */
export interface Wanted {
  readonly type: string;
  /** Undefined if the type is too long to be given twice. */
  readonly shortType?: string | undefined;
  readonly by: string | undefined;
  readonly location: SourceLocation | undefined;
}

export function noBeanNamed(name: string, known: Iterable<string>): ContainerError {
  return new ContainerError({
    code: 'NO_SUCH_BEAN',
    summary: `No bean is named '${name}'.`,
    fix: `${didYouMean(name, known)}Define it, or check that its file is in \`scan\` or \`config\` and its profile is active.`,
  });
}

/** Why a bean is likely to be missing. */
export type Lack =
  | { readonly is: 'setting' | 'made by a method' }
  | { readonly is: 'not a bean'; readonly classes: readonly UnusedClass[] };

interface UnusedClass {
  readonly name: string;
  readonly location: SourceLocation;
  readonly isMarked: boolean;
  readonly isScanned: boolean;
}

export function noBeanOfType(wanted: Wanted, passedOver: readonly BeanNote[], lack?: Lack): ContainerError {
  const define = definingFix(wanted, passedOver.length > 0 && lack?.is === 'not a bean' ? undefined : lack);
  const otherwise = wanted.by === undefined ? '.' : ', or make the dependency optional.';
  return new ContainerError({
    code: 'NO_SUCH_BEAN',
    summary: `No bean of type ${subject(wanted)}.`,
    location: wanted.location,
    candidates: shortlist(passedOver),
    fix:
      passedOver.length > 0
        ? `Remove what keeps one of the candidates out.\n${define}${otherwise}`
        : define + otherwise,
  });
}

function definingFix({ shortType }: Wanted, lack: Lack | undefined): string {
  const type = shortType ?? 'that type';
  switch (lack?.is) {
    case 'setting':
      return `If it is a setting, declare it as Value<${shortType ?? 'T'}, '\${its.key}'>. Otherwise add a @Bean method that returns ${type}`;
    case 'made by a method':
      return `Add a @Bean method that is declared to return ${type}`;
    case 'not a bean':
      return lack.classes
        .slice(0, MOST_CLASSES)
        .map(registeringFix)
        .join(', or\n')
        .replace(/^./, (first) => first.toUpperCase());
    default:
      return `Define a bean that is declared to extend or implement ${type}, in a file that is scanned`;
  }
}

function registeringFix({ name, location, isMarked, isScanned }: UnusedClass): string {
  const place = `${formatPath(location.file)}:${location.line}`;
  if (isMarked) return `scan the file of ${name}, ${place}`;
  return `put @Component() on ${name} at ${place}${isScanned ? '' : ' and scan that file'}`;
}

export function fitUnknown(wanted: Wanted, candidates: readonly BeanNote[]): ContainerError {
  const qualifier = `Qualifier<${wanted.shortType ?? 'T'}, '${candidates[0]!.bean}'>`;
  return new ContainerError({
    code: 'NO_SUCH_BEAN',
    summary: `Only a type checker could tell which beans are of the type ${subject(wanted)}.`,
    location: wanted.location,
    candidates: shortlist(candidates),
    fix: `Give the type a name with \`type\`, and use that name here and on the beans that are meant. Or name the bean: ${qualifier}.`,
  });
}

export function wildcardTooWide(wanted: Wanted, candidates: readonly BeanNote[]): ContainerError {
  return new ContainerError({
    code: 'NO_SUCH_BEAN',
    summary: `Some beans cannot take every value that is allowed by the type ${subject(wanted)}.`,
    location: wanted.location,
    candidates: shortlist(candidates),
    fix: 'To have them all the same, write `any` in place of `unknown` or `object`.',
  });
}

export function typeNotDeclared({ by, location }: Wanted, name: string | undefined): ContainerError {
  return new ContainerError({
    code: 'NO_SUCH_BEAN',
    summary: `The ${by ?? 'dependency'} has no type to find a bean by, and no bean is named '${name}'.`,
    location,
    fix: 'Declare its type (in JavaScript, with a doc comment), or name it after a bean.',
  });
}

export function noUniqueBean(wanted: Wanted, candidates: readonly BeanNote[], allPrimary: boolean): ContainerError {
  const choose =
    wanted.by === undefined
      ? 'ask for one by name'
      : `name one: Qualifier<${wanted.shortType ?? 'T'}, '${candidates[0]?.bean}'>`;
  return new ContainerError({
    code: 'NO_UNIQUE_BEAN',
    summary: `There are ${candidates.length} ${allPrimary ? 'primary ' : ''}beans of type ${subject(wanted)}.`,
    location: wanted.location,
    candidates: shortlist(candidates),
    fix: `${allPrimary ? 'Leave only one of them primary' : 'Mark one of them @Primary()'}, or ${choose}.`,
  });
}

export function typeNotFollowed(wanted: Wanted, reason: string): ContainerError {
  return new ContainerError({
    code: 'CLASS_NOT_FOUND',
    summary: `Cannot follow the type ${subject(wanted)}, because ${reason.replace(/\.$/, '')}.`,
    location: wanted.location,
    fix: 'Import it from the module that declares it, or name the bean with Qualifier<>.',
  });
}

export function classNotFound(reference: string, location?: SourceLocation): ContainerError {
  return new ContainerError({
    code: 'CLASS_NOT_FOUND',
    summary: `Nothing is exported as '${reference}'.`,
    location,
    fix: "Check the spelling and the `export`. Write './file.ts#Name', 'package#Name', or a dotted name below the classpath.",
    ...aboutSpringClass(reference),
  });
}

export function notAKey(key: unknown): ContainerError {
  return new ContainerError({
    code: 'INVALID_DEFINITION',
    summary: `Expected a class, a token or a string, but got ${key === null ? 'null' : typeof key}.`,
    fix: 'If it is an imported class, look for an import cycle that leaves it undefined. Make tokens with `token()`.',
  });
}

export function beanIsAbstract(name: string, location: SourceLocation | undefined): ContainerError {
  return new ContainerError({
    code: 'BEAN_IS_ABSTRACT',
    summary: `The definition '${name}' is abstract: it is only a template.`,
    location,
    fix: `Ask for a bean that has '${name}' as its parent.`,
  });
}

export function beanNotOfType(name: string, wanted: string, actual: string): ContainerError {
  return new ContainerError({
    code: 'BEAN_NOT_OF_TYPE',
    summary: `The bean '${name}' is of type ${actual}, not ${wanted}.`,
    fix: `Ask for another bean, or declare that it extends or implements ${wanted}.`,
  });
}

export function beanIsAsync(
  name: string,
  waitingFor: readonly string[],
  fix = `Use \`await getBeanAsync('${name}')\`, or have it injected.`,
): ContainerError {
  const others = waitingFor.filter((other) => other !== name);
  const reason =
    others.length > 0 ? `it needs ${formatNames(others)}, whose creation is async` : 'its creation is async';
  return new ContainerError({
    code: 'BEAN_IS_ASYNC',
    summary: `The bean '${name}' cannot be handed out at once: ${reason}.`,
    fix,
  });
}

/** The fix where the object is no bean, so that `getBeanAsync` cannot have it. */
export const OUTSIDER_IS_ASYNC =
  'Have the object made by `await createBeanAsync(…)`, or first await the beans that it needs.';

export function beanIsThenable(name: string): ContainerError {
  return new ContainerError({
    code: 'ILLEGAL_STATE',
    summary: `The bean '${name}' has a \`then\` method, so no promise can carry it.`,
    fix: 'It has been made; fetch it with `getBean`.',
  });
}

export function scopeNotRegistered(scope: string, known: readonly string[]): ContainerError {
  return new ContainerError({
    code: 'SCOPE_NOT_ACTIVE',
    summary: `No scope is registered as '${scope}'.`,
    fix: `${didYouMean(scope, known)}Register it with \`registerScope\`.`,
  });
}

export function scopeNotRunnable(scope: string): ContainerError {
  return new ContainerError({
    code: 'SCOPE_NOT_ACTIVE',
    summary: `\`runInScope\` runs only the scope 'request', not '${scope}'.`,
    fix: "Give 'request'. A scope that was added with `registerScope` begins and ends by its own means.",
  });
}

export function noRequestRunning(name: string): ContainerError {
  return new ContainerError({
    code: 'SCOPE_NOT_ACTIVE',
    summary: `The bean '${name}' lives in the scope 'request', but no request is running.`,
    fix: "Ask for it inside `runInScope('request', …)`. To inject it into a singleton, use @Scope('request', { proxy: true }).",
  });
}

export function outlivesItsDependency(holder: string, held: string, scope: string): ContainerError {
  return new ContainerError({
    code: 'SCOPE_NOT_ACTIVE',
    summary: `The singleton '${holder}' would hold '${held}', which lives only as long as one ${scope}.`,
    fix: `Give '${held}' @Scope('${scope}', { proxy: true }), or inject an ObjectProvider of it.`,
  });
}

function subject({ type, by }: Wanted): string {
  return by === undefined ? type : `${type} for ${by}`;
}

function shortlist(candidates: readonly BeanNote[]): BeanNote[] {
  const sorted = candidates.toSorted((a, b) => (a.bean < b.bean ? -1 : 1));
  const omitted = sorted.length - MOST_CANDIDATES;
  return omitted > 0 ? [...sorted.slice(0, MOST_CANDIDATES), { bean: `(${omitted} more)` }] : sorted;
}

export function noSuchMessage(code: string, locale: string): ContainerError {
  return new ContainerError({
    code: 'RESOURCE_NOT_FOUND',
    summary: `There is no message '${code}' for the locale '${locale}'.`,
    fix: 'Add it to a bundle of the bean `messageSource`, or give a fallback.',
  });
}
