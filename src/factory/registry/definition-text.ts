import { severalPlaceholdersIn } from '../../environment/placeholders.js';
import { locate, type SourceLocation } from '../../errors/container-error.js';
import { MAX_NESTING, nestedTooDeep } from '../../errors/limits.js';
import { type BeanDefinition, createDefinition } from '../../model/definition.js';
import { PriorityOrdered } from '../../model/extensions.js';
import { isManaged, isText, plainText, type Text } from '../../model/values.js';

/** Null, from a configurer's `null-value`, makes a value null and leaves a name as it is. */
export type Rewrite = (text: Text) => Text | null;

interface Rewriting {
  readonly rewrite: Rewrite;
  readonly faults: unknown[] | undefined;
  readonly location: SourceLocation | undefined;
}

const NAME_FIELDS = ['parentName', 'beanClass', 'factoryBeanName', 'factoryMethodName', 'scope'] as const;

/**
 * The fields of `definition` that change when all its text is rewritten, or undefined if none does.
 * Given `faults`, a value or an item that fails is noted there and becomes null.
 */
export function rewriteDefinition(
  definition: BeanDefinition,
  rewrite: Rewrite,
  depth = 0,
  faults?: unknown[],
): Partial<BeanDefinition> | undefined {
  // Nothing in a scanned class's definition is text: its class name is a path, which may hold anything.
  const hasValues = definition.properties.size + definition.constructorArgs.length > 0;
  if (definition.origin === 'scan' && !hasValues && !definition.scope.includes('{')) return undefined;
  // A configurer's own settings are not for other configurers to fill.
  if (definition.origin === 'file' && definition.provides?.includes(PriorityOrdered)) return undefined;

  let changes: Partial<BeanDefinition> | undefined;
  const rewriteAt = (value: unknown, location = definition.location): unknown =>
    rewriteOrNote(value, { rewrite, faults, location }, depth);

  for (const field of NAME_FIELDS) {
    const name = definition[field];
    const rewritten = typeof name === 'string' ? plainText((rewriteAt(name) as Text | null) ?? name) : name;
    if (rewritten !== name) changes = { ...changes, [field]: rewritten };
  }
  for (const [name, value] of definition.properties) {
    const rewritten = rewriteAt(value, definition.propertyLocations?.get(name));
    if (!Object.is(rewritten, value))
      ((changes ??= {}).properties ??= new Map(definition.properties)).set(name, rewritten);
  }
  const constructorArgs = mapItems(definition.constructorArgs, (argument) => {
    const value = rewriteAt(argument.value);
    return Object.is(value, argument.value) ? argument : { ...argument, value };
  });
  return constructorArgs === definition.constructorArgs ? changes : { ...changes, constructorArgs };
}

function rewriteOrNote(value: unknown, rewriting: Rewriting, depth: number): unknown {
  try {
    return rewriteValue(value, rewriting, depth);
  } catch (error) {
    const fault = locate(error, rewriting.location);
    if (rewriting.faults === undefined) throw fault;
    rewriting.faults.push(fault);
    for (const placeholder of severalPlaceholdersIn(value)) rewriteOrNote(placeholder, rewriting, depth);
    return null;
  }
}

/** Returns `value` itself where nothing in it changes. */
function rewriteValue(value: unknown, rewriting: Rewriting, depth: number): unknown {
  const { rewrite, faults } = rewriting;
  if (isText(value)) return rewrite(value);
  if (typeof value !== 'object' || value === null) return value;
  if (depth > MAX_NESTING) throw nestedTooDeep('A value of a definition');

  const inner = (item: unknown): unknown => rewriteOrNote(item, rewriting, depth + 1);
  if (Array.isArray(value)) return mapItems(value, inner);
  if (value instanceof Set || value instanceof Map) {
    const items = [...value];
    const rewritten = mapItems(items, inner);
    if (rewritten === items) return value;
    return value instanceof Set ? new Set(rewritten) : new Map(rewritten as [unknown, unknown][]);
  }
  if (!isManaged(value)) return value;
  switch (value.$value) {
    case 'ref':
    case 'idref':
      return replace(value, 'name', rewrite(value.name) ?? value.name);
    case 'typed': {
      const text = rewrite(value.text);
      return text === null ? null : replace(value, 'text', text);
    }
    case 'list':
    case 'set':
      return replace(value, 'items', mapItems(value.items, inner));
    case 'map':
    case 'props':
      return replace(value, 'entries', mapItems(value.entries, inner));
    case 'bean': {
      const changes = rewriteDefinition(value.definition, rewrite, depth + 1, faults);
      return changes ? { ...value, definition: createDefinition({ ...value.definition, ...changes }) } : value;
    }
    default:
      return value;
  }
}

function replace<T extends object>(value: T, key: keyof T, part: unknown): T {
  return value[key] === part ? value : { ...value, [key]: part };
}

function mapItems<T>(items: readonly T[], change: (item: T) => T): T[] {
  let changed: T[] | undefined;
  for (const [index, item] of items.entries()) {
    const replacement = change(item);
    if (!Object.is(replacement, item)) (changed ??= [...items])[index] = replacement;
  }
  return changed ?? (items as T[]);
}

/** A copy in which collections and inner beans can be edited too. Ready objects stay themselves. */
export function copyDefinition(definition: BeanDefinition): BeanDefinition {
  return createDefinition({
    ...definition,
    properties: new Map([...definition.properties].map(([name, value]) => [name, copyValue(value)])),
    constructorArgs: definition.constructorArgs.map((argument) => ({ ...argument, value: copyValue(argument.value) })),
  });
}

function copyValue(value: unknown): unknown {
  if (!isManaged(value)) return value;
  if ('items' in value) return { ...value, items: value.items.map(copyValue) };
  if ('entries' in value) return { ...value, entries: value.entries.map((entry) => entry.map(copyValue)) };
  return value.$value === 'bean' ? { ...value, definition: copyDefinition(value.definition) } : { ...value };
}

/** The inner beans of a definition, at any depth. */
export function innerDefinitions(definition: BeanDefinition): BeanDefinition[] {
  const found: BeanDefinition[] = [];
  const values: unknown[] = [{ $value: 'bean', definition }];
  for (const value of values) {
    if (!isManaged(value)) continue;
    if ('items' in value) for (const item of value.items) values.push(item);
    if ('entries' in value) for (const entry of value.entries) values.push(...entry);
    if (value.$value !== 'bean') continue;
    if (value.definition !== definition) found.push(value.definition);
    values.push(...value.definition.properties.values(), ...value.definition.constructorArgs.map((arg) => arg.value));
  }
  return found;
}
