import { findAnnotation } from '../../model/declaration.js';
import type { Ordered } from '../../model/extensions.js';
import { lineageOf } from '../../model/hierarchy.js';
import type { BeanIndex } from './bean-index.js';
import type { Entry } from '../registry/entry.js';
import { NO_ROLES, rolesOf } from '../registry/roles.js';
import { classOf, type ValueClass } from '../registry/runtime-types.js';
import type { Resolution } from './resolve.js';

export interface Ranked {
  /** It is `PriorityOrdered`. */
  readonly hasPriority: boolean;
  readonly order: number;
}

/** Spring's sources of an order, strongest first: `@Order` on the `@Bean` method, `getOrder()`, `@Order` on the class. */
export function rankOf(beans: BeanIndex, name: string, instance?: unknown): Ranked {
  const owner = beans.ownerOf(name) ?? beans;
  const entry = owner.catalog.registry.entry(owner.canonicalName(name));
  const type = classOf(instance);
  const { hasPriority, order, onClass, isOrdered } = sourcesOfOrder(beans, entry, type);
  if (order !== undefined) return { hasPriority, order };
  const getsOrder = isOrdered && typeof (instance as Ordered).getOrder === 'function';
  return { hasPriority, order: getsOrder ? (instance as Ordered).getOrder() : onClass };
}

interface SourcesOfOrder {
  readonly hasPriority: boolean;
  /** That of the `@Bean` method. */
  readonly order: number | undefined;
  readonly isOrdered: boolean;
  readonly onClass: number;
}

/** An array is sorted for each bean that takes it, so what the sources say is kept for the class that was seen last. */
const lastSources = new WeakMap<Entry, readonly [WeakRef<object>, SourcesOfOrder]>();

function sourcesOfOrder({ types }: BeanIndex, entry: Entry | undefined, type: ValueClass): SourcesOfOrder {
  const last = entry && lastSources.get(entry);
  if (last !== undefined && last[0].deref() === type) return last[1];
  const recipe = entry?.recipe;
  const real = types.typeOfClass(type);
  const roles = type === 'undefined' ? NO_ROLES : rolesOf(real, recipe?.roles);
  const onMethod = findAnnotation(recipe?.definition.annotations ?? [], 'Order');
  const holders = [real, recipe?.exposedType, recipe?.productType && recipe.type];
  const classes = holders.flatMap((it) => (it?.kind === 'named' ? lineageOf(it) : []));
  const onClass = classes.map(({ declaration }) => findAnnotation(declaration.annotations, 'Order')).find(Boolean);
  const sources = {
    hasPriority: roles.has('PriorityOrdered'),
    order: onMethod && Number(onMethod.args[0]),
    isOrdered: roles.has('Ordered'),
    onClass: onClass ? Number(onClass.args[0]) : Infinity,
  };
  if (entry !== undefined && typeof type === 'function') lastSources.set(entry, [new WeakRef(type), sources]);
  return sources;
}

export function compareRanks(a: Ranked, b: Ranked): number {
  if (a.hasPriority !== b.hasPriority) return a.hasPriority ? -1 : 1;
  return a.order === b.order ? 0 : a.order - b.order;
}

/** The beans of `names`, sorted by their order; equals stay as they are. */
function sortBeans<T>(index: BeanIndex, names: readonly string[], beans: readonly T[]): T[] {
  if (beans.length < 2) return [...beans];
  const ranked = beans.map((bean, at) => ({ bean, ...rankOf(index, names[at]!, bean) }));
  return ranked.sort(compareRanks).map(({ bean }) => bean);
}

/** An array is sorted; the others keep the order of registration, as in Spring. */
export function collectBeans(
  index: BeanIndex,
  { names, shape, first }: Resolution & { kind: 'beans' },
  beans: readonly unknown[],
): unknown {
  if (shape === 'array' || shape === 'set') {
    const items = shape === 'array' ? sortBeans(index, names, beans) : beans;
    const all = first === undefined ? items : [index.builtIns.resolvableAt(first), ...items];
    return shape === 'array' ? all : new Set(all);
  }
  const entries = names.map((name, at): [string, unknown] => [name, beans[at]]);
  return shape === 'map' ? new Map(entries) : Object.fromEntries(entries);
}
