import type { Trait } from '../factory/internals.js';
import type { Annotation, Declaration, Member } from '../model/declaration.js';
import { lineageOf, membersOf } from '../model/hierarchy.js';
import type { Type } from '../model/types.js';
import { SCHEDULED } from './definitions.js';
import type { Schedule } from './schedules.js';

/** A scoped proxy has the type of its target, whose instances have the tasks. */
export const HAS_TASKS: Trait = {
  key: 'has scheduled tasks',
  of: ({ definition, type, exposedType }) => definition.proxyFor === undefined && [type, exposedType].some(hasTasks),
};

export function hasTasks(type: Type): boolean {
  return type.kind === 'named' && scheduledMethodsOf(type.declaration).length > 0;
}

/** Inherited ones too. As in Spring, an override has only the decorators that it repeats. */
export function scheduledMethodsOf({ type }: Declaration): Member[] {
  if (!lineageOf(type).some(({ declaration }) => declaration.annotatedMembers.some(isScheduledMethod))) return [];
  return membersOf(type).filter(isScheduledMethod);
}

export function schedulesOf({ annotations }: Member, task: string): Schedule[] {
  return annotations.filter(isScheduled).map(({ args, location }) => ({ task, settings: args[0] ?? {}, location }));
}

/** On any other member it is reported as out of place. */
function isScheduledMethod({ kind, name, annotations, static: isStatic }: Member): boolean {
  return kind === 'method' && !isStatic && !name.startsWith('#') && annotations.some(isScheduled);
}

function isScheduled({ declaration }: Annotation): boolean {
  return declaration?.id === SCHEDULED;
}
