import { invalidChoice, unknownKey, unknownPrefix } from '../../errors/bean-files.js';
import { attributeTextOf, entriesOf, textOf } from './data-access.js';
import type { Entry } from './data.js';
import type { ElementNode, ElementRule } from './tree.js';
import { attributeNamesOf } from './vocabulary.js';

/** What is in force while a part of a YAML or JSON file is turned into elements. */
export interface Translation {
  /** Namespace URIs by prefix. */
  readonly prefixes: ReadonlyMap<string, string>;
  /** Beans hold values, and values hold beans. */
  readonly bean: (bean: Entry, translation: Translation) => ElementNode;
}

export function withPrefixes(outer: Translation, namespaces: Entry | undefined): Translation {
  if (namespaces === undefined) return outer;
  const declared = entriesOf(namespaces).map((entry) => [entry.key, textOf(entry)] as const);
  return { ...outer, prefixes: new Map([...outer.prefixes, ...declared]) };
}

export function isPrefixed({ key }: Entry): boolean {
  return key.includes(':');
}

export function splitPrefixed({ key, at }: Entry, { prefixes }: Translation): { namespace: string; name: string } {
  const prefix = key.slice(0, key.indexOf(':'));
  const namespace = prefixes.get(prefix);
  if (namespace === undefined) throw unknownPrefix(prefix, [...prefixes.keys()], at);
  return { namespace, name: key.slice(prefix.length + 1) };
}

/** Takes an entry as an attribute, if the rule has one of that name. `otherKeys` are those that the caller knows. */
export function addAttribute(node: ElementNode, entry: Entry, rule: ElementRule, otherKeys: readonly string[]): void {
  const { key, at } = entry;
  const names = attributeNamesOf(rule);
  if (!names.includes(key)) throw unknownKey(key, [...names, ...otherKeys], at);
  const value = attributeTextOf(entry).trim();
  const choices = rule.choices?.[key];
  if (choices !== undefined && !choices.includes(value)) throw invalidChoice(key, value, choices, at);
  node.attributes[key] = value;
}
