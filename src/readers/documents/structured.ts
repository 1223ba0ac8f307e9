import { decodeText } from '../../environment/text-decoding.js';
import { withUnixLineEnds } from './positions.js';
import { attributeTextOf, element, entriesOf, findEntry, itemsOf, textOf } from './data-access.js';
import { type DataFormat, type Entry, parseData } from './data.js';
import { translateBean } from './structured-beans.js';
import {
  addAttribute,
  attempt,
  isPrefixed,
  translateEach,
  type Translation,
  withKnownKey,
  withPrefixes,
} from './structured-elements.js';
import { translateForeign, translateValue } from './structured-values.js';
import { type ElementNode, type Report, springNamespace } from './tree.js';
import { attributeNamesOf, BEANS } from './vocabulary.js';

const USUAL_PREFIXES = new Map(
  ['util', 'context', 'aop', 'task', 'cache'].map((prefix) => [prefix, springNamespace(prefix)]),
);
const SECTION_KEYS = [
  ...attributeNamesOf(BEANS['beans']!),
  '$schema',
  'description',
  'namespaces',
  'imports',
  'aliases',
  'beans',
  'sections',
];
const COLLECTION_KEYS = ['list', 'set', 'map', 'props'];

/** Parses a YAML or JSON bean file into the tree that its XML twin has. Each YAML document is a nested `<beans>`. */
export function parseStructured(file: string, bytes: Uint8Array, format: DataFormat, report: Report): ElementNode {
  const documents = parseData(withUnixLineEnds(decodeText(bytes, file)), file, format, report);
  const translation: Translation = { prefixes: USUAL_PREFIXES, bean: translateBean, report };
  const entries = documents.map((value) => ({ key: 'the file', value, at: value.at }));
  return element('beans', { file, line: 1, column: 1 }, {}, translateSections(entries, translation));
}

function translateSections(sections: readonly Entry[], translation: Translation): ElementNode[] {
  return translateEach(sections, translation, (section) => translateSection(section, translation));
}

function translateSection(section: Entry, outer: Translation): ElementNode {
  const translation = withPrefixes(outer, findEntry(section.value, 'namespaces'));
  const node = element('beans', section.at);
  node.children = translateEach(entriesOf(section), translation, (written) => {
    if (isPrefixed(written)) return translateForeigners(written, translation);
    const entry = withKnownKey(written, SECTION_KEYS, translation);
    switch (entry.key) {
      case '$schema':
      case 'description':
      case 'namespaces':
        return [];
      case 'imports':
        return translateEach(itemsOf(entry), translation, translateImport);
      case 'aliases':
        return translateEach(entriesOf(entry), translation, translateAlias);
      case 'sections':
        return translateSections(itemsOf(entry), translation);
      case 'beans':
        return translateBeans(entry, translation);
    }
    addAttribute(node, entry, BEANS['beans']!);
    return [];
  });
  return node;
}

function translateAlias(alias: Entry): ElementNode {
  return element('alias', alias.at, { alias: alias.key, name: textOf(alias) });
}

function translateImport(location: Entry): ElementNode {
  return element('import', location.at, { resource: attributeTextOf(location) });
}

function translateForeigners(entry: Entry, translation: Translation): ElementNode[] {
  const uses = entry.value.kind === 'null' ? [entry] : itemsOf(entry);
  return translateEach(uses, translation, (use) => translateForeign(use, translation));
}

/** A mapping names its beans by its keys. A list also allows unnamed beans, and imports between them. */
function translateBeans(beans: Entry, translation: Translation): ElementNode[] {
  if (beans.value.kind === 'list') {
    return translateEach(itemsOf(beans), translation, (item) => {
      const imported = soleEntryOf(item);
      return imported?.key === 'import' ? translateImport(imported) : translateDefinition(item, translation);
    });
  }
  return entriesOf(beans).map((named) => {
    // Its name stays known, whatever is wrong with it.
    const node: ElementNode = attempt(translation, () => translateDefinition(named, translation)) ?? {
      ...element('bean', named.at),
      faulty: true,
    };
    // An `id` beside the key is one more name.
    const { id, name } = node.attributes;
    if (id !== undefined && id !== named.key) node.attributes['name'] = `${id},${name ?? ''}`;
    node.attributes['id'] = named.key;
    return node;
  });
}

function translateDefinition(definition: Entry, translation: Translation): ElementNode | undefined {
  const sole = soleEntryOf(definition);
  if (sole !== undefined && isPrefixed(sole)) return translateForeign(sole, translation);
  if (sole === undefined || !COLLECTION_KEYS.includes(sole.key)) return translateBean(definition, translation);
  const collection = translateValue(definition, translation);
  return { ...collection, name: sole.key === 'props' ? 'properties' : sole.key, namespace: springNamespace('util') };
}

function soleEntryOf({ value }: Entry): Entry | undefined {
  return value.kind === 'mapping' && value.entries.length === 1 ? value.entries[0] : undefined;
}
