import { typeOfTextIn } from '../../../factory/registry/type-offers.js';
import type { BeanDefinition } from '../../../model/definition.js';
import type { Type } from '../../../model/types.js';
import type { Section } from '../section.js';
import { factoryBeanOf, findClass, type Host, prepareNamedClasses, settingsOf } from './define.js';

type CollectionType = Extract<Type, { kind: 'array' | 'set' | 'map' | 'record' }>;

const SORTED_CLASS = /^java\.util\.(?:Tree|concurrent\.ConcurrentSkipList)/;

export function collectionDefinition(
  type: CollectionType,
  settings: Record<string, unknown>,
  section: Section,
): Partial<BeanDefinition> {
  const properties = settingsOf(settings);
  prepareNamedClasses(properties, section);
  return { ...factoryBeanOf(type, (host) => new CollectionFactory(type.kind, host), section), properties };
}

/** A copy of a collection. Java's sorted classes are sorted once, here. */
export function copyCollection(kind: CollectionType['kind'], source: unknown, className = ''): unknown {
  const isSorted = SORTED_CLASS.test(className);
  if (kind === 'map' || kind === 'record') {
    const entries = entriesOf(source);
    if (isSorted) entries.sort(([a], [b]) => compare(a, b));
    return kind === 'map' ? new Map(entries) : Object.fromEntries(entries);
  }
  const items = source instanceof Set || Array.isArray(source) ? [...source] : [source];
  if (isSorted) items.sort(compare);
  return kind === 'set' ? new Set(items) : items;
}

export function entriesOf(source: unknown): [unknown, unknown][] {
  return source instanceof Map ? [...source] : Object.entries(source ?? {});
}

function compare(a: unknown, b: unknown): number {
  return a === b ? 0 : (a as string) < (b as string) ? -1 : 1;
}

/** Stands in for ListFactoryBean, SetFactoryBean and MapFactoryBean. */
class CollectionFactory {
  singleton = true;
  sourceList: unknown;
  sourceSet: unknown;
  sourceMap: unknown;
  targetListClass: string | undefined;
  targetSetClass: string | undefined;
  targetMapClass: string | undefined;
  #shared: object | undefined;
  readonly #kind: CollectionType['kind'];
  readonly #host: Host;

  constructor(kind: CollectionType['kind'], host: Host) {
    this.#kind = kind;
    this.#host = host;
  }

  isSingleton(): boolean {
    return this.singleton;
  }

  /** As in Spring, a shared collection is filled now, and a cycle may already hold it. */
  afterPropertiesSet(): void {
    if (!this.singleton) return;
    const early = this.#shared;
    const made = this.#create();
    if (early !== undefined) fill(early, made);
    this.#shared = early !== undefined && early.constructor === made.constructor ? early : made;
  }

  getObject(): unknown {
    return this.singleton ? (this.#shared ??= copyCollection(this.#kind, []) as object) : this.#create();
  }

  #create(): object {
    const className = this.targetListClass || this.targetSetClass || this.targetMapClass;
    const collection = copyCollection(this.#kind, this.sourceList ?? this.sourceSet ?? this.sourceMap ?? [], className);
    if (!className || className.startsWith('java.')) return collection as object;
    const { internals } = this.#host;
    const declaration = findClass(className, this.#host);
    return fill(Reflect.construct(internals.loadClass(declaration), []), collection, (value, part) =>
      typeof value === 'string' ? internals.convert(value, typeOfTextIn(declaration.type, part)) : value,
    );
  }
}

/** As in Spring, a class of the application is made with no arguments, and sees each item arrive. */
function fill(
  target: object,
  source: unknown,
  convert = (value: unknown, _: 'key' | 'item'): unknown => value,
): object {
  if (source instanceof Map)
    for (const [key, value] of source)
      (target as Map<unknown, unknown>).set(convert(key, 'key'), convert(value, 'item'));
  else if (source instanceof Set) for (const item of source) (target as Set<unknown>).add(convert(item, 'item'));
  else for (const item of source as unknown[]) (target as unknown[]).push(convert(item, 'item'));
  return target;
}
