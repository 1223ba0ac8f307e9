// Reads back what the `task` namespace has stored.

import type { SourceLocation } from '../errors/container-error.js';
import { unknownBeanOfTask, unknownTaskMethod } from '../errors/scheduling.js';
import type { FactoryInternals } from '../factory/internals.js';
import type { BeanDefinition } from '../model/definition.js';
import { isOpen, membersOf } from '../model/hierarchy.js';
import { isText, plainText } from '../model/values.js';
import { nameOfTask } from './definitions.js';
import { refuseParameters, type Schedule } from './schedules.js';

const TRIGGER_OF_ATTRIBUTE = { 'fixed-delay': 'fixedDelay', 'fixed-rate': 'fixedRate', cron: 'cron' };

type Stored = Pick<BeanDefinition, 'properties' | 'location'>;

export interface DefinedTask {
  readonly name: string;
  readonly bean: string;
  readonly method: string;
  readonly scheduler: string | undefined;
  readonly trigger: string | undefined;
  /** As in Spring, an element with several triggers is as many tasks. */
  readonly schedules: readonly Schedule[];
  readonly location: SourceLocation | undefined;
}

export function definedTasksOf(internals: FactoryInternals): DefinedTask[] {
  const tasks: DefinedTask[] = [];
  for (;;) {
    const stored = internals.peekDefinition(nameOfTask(tasks.length));
    if (stored === undefined) return tasks;
    tasks.push(readTask(stored));
  }
}

function readTask(stored: Stored): DefinedTask {
  const { properties, location } = stored;
  const [bean = '', method = '', scheduler, trigger] = ['ref', 'method', 'scheduler', 'trigger'].map((key) =>
    textIn(stored, key),
  );
  const name = `${bean}.${method}()`;
  const initialDelay = properties.get('initial-delay');
  const schedules = Object.entries(TRIGGER_OF_ATTRIBUTE)
    .filter(([attribute]) => properties.has(attribute))
    .map(([attribute, setting]) => ({
      task: name,
      settings: { [setting]: properties.get(attribute), initialDelay },
      location,
    }));
  return { name, bean, method, scheduler, trigger, schedules, location };
}

export function textIn({ properties }: Stored, key: string): string | undefined {
  const value = properties.get(key);
  return isText(value) ? plainText(value) : undefined;
}

/** Finds the faults that need no bean to be made. */
export function verifyTask(task: DefinedTask, internals: FactoryInternals): void {
  const { name, bean, method, scheduler, trigger, location } = task;
  for (const [role, named] of Object.entries({ ref: bean, scheduler, trigger }))
    requireBean(role, named, location, internals);
  const type = internals.factory.getType(bean);
  if (type.kind !== 'named') return;
  const members = membersOf(type).filter((member) => !member.static);
  const member = members.find((it) => it.name === method);
  if (member !== undefined) return refuseParameters(member, name, location);
  // What a factory returns may have more methods than its declared type.
  const { beanClass, factoryMethodName } = internals.peekDefinition(bean) ?? {};
  const isExact =
    beanClass !== undefined &&
    factoryMethodName === undefined &&
    internals.declarationOfBean(bean) === type.declaration;
  if (isExact && !isOpen(type))
    throw unknownTaskMethod(
      bean,
      method,
      members.map((it) => it.name),
      location,
    );
}

/** The beans that `<task:annotation-driven>` names must exist, also those that have nothing to do here. */
export function verifyAnnotationDriven(stored: Stored, internals: FactoryInternals): void {
  for (const role of stored.properties.keys()) requireBean(role, textIn(stored, role), stored.location, internals);
}

function requireBean(
  role: string,
  name: string | undefined,
  at: SourceLocation | undefined,
  { factory }: FactoryInternals,
): void {
  if (name !== undefined && !factory.containsBean(name))
    throw unknownBeanOfTask(role, name, factory.getBeanDefinitionNames(), at);
}
