import { missingValue, unmarkedMapping } from '../../errors/bean-files.js';
import { attributeTextOf, element, entriesOf, findEntry, itemsOf, textOf } from './data-access.js';
import type { Entry } from './data.js';
import {
  addAttribute,
  addEach,
  attempt,
  isPrefixed,
  splitPrefixed,
  translateEach,
  type Translation,
  withKnownKey,
} from './structured-elements.js';
import { appendChild, type ElementNode, locationOf, newElement, UTIL_NAMESPACE } from './tree.js';
import { type Locator, validateElement } from './validate.js';
import { attributeNamesOf, BEANS, builtInVocabulary } from './vocabulary.js';

/** A mapping in the place of a value has one of these keys, which says what it is. */
const MARKERS = ['ref', 'parent-ref', 'idref', 'bean', 'value', 'list', 'array', 'set', 'map', 'props'];

/** With `isTyped`, the collection around the value states the type of its text. One at fault is null, which fits any type. */
export function translateValue(entry: Entry, translation: Translation, isTyped = false): ElementNode {
  return attempt(translation, () => translateByKind(entry, translation, isTyped)) ?? element('null', entry.at);
}

function translateByKind(entry: Entry, translation: Translation, isTyped: boolean): ElementNode {
  const { key, value, at } = entry;
  switch (value.kind) {
    case 'null':
      if (value.text === '') throw missingValue(key, at);
      return element('null', at);
    case 'list':
      return element('list', at, {}, translateItems(entry, translation, false));
    case 'mapping':
      return translateMarked(entry, translation);
    default: {
      const attributes = value.kind === 'text' || isTyped ? {} : { type: value.kind };
      return { ...element('value', at, attributes), text: value.text };
    }
  }
}

function translateMarked(holder: Entry, translation: Translation): ElementNode {
  const entries = entriesOf(holder);
  const marker = entries.find((entry) => MARKERS.includes(entry.key) || isPrefixed(entry));
  if (marker === undefined) throw unmarkedMapping(holder.key, entries[0]?.key ?? '', MARKERS, holder.at);
  const others = entries.filter((entry) => entry !== marker);
  const isTyped = others.some(({ key }) => key === 'value-type' || key === 'type');
  const node = translateMarker(marker, translation, isTyped);
  const takesOptions = node.namespace === undefined && !['ref', 'idref', 'bean'].includes(node.name);
  const rule = takesOptions ? BEANS[node.name]! : {};
  return addEach(node, others, translation, (option) =>
    addAttribute(node, withKnownKey(option, attributeNamesOf(rule), translation), rule),
  );
}

function translateMarker(marker: Entry, translation: Translation, isTyped: boolean): ElementNode {
  const { key, at } = marker;
  switch (key) {
    case 'ref':
    case 'idref':
      return element(key, at, { bean: textOf(marker).trim() });
    case 'parent-ref':
      return element('ref', at, { parent: textOf(marker).trim() });
    case 'bean':
      return translation.bean(marker, translation);
    case 'value':
      return translateValue(marker, translation, isTyped);
    case 'list':
    case 'array':
    case 'set':
      return element(key, at, {}, translateItems(marker, translation, isTyped));
    case 'map':
      return element(key, at, {}, translateEntries(marker, translation, isTyped));
    case 'props':
      return element(key, at, {}, translateProps(marker, translation));
    default:
      return translateForeign(marker, translation) ?? element('null', at);
  }
}

function translateItems(list: Entry, translation: Translation, isTyped: boolean): ElementNode[] {
  return itemsOf(list).map((item) => translateValue(item, translation, isTyped));
}

/** Keys that are not text are written as a list of `{ key, value }`. */
function translateEntries(map: Entry, translation: Translation, isTyped: boolean): ElementNode[] {
  if (map.value.kind !== 'list') {
    return entriesOf(map).map((it) =>
      element('entry', it.at, { key: it.key }, [translateValue(it, translation, isTyped)]),
    );
  }
  return translateEach(itemsOf(map), translation, (pair) => {
    const node = element('entry', pair.at);
    return addEach(node, entriesOf(pair), translation, (written) => {
      const part = withKnownKey(written, ['key', 'value'], translation);
      if (part.key === 'value') appendChild(node, translateValue(part, translation, isTyped));
      else appendChild(node, element('key', part.at, {}, [translateValue(part, translation)]));
    });
  });
}

function translateProps(props: Entry, translation: Translation): ElementNode[] {
  return entriesOf(props).map((it) => element('prop', it.at, { key: it.key }, [translateValue(it, translation)]));
}

/**
 * An element of another namespace. Text under a key is an attribute, and a mapping, or a list of them, a child element.
 * `text`, `items` and `entries` hold its text, values and map entries; `children` holds elements in a fixed order.
 * Undefined if a fault leaves nothing of it to read.
 */
export function translateForeign(
  entry: Entry,
  translation: Translation,
  parentNamespace?: string,
): ElementNode | undefined {
  const { namespace, name } = isPrefixed(entry)
    ? splitPrefixed(entry, translation)
    : { namespace: parentNamespace, name: entry.key };
  const node = newElement(name, namespace, entry.at);
  addEach(node, entriesOf(entry), translation, (part) => {
    if (part.key === 'text') node.text = textOf(part);
    else if (isAttribute(part)) node.attributes[part.key] = attributeTextOf(part);
    else for (const child of translateContent(part, entry, node, translation)) appendChild(node, child);
  });
  const vocabulary = builtInVocabulary(namespace);
  const locate: Locator = (culprit) => locationOf(culprit, entry.at.file);
  return vocabulary === undefined ? node : validateElement(node, vocabulary, { locate, report: translation.report });
}

function isAttribute({ key, value }: Entry): boolean {
  if (['items', 'entries', 'children'].includes(key) || value.kind === 'null') return false;
  return value.kind === 'list' ? value.items.every((item) => 'text' in item) : value.kind !== 'mapping';
}

function translateContent(part: Entry, owner: Entry, node: ElementNode, translation: Translation): ElementNode[] {
  const isTyped = findEntry(owner.value, 'value-type') !== undefined;
  const asChildren = (children: readonly Entry[]): ElementNode[] =>
    translateEach(children, translation, (child) => translateForeign(child, translation, node.namespace));
  switch (part.key) {
    case 'items':
      return translateItems(part, translation, isTyped);
    case 'entries':
      return node.namespace === UTIL_NAMESPACE && node.name === 'properties'
        ? translateProps(part, translation)
        : translateEntries(part, translation, isTyped);
    case 'children':
      return asChildren(itemsOf(part).flatMap(entriesOf));
    default:
      return asChildren(part.value.kind === 'list' ? itemsOf(part) : [part]);
  }
}
