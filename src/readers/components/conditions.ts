import { badArgument, badHookResult, typeNeededForCondition } from '../../errors/components.js';
import { locate } from '../../errors/container-error.js';
import { formatNames } from '../../errors/format.js';
import type { Environment } from '../../model/container.js';
import type { Annotation, Declaration, Member } from '../../model/declaration.js';
import type { Condition } from '../../model/extensions.js';
import { isUnspecified } from '../../model/likeness.js';
import { describeType } from '../../model/type-text.js';
import { awaitedType, type Type } from '../../model/types.js';
import type { ReaderContext } from '../reader-context.js';
import { classOf, flagOf, optionalTextOf, optionsOf, textOf, textsOf, typeOf } from './arguments.js';
import { isBeanMethod, settingsOf } from './bean-settings.js';
import { callHook, createHook, type Hook, metadataOf, sortHooks } from './hooks.js';
import { componentName } from './stereotypes.js';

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
  for (const annotation of annotations) {
    const objection = objectionOfEnvironment(annotation, context);
    if (objection !== undefined) return leaveOut(subject, objection, context);
  }
  for (const condition of await createConditions(annotations, context)) {
    if (matches(condition, subject, context)) continue;
    return leaveOut(subject, `fails the condition ${condition.declaration.name}`, context);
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
  for (const condition of annotations.filter(isBeanCondition)) {
    const type = soughtType(condition, subject, context);
    const present = context.namesOfType(type).find(counts);
    if ((present !== undefined) === (condition.name === 'ConditionalOnBean')) continue;
    const objection =
      present === undefined ? `requires a bean of type ${describeType(type)}` : `gives way to '${present}'`;
    return leaveOut(subject, objection, context);
  }
  return true;
}

/** Notes the beans that will not exist, so that the error of whoever needs one can say why. */
function leaveOut({ declaration, method }: Subject, note: string, context: ReaderContext): false {
  if (method === undefined) {
    const { location, type } = declaration;
    context.notePassedOver(declaration);
    context.noteSkipped({ bean: componentName(declaration), location, note, type });
  }
  for (const member of method ? [method] : declaration.annotatedMembers.filter(isBeanMethod)) {
    const { location, type } = member;
    context.noteSkipped({ bean: settingsOf(member).name, location, note, type: awaitedType(type) });
  }
  return false;
}

function matches({ declaration, instance }: Hook<Condition>, subject: Subject, context: ReaderContext): boolean {
  const { sources, environment, factory: registry } = context;
  const metadata = metadataOf(subject.declaration, sources, subject.method?.annotations);
  const answer: unknown = callHook(declaration, 'matches', () => instance.matches({ environment, registry }, metadata));
  if (!(answer instanceof Promise)) return Boolean(answer);
  // A promise is truthy, so an async condition would always match. Its own failure would only hide this one.
  answer.catch(() => {});
  throw badHookResult(`${declaration.name}.matches`, 'true or false', declaration.location);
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

function objectionOfEnvironment(annotation: Annotation, { environment }: ReaderContext): string | undefined {
  try {
    if (annotation.name === 'Profile') return objectionOfProfile(annotation, environment);
    return annotation.name === 'ConditionalOnProperty' ? objectionOfProperty(annotation, environment) : undefined;
  } catch (error) {
    throw locate(error, annotation.location);
  }
}

function objectionOfProfile(profile: Annotation, environment: Environment): string | undefined {
  const expressions = textsOf(profile, profile.args, 'each profile');
  if (expressions.length === 0) throw badArgument(profile, 'at least one profile');
  if (environment.acceptsProfiles(...expressions)) return undefined;
  const active = formatNames(environment.getActiveProfiles()) || 'none';
  return `requires profile '${expressions.join("' or '")}' (active: ${active})`;
}

function objectionOfProperty(condition: Annotation, environment: Environment): string | undefined {
  const key = textOf(condition, condition.args[0], 'the property');
  const options = optionsOf(condition, 1);
  const wanted = optionalTextOf(condition, options['havingValue'], '`havingValue`')?.toLowerCase();
  const mayBeMissing = flagOf(condition, options['matchIfMissing'], '`matchIfMissing`');
  const value = environment.getProperty(key)?.toLowerCase();
  if (value === undefined) return mayBeMissing ? undefined : `requires the property '${key}'`;
  const isRight = wanted ? value === wanted : value !== 'false';
  return isRight ? undefined : `requires another value of the property '${key}'`;
}

async function createConditions(
  annotations: readonly Annotation[],
  context: ReaderContext,
): Promise<Hook<Condition>[]> {
  const conditions: Hook<Condition>[] = [];
  for (const annotation of annotations.filter(({ name }) => name === 'Conditional')) {
    for (const argument of annotation.args) {
      const type = classOf(annotation, argument, context.sources);
      const condition = await createHook<Condition>(type, 'condition', context);
      if (condition !== undefined) conditions.push(condition);
    }
  }
  return sortHooks(conditions);
}
