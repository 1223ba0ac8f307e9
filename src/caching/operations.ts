import type { Annotation, Declaration, Member } from 'roastery';
import { cacheNameMissing } from './errors.js';
import { type Call, parseKey } from './key-expression.js';
import { keyOf } from './keys.js';

export const DECORATORS = ['Cacheable', 'CachePut', 'CacheEvict'] as const;

/** What one caching decorator asks for. */
export interface Operation {
  readonly kind: (typeof DECORATORS)[number];
  readonly cache: string;
  readonly allEntries: boolean;
  key(call: Call): string;
}

/** Tells our decorators, by the ids of their declarations, from others of the same name. */
export type DecoratorKinds = ReadonlyMap<string | undefined, Operation['kind']>;

/** Those of the method, or else those of its class. */
export function operationsOf(method: Member, owner: Declaration, kinds: DecoratorKinds): Operation[] {
  const read = (annotations: readonly Annotation[]): Operation[] =>
    annotations.flatMap((annotation) => {
      const kind = kinds.get(annotation.declaration?.id);
      return kind === undefined ? [] : [readOperation(kind, annotation, method)];
    });
  const own = read(method.annotations);
  return own.length > 0 ? own : read(owner.annotations);
}

function readOperation(kind: Operation['kind'], annotation: Annotation, method: Member): Operation {
  const [cache, options] = annotation.args as [unknown, { key?: string; allEntries?: boolean }?];
  if (typeof cache !== 'string' || cache === '') throw cacheNameMissing(annotation);
  const valuesOf = options?.key
    ? parseKey(options.key, annotation, method, kind !== 'Cacheable')
    : ({ args }: Call) => args;
  return { kind, cache, allEntries: options?.allEntries === true, key: (call) => keyOf(valuesOf(call)) };
}
