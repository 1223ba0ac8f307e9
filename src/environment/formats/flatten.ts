import type { SourceLocation } from '../../errors/container-error.js';
import { MAX_NESTING, nestedTooDeep } from '../../errors/limits.js';
import { isPlainObject } from '../plain-objects.js';

/**
 * Nested data as properties: `db.url`, `hosts[0]`. A list of simple values also answers to its own key,
 * with commas between the items, so that a placeholder can name it.
 */
export function flatten(data: object, nullValue: string | undefined, location?: SourceLocation): Map<string, string> {
  const properties = new Map<string, string>();

  function add(key: string, value: unknown, depth: number): void {
    if (depth > MAX_NESTING) throw nestedTooDeep('A property', location);
    if (Array.isArray(value) || value instanceof Set) {
      const items: unknown[] = [...value];
      if (!items.some(isNested)) properties.set(key, items.map(textOf).join(','));
      items.forEach((item, index) => add(`${key}[${index}]`, item, depth + 1));
    } else if (isNested(value)) {
      for (const [name, item] of entriesOf(value)) add(childKey(key, String(name)), item, depth + 1);
    } else if (value != null || nullValue !== undefined) {
      properties.set(key, textOf(value ?? nullValue));
    }
  }

  for (const [name, value] of entriesOf(data)) add(String(name), value, 1);
  return properties;
}

function isNested(value: unknown): value is object {
  return Array.isArray(value) || value instanceof Set || value instanceof Map || isPlainObject(value);
}

function entriesOf(value: object): Iterable<readonly [unknown, unknown]> {
  return value instanceof Map ? value : Object.entries(value);
}

function childKey(parent: string, name: string): string {
  return name.startsWith('[') ? parent + name : `${parent}.${name}`;
}

function textOf(value: unknown): string {
  return (value instanceof Date ? value.toJSON() : undefined) ?? String(value ?? '');
}
