import { type Attempt, type Declaration, type Environment, lineageOf, type Member, type Type } from 'roastery';
import { limitOf, LIMITS } from './limits.js';
import { loadLruCache } from './lru-cache-manager.js';
import { cacheOf, type DecoratorKinds, decoratorsOn, keyReaderOf } from './operations.js';

/** Finds the faults of the caching decorators of a type, before a call does. Returns the names of their caches. */
export function verifyDecorators(
  type: Type,
  membersOf: (declaration: Declaration) => readonly Member[],
  kinds: DecoratorKinds,
  attempt: Attempt,
): string[] {
  const verify = (method: Member, owner: Declaration): string[] =>
    decoratorsOn(method, owner, kinds).flatMap(({ kind, annotation }) => {
      const cache = attempt(() => cacheOf(annotation));
      attempt(() => keyReaderOf(kind, annotation, method));
      return cache ?? [];
    });
  return (type.kind === 'named' ? lineageOf(type) : []).flatMap(({ declaration }) =>
    membersOf(declaration).flatMap((member) => (member.kind === 'method' ? verify(member, declaration) : [])),
  );
}

/** Also loads the manager's library. */
export async function verifyBuiltInManager(
  caches: readonly string[],
  environment: Environment,
  attempt: Attempt,
): Promise<void> {
  for (const cache of new Set(caches)) for (const limit of LIMITS) attempt(() => limitOf(cache, limit, environment));
  await attempt(loadLruCache);
}
