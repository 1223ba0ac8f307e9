import { invalidChoice, unknownKey, unknownPrefix } from '../../errors/bean-files.js';
import { ContainerError } from '../../errors/container-error.js';
import { nearestName } from '../../errors/suggest.js';
import { attributeTextOf, entriesOf, textOf } from './data-access.js';
import type { Entry } from './data.js';
import type { ElementNode, ElementRule, Report } from './tree.js';

/** What is in force while a part of a YAML or JSON file is turned into elements. */
export interface Translation {
  /** Namespace URIs by prefix. */
  readonly prefixes: ReadonlyMap<string, string>;
  /** Beans hold values, and values hold beans. */
  readonly bean: (bean: Entry, translation: Translation) => ElementNode;
  readonly report: Report;
}

export function withPrefixes(outer: Translation, namespaces: Entry | undefined): Translation {
  if (namespaces === undefined) return outer;
  const prefixes = new Map(outer.prefixes);
  for (const entry of attempt(outer, () => entriesOf(namespaces)) ?? [])
    attempt(outer, () => prefixes.set(entry.key, textOf(entry)));
  return { ...outer, prefixes };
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

/** A misspelt key is reported, and then read as the one that was meant. */
export function withKnownKey(entry: Entry, keys: readonly string[], { report }: Translation): Entry {
  if (keys.includes(entry.key)) return entry;
  const fault = unknownKey(entry.key, keys, entry.at);
  const key = nearestName(entry.key, keys);
  if (key === undefined) throw fault;
  report(fault);
  return { ...entry, key };
}

export function addAttribute(node: ElementNode, entry: Entry, rule: ElementRule): void {
  const { key, at } = entry;
  const value = attributeTextOf(entry).trim();
  const choices = rule.choices?.[key];
  if (choices !== undefined && !choices.includes(value)) throw invalidChoice(key, value, choices, at);
  node.attributes[key] = value;
}

/** Undefined if the step has a fault, which is reported. */
export function attempt<T>({ report }: Translation, step: () => T): T | undefined {
  try {
    return step();
  } catch (error) {
    if (!(error instanceof ContainerError)) throw error;
    report(error);
    return undefined;
  }
}

/** The elements of all the entries but those at fault. */
export function translateEach(
  entries: readonly Entry[],
  translation: Translation,
  translate: (entry: Entry, index: number) => ElementNode | ElementNode[] | undefined,
): ElementNode[] {
  return entries.flatMap((entry, index) => attempt(translation, () => translate(entry, index)) ?? []);
}

/** Has `add` put each entry into the node, but for those at fault. */
export function addEach(
  node: ElementNode,
  entries: readonly Entry[],
  translation: Translation,
  add: (entry: Entry) => void,
): ElementNode {
  for (const entry of entries) if (!attempt(translation, () => (add(entry), true))) node.faulty = true;
  return node;
}
