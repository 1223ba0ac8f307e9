import type { Annotation, Declaration, Member, TypeIndex } from 'roastery';
import type { CacheManager } from './cache-manager.js';
import type { Caches } from './caches.js';
import type { CacheResolver, KeyGenerator } from './collaborators.js';
import { cacheNameMissing } from './errors.js';
import { type Call, parseKey } from './key-expression.js';
import { keyOf } from './keys.js';
import type { SharedCache } from './shared-cache.js';

export const DECORATORS = ['Cacheable', 'CachePut', 'CacheEvict'] as const;

/** What one caching decorator, or one rule of a bean file, asks for. */
export interface Operation {
  readonly kind: (typeof DECORATORS)[number];
  readonly allEntries: boolean;
  readonly beforeInvocation?: boolean;
  /** One that needs the result is asked after the method, and any other before. */
  readonly condition?: { readonly needsResult: boolean; holds(call: Call): boolean } | undefined;
  /** Whether a result is not to be kept. */
  readonly unless?: ((call: Call) => boolean) | undefined;
  caches(call: Call): SharedCache[];
  key(call: Call): string;
}

/** The beans that an operation works with. It has a manager or a resolver. */
export interface Collaborators {
  readonly caches: Caches;
  readonly manager: CacheManager | undefined;
  readonly resolver: CacheResolver | undefined;
  readonly keyGenerator: KeyGenerator | undefined;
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

export function operationsOf(
  method: Member,
  owner: Declaration,
  kinds: DecoratorKinds,
  collaborators: Collaborators,
): Operation[] {
  return decoratorsOn(method, owner, kinds).map(({ kind, annotation }) => ({
    ...completeOperation(method, [cacheOf(annotation)], keyReaderOf(kind, annotation, method), collaborators),
    kind,
    allEntries: optionsOf(annotation).allEntries === true,
  }));
}

/** The caches of an operation, and its key if it states none. */
export function completeOperation(
  { name: method }: Member,
  cacheNames: readonly string[],
  statedKey: Operation['key'] | undefined,
  { caches, manager, resolver, keyGenerator }: Collaborators,
): Pick<Operation, 'caches' | 'key'> {
  const resolve = ({ target, args }: Call): SharedCache[] =>
    Array.from(resolver!.resolveCaches({ cacheNames, target, method, args }), (cache) =>
      caches.given(cache, cacheNames[0]!),
    );
  return {
    caches: manager === undefined ? resolve : () => cacheNames.map((name) => caches.named(name, manager)),
    key:
      statedKey ??
      (({ target, args }) => keyOf(keyGenerator ? [keyGenerator.generate(target, method, ...args)] : args)),
  };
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

export function keyReaderOf(
  kind: Operation['kind'],
  annotation: Annotation,
  method: Member,
): Operation['key'] | undefined {
  const { key } = optionsOf(annotation);
  if (!key) return undefined;
  const valuesOf = parseKey(key, annotation, method, kind !== 'Cacheable');
  return (call) => keyOf(valuesOf(call));
}

function optionsOf({ args }: Annotation): { key?: string; allEntries?: boolean } {
  return args[1] ?? {};
}
