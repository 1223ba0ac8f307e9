import { decodeText } from '../../environment/text-decoding.js';
import { withUnixLineEnds } from './positions.js';
import { attributeTextOf, element, entriesOf, findEntry, itemsOf, textOf } from './data-access.js';
import { type DataFormat, type Entry, parseData } from './data.js';
import { translateBean } from './structured-beans.js';
import { addAttribute, isPrefixed, type Translation, withPrefixes } from './structured-elements.js';
import { translateForeign, translateValue } from './structured-values.js';
import { type ElementNode, springNamespace } from './tree.js';
import { BEANS } from './vocabulary.js';

const USUAL_PREFIXES = new Map(['util', 'context', 'aop'].map((prefix) => [prefix, springNamespace(prefix)]));
const SECTION_KEYS = ['$schema', 'description', 'namespaces', 'imports', 'aliases', 'beans', 'sections'];
const COLLECTION_KEYS = ['list', 'set', 'map', 'props'];

/** Parses a YAML or JSON bean file into the tree that its XML twin has. Each YAML document is a nested `<beans>`. */
export function parseStructured(file: string, bytes: Uint8Array, format: DataFormat): ElementNode {
  const documents = parseData(withUnixLineEnds(decodeText(bytes, file)), file, format);
  const translation: Translation = { prefixes: USUAL_PREFIXES, bean: translateBean };
  const sections = documents.map((value) => translateSection({ key: 'the file', value, at: value.at }, translation));
  return element('beans', { file, line: 1, column: 1 }, {}, sections);
}

function translateSection(section: Entry, outer: Translation): ElementNode {
  const translation = withPrefixes(outer, findEntry(section.value, 'namespaces'));
  const node = element('beans', section.at);
  node.children = entriesOf(section).flatMap((entry) => {
    switch (entry.key) {
      case '$schema':
      case 'description':
      case 'namespaces':
        return [];
      case 'imports':
        return itemsOf(entry).map(translateImport);
      case 'aliases':
        return entriesOf(entry).map((alias) => element('alias', alias.at, { alias: alias.key, name: textOf(alias) }));
      case 'sections':
        return itemsOf(entry).map((nested) => translateSection(nested, translation));
      case 'beans':
        return translateBeans(entry, translation);
    }
    if (isPrefixed(entry)) return translateForeigners(entry, translation);
    addAttribute(node, entry, BEANS['beans']!, SECTION_KEYS);
    return [];
  });
  return node;
}

function translateImport(location: Entry): ElementNode {
  return element('import', location.at, { resource: attributeTextOf(location) });
}

function translateForeigners(entry: Entry, translation: Translation): ElementNode[] {
  const uses = entry.value.kind === 'null' ? [entry] : itemsOf(entry);
  return uses.map((use) => translateForeign(use, translation));
}

/** A mapping names its beans by its keys. A list also allows unnamed beans, and imports between them. */
function translateBeans(beans: Entry, translation: Translation): ElementNode[] {
  if (beans.value.kind === 'list') {
    return itemsOf(beans).map((item) => {
      const imported = soleEntryOf(item);
      return imported?.key === 'import' ? translateImport(imported) : translateDefinition(item, translation);
    });
  }
  return entriesOf(beans).map((named) => {
    const node = translateDefinition(named, translation);
    // An `id` beside the key is one more name.
    const { id, name } = node.attributes;
    if (id !== undefined && id !== named.key) node.attributes['name'] = `${id},${name ?? ''}`;
    node.attributes['id'] = named.key;
    return node;
  });
}

function translateDefinition(definition: Entry, translation: Translation): ElementNode {
  const sole = soleEntryOf(definition);
  if (sole !== undefined && isPrefixed(sole)) return translateForeign(sole, translation);
  if (sole === undefined || !COLLECTION_KEYS.includes(sole.key)) return translateBean(definition, translation);
  const collection = translateValue(definition, translation);
  return { ...collection, name: sole.key === 'props' ? 'properties' : sole.key, namespace: springNamespace('util') };
}

function soleEntryOf({ value }: Entry): Entry | undefined {
  return value.kind === 'mapping' && value.entries.length === 1 ? value.entries[0] : undefined;
}
