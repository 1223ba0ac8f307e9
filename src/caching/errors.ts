import { type BeanElement, ContainerError, didYouMean, type SourceLocation } from 'roastery';

/** A decorator, or an element of a bean file. */
export interface Place {
  readonly location: SourceLocation | undefined;
}

function invalid(place: Place, summary: string, fix: string): ContainerError {
  return new ContainerError({ code: 'INVALID_DEFINITION', summary, fix, location: place.location });
}

export function cacheNameMissing(place: Place): ContainerError {
  return invalid(place, 'A caching decorator names no cache.', "Give it one as text: @Cacheable('menu').");
}

export function malformedKey(place: Place, key: string): ContainerError {
  return invalid(
    place,
    `The cache key '${key}' cannot be read.`,
    `Write parameters, their fields and quoted text, joined by +: "#order.id + ':' + #size".`,
  );
}

export function unknownKeyVariable(place: Place, name: string, known: readonly string[]): ContainerError {
  return invalid(
    place,
    `The cache key uses '#${name}', which the method does not have.`,
    `${didYouMean(name, known)}Use a parameter's name, #p0 for the first, or #result in @CachePut and @CacheEvict.`,
  );
}

export function cacheIsAsync(method: string): ContainerError {
  return new ContainerError({
    code: 'ILLEGAL_STATE',
    summary: `The cache answers with a promise, and '${method}' cannot wait for it.`,
    fix: `Make '${method}' async, or give it a cache that answers at once.`,
  });
}

export function invalidCacheSetting(property: string): ContainerError {
  return new ContainerError({
    code: 'TYPE_MISMATCH',
    summary: `The property '${property}' is not a whole number above 0.`,
    fix: 'Give max-entries as a count, and ttl in milliseconds.',
  });
}

export function severalCacheManagers(names: readonly string[]): ContainerError {
  return new ContainerError({
    code: 'NO_UNIQUE_BEAN',
    summary: 'There are several CacheManager beans, and caching needs one.',
    candidates: names.map((bean) => ({ bean })),
    fix: "Mark one @Primary(), or name it 'cacheManager'.",
  });
}

export function unknownCache(name: string, known: readonly string[]): ContainerError {
  return new ContainerError({
    code: 'INVALID_DEFINITION',
    summary: `The cache manager has no cache '${name}'.`,
    fix: `${didYouMean(name, known)}Add it to the manager's caches, or correct the name.`,
  });
}

export function ruleLacks(rule: BeanElement, attribute: string): ContainerError {
  return invalid(
    rule,
    `<${rule.name}> names no ${attribute}.`,
    `Give it, or its <caching>, a value for '${attribute}'.`,
  );
}

export function keyGivenTwice(rule: BeanElement): ContainerError {
  return invalid(
    rule,
    `<${rule.name}> has both a key and a key-generator.`,
    'Keep one of the two, here and on its <caching>.',
  );
}

export function nullKey(place: Place, key: string): ContainerError {
  return invalid(place, `The cache key '${key}' came to null.`, "Give it a value for that case: #order.id ?: 'none'.");
}

/** Gives a place to the fault of a step that knows none. */
export function withPlace<T>({ location }: Place, step: () => T): T {
  try {
    return step();
  } catch (error) {
    throw error instanceof ContainerError ? new ContainerError({ ...error.fault, location }) : error;
  }
}
