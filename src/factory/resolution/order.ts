import { findAnnotation } from '../../model/declaration.js';
import type { Ordered } from '../../model/extensions.js';
import { lineageOf } from '../../model/hierarchy.js';
import { UNKNOWN } from '../../model/types.js';
import type { Factory } from '../factory.js';
import { NO_ROLES, type Roles, rolesOf } from '../registry/roles.js';
import { withoutPrefix } from './bean-types.js';
import type { Resolution } from './resolve.js';

export interface Ranked {
  /** It is `PriorityOrdered`. */
  readonly hasPriority: boolean;
  readonly order: number;
}

/** Spring's sources of an order, strongest first: `@Order` on the `@Bean` method, `getOrder()`, `@Order` on the class. */
export function rankOf(factory: Factory, name: string, instance?: unknown): Ranked {
  const owner = factory.ownerOf(name) ?? factory;
  const recipe = owner.catalog.recipe(owner.canonicalName(withoutPrefix(name)));
  const real = factory.types.typeOfValue(instance);
  const roles: Roles = instance == null ? NO_ROLES : rolesOf(real, recipe?.roles);
  const hasPriority = roles.has('PriorityOrdered');

  const onMethod = findAnnotation(recipe?.definition.annotations ?? [], 'Order');
  if (onMethod !== undefined) return { hasPriority, order: Number(onMethod.args[0]) };
  if (roles.has('Ordered') && typeof (instance as Ordered).getOrder === 'function') {
    return { hasPriority, order: (instance as Ordered).getOrder() };
  }
  const classes = [real, recipe?.exposedType ?? UNKNOWN].flatMap((type) =>
    type.kind === 'named' ? lineageOf(type) : [],
  );
  const onClass = classes.map(({ declaration }) => findAnnotation(declaration.annotations, 'Order')).find(Boolean);
  return { hasPriority, order: onClass ? Number(onClass.args[0]) : Infinity };
}

export function compareRanks(a: Ranked, b: Ranked): number {
  if (a.hasPriority !== b.hasPriority) return a.hasPriority ? -1 : 1;
  return a.order === b.order ? 0 : a.order - b.order;
}

/** The beans of `names`, sorted by their order; equals stay as they are. */
export function sortBeans<T>(factory: Factory, names: readonly string[], beans: readonly T[]): T[] {
  if (beans.length < 2) return [...beans];
  const ranked = beans.map((bean, index) => ({ bean, ...rankOf(factory, names[index]!, bean) }));
  return ranked.sort(compareRanks).map(({ bean }) => bean);
}

/** An array is sorted; the others keep the order of registration, as in Spring. */
export function collectBeans(
  factory: Factory,
  { names, shape }: Resolution & { kind: 'beans' },
  beans: readonly unknown[],
): unknown {
  if (shape === 'array') return sortBeans(factory, names, beans);
  if (shape === 'set') return new Set(beans);
  const entries = names.map((name, index): [string, unknown] => [name, beans[index]]);
  return shape === 'map' ? new Map(entries) : Object.fromEntries(entries);
}
