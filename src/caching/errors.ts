import { type Annotation, ContainerError, didYouMean } from 'roastery';

function invalid(annotation: Annotation, summary: string, fix: string): ContainerError {
  return new ContainerError({ code: 'INVALID_DEFINITION', summary, fix, location: annotation.location });
}

export function cacheNameMissing(annotation: Annotation): ContainerError {
  return invalid(annotation, 'A caching decorator names no cache.', "Give it one as text: @Cacheable('menu').");
}

export function malformedKey(annotation: Annotation, key: string): ContainerError {
  return invalid(
    annotation,
    `The cache key '${key}' cannot be read.`,
    `Write parameters, their fields and quoted text, joined by +: "#order.id + ':' + #size".`,
  );
}

export function unknownKeyVariable(annotation: Annotation, name: string, known: readonly string[]): ContainerError {
  return invalid(
    annotation,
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
