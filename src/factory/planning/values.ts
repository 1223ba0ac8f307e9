import { simpleTypeNamed } from '../../environment/conversion.js';
import { hasExpression } from '../../environment/expressions/evaluate.js';
import { MAX_NESTING, nestedTooDeep } from '../../errors/limits.js';
import type { Type } from '../../model/types.js';
import { type InnerBean, isManaged, type ManagedValue, plainText, type Text } from '../../model/values.js';
import type { Entry } from '../registry/entry.js';
import type { BeanIndex } from '../resolution/bean-index.js';
import { lookupPoint } from '../resolution/injection-point.js';
import type { Operand } from './plan.js';
import type { Planner } from './planner.js';

/** The operand for a value of a definition. */
export function planValue(planner: Planner, value: unknown, depth = 0): Operand {
  planner.isData = false;
  if (typeof value === 'string') return planText(value);
  const managed = asManaged(value);
  if (managed === undefined) return { kind: 'ready', value };
  return planner.attempt(
    () => planManaged(planner, managed, managed === value ? undefined : value, depth),
    (error) => ({ kind: 'fault', error }),
  );
}

/** Whether an operand is sure to give a value of this type, so that it needs no conversion. */
export function isSurely(operand: Operand, type: Type): boolean {
  if (type.kind === 'unknown') return true;
  if (typeof operand !== 'object' || operand === null) return false;
  if (operand.kind === 'ready')
    return type.kind === 'primitive' && type.name === 'string' && typeof operand.value === 'string';
  if (operand.kind !== 'collection' || operand.shape !== (type.kind === 'array' ? 'list' : type.kind)) return false;
  return 'element' in type && operand.items.every((item) => isSurely(item, type.element));
}

/** An inner bean whose own name is taken gets its holder's too. `siblings` tells those of one holder apart. */
export function innerBeanName(
  { name = '(inner bean)' }: InnerBean,
  holder: string,
  isTaken: (name: string) => boolean,
  siblings = 0,
): string {
  return isTaken(name) ? `${name}#${holder}${siblings > 0 ? `#${siblings}` : ''}` : name;
}

/** For an inner bean that is not destroyed under its name. */
export function innerEntryOf(beans: BeanIndex, bean: InnerBean, holder: Entry): Entry {
  const name = innerBeanName(bean, holder.name, (wanted) => beans.isNameInUse(wanted));
  return beans.catalog.innerEntry(name, bean.definition, holder.recipe);
}

function planManaged(planner: Planner, managed: ManagedValue, original: unknown, depth: number): Operand {
  if (depth > MAX_NESTING) throw nestedTooDeep('A value of a definition');
  const { types } = planner.beans;
  switch (managed.$value) {
    case 'ready':
      return { kind: 'ready', value: managed.value };
    case 'guarded':
      return planText(managed);
    case 'ref':
      return { kind: 'ref', name: managed.name, toParent: managed.toParent === true };
    case 'type-ref':
      return planner.ask({ ...lookupPoint(types.ofKey(managed.type).type), kind: 'a dependency' });
    case 'idref':
      return { kind: 'idref', name: managed.name };
    case 'typed': {
      const type = simpleTypeNamed(managed.type) ?? types.ofKey(managed.type, planner.recipe.definition.location).type;
      return { kind: 'converted', value: planText(managed.text), type };
    }
    case 'bean':
      return { kind: 'inner', bean: managed };
    default: {
      const items = 'items' in managed ? managed.items : managed.entries.flat();
      const operands = items.map((item) => planValue(planner, item, depth + 1));
      // A plain collection with nothing to resolve is a ready value, and keeps its identity.
      const isReady = original !== undefined && operands.every((operand, at) => isReadyAs(operand, items[at]));
      return isReady
        ? { kind: 'ready', value: original }
        : { kind: 'collection', shape: managed.$value, items: operands };
    }
  }
}

function isReadyAs(operand: Operand, value: unknown): boolean {
  return typeof operand === 'object' && operand?.kind === 'ready' && Object.is(operand.value, value);
}

function planText(text: Text): Operand {
  return hasExpression(text) ? { kind: 'expression', text } : { kind: 'ready', value: plainText(text) };
}

/** A plain array, Set or Map may hold references too. Any other object is a ready value, and is not looked into. */
function asManaged(value: unknown): ManagedValue | undefined {
  if (typeof value !== 'object' || value === null) return undefined;
  if (isManaged(value)) return value;
  if (Array.isArray(value)) return { $value: 'list', items: value };
  const prototype: unknown = Object.getPrototypeOf(value);
  if (prototype === Set.prototype) return { $value: 'set', items: [...(value as Set<unknown>)] };
  return prototype === Map.prototype ? { $value: 'map', entries: [...(value as Map<unknown, unknown>)] } : undefined;
}
