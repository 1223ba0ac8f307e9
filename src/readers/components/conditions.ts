import { badArgument, badHookResult, typeNeededForCondition } from '../../errors/components.js';
import { locate } from '../../errors/container-error.js';
import type { Annotation, Declaration, Member } from '../../model/declaration.js';
import type { Condition } from '../../model/extensions.js';
import { isUnspecified } from '../../model/hierarchy.js';
import { awaitedType, type Type } from '../../model/types.js';
import type { ReaderContext } from '../reader-context.js';
import { classOf, flagOf, optionalTextOf, optionsOf, textOf, textsOf, typeOf } from './arguments.js';
import { callHook, createHook, type Hook, metadataOf, sortHooks } from './hooks.js';

/** A class, or one of its `@Bean` methods. */
export interface Subject {
  readonly declaration: Declaration;
  readonly method?: Member;
}

export function isCondition({ name }: Annotation): boolean {
  return name === 'Profile' || name === 'Conditional' || name === 'ConditionalOnProperty';
}

/** These depend on what else is defined, so they cannot be answered while classes are still being found. */
export function isBeanCondition({ name }: Annotation): boolean {
  return name === 'ConditionalOnBean' || name === 'ConditionalOnMissingBean';
}

/** Answers `@Profile`, `@ConditionalOnProperty` and `@Conditional`, the user's code last. */
export async function conditionsHold(subject: Subject, context: ReaderContext): Promise<boolean> {
  const { annotations } = subject.method ?? subject.declaration;
  if (!annotations.every((annotation) => environmentAllows(annotation, context))) return false;

  const { sources, environment, factory: registry } = context;
  for (const { declaration, instance } of await createConditions(annotations, context)) {
    const metadata = metadataOf(subject.declaration, sources, annotations);
    const answer: unknown = callHook(declaration, 'matches', () =>
      instance.matches({ environment, registry }, metadata),
    );
    // A promise is truthy, so an async condition would always match.
    if (answer instanceof Promise) {
      answer.catch(() => {});
      throw badHookResult(`${declaration.name}.matches`, 'true or false', declaration.location);
    }
    if (!answer) return false;
  }
  return true;
}

/** Answers `@ConditionalOnBean` and `@ConditionalOnMissingBean` from the beans that `counts` accepts. */
export function beanConditionsHold(
  subject: Subject,
  counts: (beanName: string) => boolean,
  context: ReaderContext,
): boolean {
  const { annotations } = subject.method ?? subject.declaration;
  return annotations.filter(isBeanCondition).every((condition) => {
    const isDefined = context.namesOfType(soughtType(condition, subject, context)).some(counts);
    return isDefined === (condition.name === 'ConditionalOnBean');
  });
}

function soughtType(condition: Annotation, { declaration, method }: Subject, context: ReaderContext): Type {
  const [given] = condition.args;
  if (given !== undefined || condition.name === 'ConditionalOnBean') {
    return typeOf(condition, given, context.sources).type;
  }
  if (method === undefined) return declaration.type;
  const returned = awaitedType(method.type);
  if (isUnspecified(returned) || returned.kind === 'unresolved') throw typeNeededForCondition(method);
  return returned;
}

function environmentAllows(annotation: Annotation, context: ReaderContext): boolean {
  try {
    if (annotation.name === 'Profile') return profileIsActive(annotation, context);
    return annotation.name !== 'ConditionalOnProperty' || propertyMatches(annotation, context);
  } catch (error) {
    throw locate(error, annotation.location);
  }
}

function profileIsActive(profile: Annotation, { environment }: ReaderContext): boolean {
  if (profile.args.length === 0) throw badArgument(profile, 'at least one profile');
  return environment.acceptsProfiles(...textsOf(profile, profile.args, 'each profile'));
}

function propertyMatches(condition: Annotation, { environment }: ReaderContext): boolean {
  const options = optionsOf(condition, 1);
  const wanted = optionalTextOf(condition, options['havingValue'], '`havingValue`');
  const value = environment.getProperty(textOf(condition, condition.args[0], 'the property'))?.toLowerCase();
  if (value === undefined) return flagOf(condition, options['matchIfMissing'], '`matchIfMissing`') ?? false;
  return wanted ? value === wanted.toLowerCase() : value !== 'false';
}

async function createConditions(
  annotations: readonly Annotation[],
  context: ReaderContext,
): Promise<Hook<Condition>[]> {
  const conditions: Hook<Condition>[] = [];
  for (const annotation of annotations.filter(({ name }) => name === 'Conditional')) {
    for (const argument of annotation.args) {
      const type = classOf(annotation, argument, context.sources);
      const condition = await createHook<Condition>(type, `The condition ${type.name} is taken to match.`, context);
      if (condition !== undefined) conditions.push(condition);
    }
  }
  return sortHooks(conditions);
}
