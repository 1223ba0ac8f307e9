import type { SourceLocation } from '../../errors/container-error.js';
import {
  MAX_EXPANDED_CHARACTERS,
  MAX_EXPANDED_KEY_PARTS,
  MAX_NESTING,
  nestedTooDeep,
  propertiesTooLarge,
} from '../../errors/limits.js';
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

/**
 * Throws if data from outside would flatten to too much. Small data can: a long key is repeated for each item below it,
 * and an object is spelled out wherever it occurs.
 */
export function checkExpansion(data: object, owner: string): void {
  let parts = 0;
  let characters = 0;

  function count(value: unknown, keyLength: number, keyParts: number, depth: number): void {
    if (depth > MAX_NESTING) throw nestedTooDeep(`A property of ${owner}`);
    characters += keyLength + (isNested(value) ? 0 : textOf(value).length);
    parts += isNested(value) ? 1 : keyParts;
    if (parts > MAX_EXPANDED_KEY_PARTS || characters > MAX_EXPANDED_CHARACTERS) throw propertiesTooLarge(owner);
    if (!isNested(value)) return;
    const list = value instanceof Set ? [...value] : value;
    for (const [key, item] of Array.isArray(list) ? list.entries() : entriesOf(list)) {
      const name = String(key);
      const nameParts = name.split(/[.[\]]/, MAX_EXPANDED_KEY_PARTS + 1).length;
      count(item, keyLength + 1 + name.length, keyParts + nameParts, depth + 1);
    }
  }

  count(data, 0, 0, 0);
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
