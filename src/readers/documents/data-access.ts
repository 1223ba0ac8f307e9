import { wrongKindOfData } from '../../errors/bean-files.js';
import type { SourceLocation } from '../../errors/container-error.js';
import { NONE } from '../../model/basics.js';
import type { Data, Entry } from './data.js';
import { type ElementNode, newElement } from './tree.js';

/** The entries of a mapping. A key with nothing after it stands for an empty one. */
export function entriesOf({ key, value, at }: Entry): readonly Entry[] {
  if (value.kind === 'null') return NONE;
  if (value.kind !== 'mapping') throw wrongKindOfData(key, 'names with values', at);
  return value.entries;
}

/** The items of a list, each under the list's key. One item may be written without the list. */
export function itemsOf(entry: Entry): Entry[] {
  const { key, value } = entry;
  if (value.kind === 'null') return [];
  return value.kind === 'list' ? value.items.map((item) => ({ key, value: item, at: item.at })) : [entry];
}

export function textOf({ key, value, at }: Entry): string {
  if (value.kind === 'null' || !('text' in value)) throw wrongKindOfData(key, 'text', at);
  return value.kind === 'boolean' ? value.text.toLowerCase() : value.text;
}

/** What an attribute holds in XML: text, or a list joined by commas. */
export function attributeTextOf(entry: Entry): string {
  return entry.value.kind === 'list' ? itemsOf(entry).map(textOf).join(',') : textOf(entry);
}

export function findEntry(data: Data, key: string): Entry | undefined {
  return data.kind === 'mapping' ? data.entries.find((entry) => entry.key === key) : undefined;
}

export function element(
  name: string,
  at: SourceLocation,
  attributes: ElementNode['attributes'] = {},
  children: ElementNode[] = [],
): ElementNode {
  const node = newElement(name, undefined, at, attributes);
  if (children.length > 0) node.children = children;
  return node;
}
