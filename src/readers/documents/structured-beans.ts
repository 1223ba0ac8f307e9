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
import { translateForeign, translateValue } from './structured-values.js';
import { appendChild, type ElementNode } from './tree.js';
import { attributeNamesOf, BEANS } from './vocabulary.js';

type Part = (entry: Entry, translation: Translation) => ElementNode[];

/** The keys of a bean that stand for child elements. */
const PARTS = new Map<string, Part>(
  Object.entries({
    args: translateArguments,
    properties: (entry, translation) =>
      entriesOf(entry).map((it) => element('property', it.at, { name: it.key }, [translateValue(it, translation)])),
    description: (entry) => [{ ...element('description', entry.at), text: textOf(entry) }],
    meta: (entry, translation) => translatePairs('meta', entry, translation),
    qualifiers: (entry, translation) =>
      translateEach(itemsOf(entry), translation, (it) => translateQualifier(it, translation)),
    'lookup-methods': (entry, translation) =>
      translateEach(entriesOf(entry), translation, (it) =>
        element('lookup-method', it.at, { name: it.key, bean: it.value.kind === 'null' ? '' : textOf(it) }),
      ),
    'replaced-methods': (entry, translation) =>
      translateEach(entriesOf(entry), translation, (it) =>
        element('replaced-method', it.at, { name: it.key, replacer: textOf(it) }),
      ),
  } satisfies Record<string, Part>),
);
const BEAN_KEYS = [...attributeNamesOf(BEANS['bean']!), ...PARTS.keys(), 'aliases'];
const QUALIFIER_KEYS = [...attributeNamesOf(BEANS['qualifier']!), 'attributes'];
const ARGUMENT_KEYS = ['index', 'name', 'type'];

/** Plain text is short for a bean that has only a class. */
export function translateBean(bean: Entry, translation: Translation): ElementNode {
  if (bean.value.kind === 'text') return element('bean', bean.at, { class: textOf(bean).trim() });
  const node = element('bean', bean.at);
  const aliases: string[] = [];
  addEach(node, entriesOf(bean), translation, (written) => {
    if (isPrefixed(written)) return addDecoration(node, written, translation);
    const entry = withKnownKey(written, BEAN_KEYS, translation);
    const part = PARTS.get(entry.key);
    if (part !== undefined) for (const child of part(entry, translation)) appendChild(node, child);
    else if (entry.key === 'aliases' || entry.key === 'name') aliases.push(attributeTextOf(entry));
    else addAttribute(node, entry, BEANS['bean']!);
  });
  if (aliases.length > 0) node.attributes['name'] = aliases.join(',');
  return node;
}

/** Text is an attribute of the other namespace, and anything else an element. */
function addDecoration(bean: ElementNode, entry: Entry, translation: Translation): void {
  const { kind } = entry.value;
  if (kind !== 'mapping' && kind !== 'list' && kind !== 'null')
    return void (bean.foreign ??= []).push({ ...splitPrefixed(entry, translation), value: textOf(entry) });
  const child = translateForeign(entry, translation);
  if (child !== undefined) appendChild(bean, child);
}

function translateArguments(args: Entry, translation: Translation): ElementNode[] {
  if (args.value.kind !== 'mapping')
    return itemsOf(args).map((item, index) => translateArgument(item, index, translation));
  return entriesOf(args).map((entry) => {
    const attributes = /^\d+$/.test(entry.key) ? { index: entry.key } : { name: entry.key };
    return element('constructor-arg', entry.at, attributes, [translateValue(entry, translation)]);
  });
}

/** An item of the list goes by its position, unless it says otherwise. `index: null` leaves the match to its type. */
function translateArgument(item: Entry, position: number, translation: Translation): ElementNode {
  const entries = item.value.kind === 'mapping' ? item.value.entries : [];
  const hints = entries.filter(({ key }) => ARGUMENT_KEYS.includes(key));
  const attributes: ElementNode['attributes'] = findEntry(item.value, 'name') ? {} : { index: String(position) };
  for (const hint of hints)
    attributes[hint.key] = hint.value.kind === 'null' ? '' : attempt(translation, () => textOf(hint));
  const rest = entries.filter((entry) => !hints.includes(entry));
  const value: Entry = hints.length === 0 ? item : { ...item, value: { kind: 'mapping', entries: rest, at: item.at } };
  return element('constructor-arg', item.at, attributes, [translateValue(value, translation)]);
}

function translateQualifier(qualifier: Entry, translation: Translation): ElementNode {
  if (qualifier.value.kind !== 'mapping') return element('qualifier', qualifier.at, { value: textOf(qualifier) });
  const node = element('qualifier', qualifier.at);
  return addEach(node, entriesOf(qualifier), translation, (written) => {
    const entry = withKnownKey(written, QUALIFIER_KEYS, translation);
    if (entry.key === 'attributes') node.children = translatePairs('attribute', entry, translation);
    else addAttribute(node, entry, BEANS['qualifier']!);
  });
}

function translatePairs(name: string, pairs: Entry, translation: Translation): ElementNode[] {
  return translateEach(entriesOf(pairs), translation, (pair) =>
    element(name, pair.at, { key: pair.key, value: textOf(pair) }),
  );
}
