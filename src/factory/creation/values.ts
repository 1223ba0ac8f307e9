import { simpleTypeNamed } from '../../environment/conversion.js';
import { MAX_NESTING, nestedTooDeep } from '../../errors/limits.js';
import { noBeanNamed } from '../../errors/lookup.js';
import { brokenNameReference } from '../../errors/registry.js';
import type { TypeKey } from '../../model/basics.js';
import type { Type } from '../../model/types.js';
import { type BeanReference, type InnerBean, isManaged, type ManagedValue } from '../../model/values.js';
import type { Factory } from '../factory.js';
import type { Recipe } from '../registry/recipe.js';
import { type InjectionPoint, lookupPoint } from '../resolution/injection-point.js';
import { Creation, settleAll, type Work } from './creation.js';
import { beginBean, beginInjection } from './inject.js';
import { convertValue, evaluate } from './text.js';

/** Resolves a value of a definition. What comes back is a `Pending` if it is a bean that is still waiting. */
export function* beginValue(creation: Creation, value: unknown, depth = 0): Work<unknown> {
  if (typeof value === 'string') return value.includes('#{') ? yield* evaluate(creation, value) : value;
  const managed = asManaged(value);
  if (managed === undefined) return value;
  if (depth > MAX_NESTING) throw nestedTooDeep('A value of a definition');

  const { factory, recipe } = creation;
  switch (managed.$value) {
    case 'ready':
      return managed.value;
    case 'guarded':
      return yield* evaluate(creation, managed);
    case 'ref':
      return yield* beginReference(creation, managed);
    case 'type-ref':
      return yield* beginInjection(creation, referencePoint(factory, managed.type));
    case 'idref': {
      const name = String(yield* evaluate(creation, managed.name));
      if (!factory.containsBean(name)) throw brokenNameReference(name, factory.catalog.registry.names());
      return name;
    }
    case 'typed':
      return convertValue(
        factory,
        yield* evaluate(creation, managed.text),
        statedType(factory, recipe, managed.type),
        undefined,
      );
    case 'bean':
      return yield* beginInnerBean(creation, managed);
    default: {
      const items = 'items' in managed ? managed.items : managed.entries.flat();
      const flat = yield* resolveAll(creation, items, depth);
      // A plain collection with nothing to resolve is a ready value, and keeps its identity.
      if (managed !== value && flat.every((item, index) => Object.is(item, items[index]))) return value;
      if ('items' in managed) return managed.$value === 'set' ? new Set(flat) : flat;
      const entries = managed.entries.map((_, index): [unknown, unknown] => [flat[2 * index], flat[2 * index + 1]]);
      return managed.$value === 'map' ? new Map(entries) : Object.fromEntries(entries);
    }
  }
}

/** A plain array, Set or Map may hold references too. Any other object is a ready value, and is not looked into. */
export function asManaged(value: unknown): ManagedValue | undefined {
  if (typeof value !== 'object' || value === null) return undefined;
  if (isManaged(value)) return value;
  if (Array.isArray(value)) return { $value: 'list', items: value };
  const prototype: unknown = Object.getPrototypeOf(value);
  if (prototype === Set.prototype) return { $value: 'set', items: [...(value as Set<unknown>)] };
  return prototype === Map.prototype ? { $value: 'map', entries: [...(value as Map<unknown, unknown>)] } : undefined;
}

export function referencePoint(factory: Factory, key: TypeKey): InjectionPoint {
  return { ...lookupPoint(factory.types.ofKey(key).type), kind: 'a dependency' };
}

export function statedType(factory: Factory, { definition }: Recipe, name: string): Type {
  return simpleTypeNamed(name) ?? factory.types.ofKey(name, definition.location).type;
}

function* resolveAll(creation: Creation, items: readonly unknown[], depth: number): Work<unknown[]> {
  const values: unknown[] = [];
  for (const item of items) values.push(yield* beginValue(creation, item, depth + 1));
  return yield* settleAll(values);
}

function* beginReference(creation: Creation, { name: text, toParent }: BeanReference): Work<unknown> {
  const name = typeof text === 'string' && !text.includes('#{') ? text : String(yield* evaluate(creation, text));
  if (!toParent) return yield* beginBean(creation, name);
  const { parent } = creation.factory;
  if (parent === undefined) throw noBeanNamed(name, []);
  const outcome = parent.request(name, creation);
  return Creation.is(outcome) ? yield outcome : outcome;
}

function* beginInnerBean(creation: Creation, { name = '(inner bean)', definition }: InnerBean): Work<unknown> {
  const { factory, recipe: holder } = creation;
  // Each inner singleton is destroyed under its name, which therefore has to be its own.
  const ownName = factory.dependencies.nameInnerBean(name, holder, factory.isNameInUse(name));
  const outcome = factory.requestInner(factory.catalog.innerRecipe(ownName, definition, holder), creation);
  return Creation.is(outcome) ? yield outcome : outcome;
}
