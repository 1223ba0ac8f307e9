import type { Annotation, Declaration, Member, TypeIndex } from 'roastery';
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

interface CachingDecorator {
  readonly kind: Operation['kind'];
  readonly annotation: Annotation;
}

/** Tells our decorators, by the ids of their declarations, from others of the same name. */
export type DecoratorKinds = ReadonlyMap<string | undefined, Operation['kind']>;

export function referenceTo(name: string): string {
  return `roastery/caching#${name}`;
}

export function kindsOf(types: Pick<TypeIndex, 'find'>, fromFile: string | undefined): DecoratorKinds {
  return new Map(DECORATORS.map((name) => [types.find(referenceTo(name), fromFile)!.id, name]));
}

export function operationsOf(method: Member, owner: Declaration, kinds: DecoratorKinds): Operation[] {
  return decoratorsOn(method, owner, kinds).map(({ kind, annotation }) => ({
    kind,
    cache: cacheOf(annotation),
    allEntries: optionsOf(annotation).allEntries === true,
    key: keyReaderOf(kind, annotation, method),
  }));
}

/** Those of the method, or else those of its class. */
export function decoratorsOn(method: Member, owner: Declaration, kinds: DecoratorKinds): CachingDecorator[] {
  const among = (annotations: readonly Annotation[]): CachingDecorator[] =>
    annotations.flatMap((annotation) => {
      const kind = kinds.get(annotation.declaration?.id);
      return kind === undefined ? [] : { kind, annotation };
    });
  const own = among(method.annotations);
  return own.length > 0 ? own : among(owner.annotations);
}

export function cacheOf(annotation: Annotation): string {
  const [cache] = annotation.args;
  if (typeof cache !== 'string' || cache === '') throw cacheNameMissing(annotation);
  return cache;
}

export function keyReaderOf(kind: Operation['kind'], annotation: Annotation, method: Member): Operation['key'] {
  const { key } = optionsOf(annotation);
  const valuesOf = key ? parseKey(key, annotation, method, kind !== 'Cacheable') : ({ args }: Call) => args;
  return (call) => keyOf(valuesOf(call));
}

function optionsOf({ args }: Annotation): { key?: string; allEntries?: boolean } {
  return args[1] ?? {};
}
