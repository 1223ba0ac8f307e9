import { missingAttribute, needsExactlyOne, unknownElement } from '../../errors/bean-files.js';
import type { SourceLocation } from '../../errors/container-error.js';
import { NONE } from '../../model/basics.js';
import { type BeanReference, type ListValue, type MapValue, ref } from '../../model/values.js';
import { report } from '../components/faults.js';
import { type ElementNode, locationOf } from '../documents/tree.js';
import { flagOr, type Section } from './section.js';

/** Children that stand beside a value without being one. */
const REMARKS = new Set(['description', 'meta', 'key']);
const VALUE_ELEMENTS = ['bean', 'ref', 'idref', 'value', 'null', 'array', 'list', 'set', 'map', 'props'];

/** The one value of a `<property>` or `<constructor-arg>`. */
export function readHeldValue(holder: ElementNode, section: Section): unknown {
  return readOneOf(holder, 'value', 'ref', valuesIn(holder), undefined, section);
}

/** `statedType` is what a collection says of its text. */
export function readValue(element: ElementNode, section: Section, statedType?: string): unknown {
  if (element.namespace !== undefined) return section.readInnerBean(element);
  switch (element.name) {
    case 'bean':
      return section.readInnerBean(element);
    case 'value':
      return typed(element.text ?? '', element.attributes['type'] || statedType);
    case 'null':
      return null;
    case 'ref':
      return readReference(element, section);
    case 'idref': {
      const reference = readReference(element, section);
      return reference && { $value: 'idref', name: reference.name };
    }
    case 'array':
    case 'list':
    case 'set':
      return readItems(element, section);
    case 'map':
      return readMap(element, section);
    case 'props':
      return readProps(element, section);
    default:
      return unreadable(element, section, (at) => unknownElement(element.name, undefined, VALUE_ELEMENTS, at));
  }
}

export function readItems(element: ElementNode, section: Section): ListValue {
  const items = valuesIn(element).map((item) => readValue(item, section, element.attributes['value-type']));
  return { $value: element.name === 'set' ? 'set' : 'list', items, merge: mergeOf(element, section) };
}

export function readMap(map: ElementNode, section: Section): MapValue {
  const entries = valuesIn(map).map((entry): [unknown, unknown] => {
    const keys = entry.children?.filter(({ name }) => name === 'key').flatMap(valuesIn) ?? NONE;
    const valueType = entry.attributes['value-type'] || map.attributes['value-type'];
    if (entry.attributes['value-type'] !== undefined && entry.attributes['value'] === undefined) {
      unreadable(entry, section, (at) => missingAttribute('value', 'entry value-type="…"', at));
    }
    return [
      readOneOf(entry, 'key', 'key-ref', keys, map.attributes['key-type'], section),
      readOneOf(entry, 'value', 'value-ref', valuesIn(entry), valueType, section),
    ];
  });
  return { $value: 'map', entries, merge: mergeOf(map, section) };
}

export function readProps(props: ElementNode, section: Section): MapValue {
  const entries = valuesIn(props).map(({ attributes, children, text = '' }): [unknown, unknown] => [
    attributes['key'],
    // Only YAML and JSON can put more than text there.
    children === undefined ? text.trim() : readValue(children[0]!, section),
  ]);
  return { $value: 'props', entries, merge: mergeOf(props, section) };
}

export function typed(text: string, type: string | undefined): unknown {
  return type ? { $value: 'typed', text, type } : text;
}

/** A value may be an attribute with text, an attribute with a bean's name, or an element, but only one of them. */
function readOneOf(
  holder: ElementNode,
  textAttribute: string,
  referenceAttribute: string,
  elements: readonly ElementNode[],
  statedType: string | undefined,
  section: Section,
): unknown {
  const text = holder.attributes[textAttribute];
  const reference = holder.attributes[referenceAttribute];
  const count = elements.length + Number(text !== undefined) + Number(reference !== undefined);
  if (count !== 1) {
    const ways = [`'${textAttribute}'`, `'${referenceAttribute}'`, 'a child element'];
    return unreadable(holder, section, (at) => needsExactlyOne(holder.name, ways, count, at));
  }
  if (text !== undefined) return typed(text, statedType);
  if (reference === undefined) return readValue(elements[0]!, section, statedType);
  if (reference === '')
    return unreadable(holder, section, (at) => missingAttribute(referenceAttribute, holder.name, at));
  return ref(reference);
}

function readReference(element: ElementNode, section: Section): BeanReference | null {
  const { bean, local, parent } = element.attributes;
  const name = bean || local;
  if (name) return ref(name);
  if (parent) return { $value: 'ref', name: parent, toParent: true };
  return unreadable(element, section, (at) => missingAttribute('bean', element.name, at));
}

/** A survey goes on with null, which fits any type. */
function unreadable(element: ElementNode, { file, context }: Section, faultAt: (at: SourceLocation) => Error): null {
  if (!element.faulty) report(faultAt(locationOf(element, file)), context);
  return null;
}

function valuesIn({ children }: ElementNode): readonly ElementNode[] {
  return children?.filter(({ name, namespace }) => namespace !== undefined || !REMARKS.has(name)) ?? NONE;
}

function mergeOf({ attributes }: ElementNode, { defaults }: Section): boolean {
  return flagOr(attributes['merge'], defaults.merge);
}
