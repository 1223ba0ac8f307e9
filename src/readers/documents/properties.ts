import { parseProperties, type PropertyEntry } from '../../environment/properties-format.js';
import { decodeText } from '../../environment/text-decoding.js';
import { keyOfNoBean, unknownKey } from '../../errors/bean-files.js';
import type { SourceLocation } from '../../errors/container-error.js';
import { element } from './data-access.js';
import { appendChild, type ElementNode, type Report } from './tree.js';
import { validateAttributes } from './validate.js';
import { OLD_BEANS } from './vocabulary.js';

const SETTINGS = ['(class)', '(parent)', '(abstract)', '(scope)', '(singleton)', '(lazy-init)'];
const SETTING_KEY = /^(.+)\.\([\w-]+\)$/;

/** Parses Spring's definition format: `till.(class)=shop.Till`, `till.$0=5`, `till.printer(ref)=printer`. */
export function parseDefinitionProperties(file: string, bytes: Uint8Array, report: Report): ElementNode {
  const text = decodeText(bytes, file, { howToDeclare: 'write what is not ASCII as \\uXXXX' });
  // A later line replaces an earlier one of the same key.
  const entries = new Map(parseProperties(text, file).map((entry) => [entry.key, entry]));
  const names = new Set([...entries.keys()].flatMap((key) => SETTING_KEY.exec(key)?.[1] ?? []));

  const beans = new Map<string, ElementNode>();
  for (const entry of entries.values()) {
    const location = { file, line: entry.line, column: 1 };
    const name = ownerOf(entry.key, names);
    if (name === undefined) {
      report(keyOfNoBean(entry.key, names, location));
      continue;
    }
    if (!beans.has(name)) beans.set(name, element('bean', location, { id: name }));
    addEntry(beans.get(name)!, { ...entry, key: entry.key.slice(name.length + 1) }, location, report);
  }
  return element('beans', { file, line: 1, column: 1 }, {}, [...beans.values()]);
}

/** Names and property paths may both hold dots, so the longest name wins. */
function ownerOf(key: string, names: ReadonlySet<string>): string | undefined {
  for (let dot = key.lastIndexOf('.'); dot > 0; dot = key.lastIndexOf('.', dot - 1)) {
    if (names.has(key.slice(0, dot))) return key.slice(0, dot);
  }
  return undefined;
}

function addEntry(bean: ElementNode, { key, value }: PropertyEntry, location: SourceLocation, report: Report): void {
  if (key.startsWith('(')) {
    if (!SETTINGS.includes(key)) {
      bean.faulty = true;
      return report(unknownKey(key, SETTINGS, location));
    }
    bean.attributes[key.slice(1, -1)] = value;
    return void validateAttributes(bean, OLD_BEANS['bean']!, { locate: () => location, report });
  }
  const target = key.replace(/\(ref\)$/, '');
  const held = target === key ? valueAttributes(value) : { ref: value.trim() };
  const child = target.startsWith('$')
    ? element('constructor-arg', location, { index: target.slice(1), ...held })
    : element('property', location, { name: target, ...held });
  appendChild(bean, child);
}

/** `*name` is a reference, and `**` stands for a star. */
function valueAttributes(value: string): ElementNode['attributes'] {
  if (!value.startsWith('*')) return { value };
  return value.startsWith('**') ? { value: value.slice(1) } : { ref: value.slice(1).trim() };
}
