import {
  invalidChoice,
  misplacedElement,
  missingAttribute,
  unexpectedText,
  unknownAttribute,
  unknownElement,
} from '../../errors/bean-files.js';
import type { SourceLocation } from '../../errors/container-error.js';
import { NONE } from '../../model/basics.js';
import { type ElementNode, type ElementRule, UTIL_NAMESPACE } from './tree.js';
import { attributeNamesOf, BEANS, builtInVocabulary, type Vocabulary } from './vocabulary.js';

/** The place of an element, or of one of its attributes if the format can tell. */
export type Locator = (element: ElementNode, attribute?: string) => SourceLocation;

/** In these, spaces are data. In all others they are strays. */
const VERBATIM_ATTRIBUTES = new Set(['value', 'key', 'null-value', 'value-separator']);

/** Checks a tree against the built-in vocabularies, and drops stray spaces. Other namespaces are left to handlers. */
export function validateTree(element: ElementNode, locate: Locator, beans: Vocabulary = BEANS): void {
  const vocabulary = element.namespace === undefined ? beans : builtInVocabulary(element.namespace);
  if (vocabulary !== undefined) validateElement(element, vocabulary, locate);
  for (const child of element.children ?? NONE) validateTree(child, locate, beans);
}

export function validateElement(element: ElementNode, vocabulary: Vocabulary, locate: Locator): void {
  if (!Object.hasOwn(vocabulary, element.name)) {
    throw unknownElement(element.name, undefined, Object.keys(vocabulary), locate(element));
  }
  const rule = vocabulary[element.name]!;
  validateAttributes(element, rule, locate);
  if (!rule.text && element.text?.trim()) throw unexpectedText(element.name, locate(element));
  if (element.children !== undefined) validateChildren(element, rule, locate);
}

export function validateAttributes(element: ElementNode, rule: ElementRule, locate: Locator): void {
  const { attributes } = element;
  for (const name in attributes) {
    const value = VERBATIM_ATTRIBUTES.has(name) ? attributes[name]! : (attributes[name] = attributes[name]!.trim());
    const choices = rule.choices && Object.hasOwn(rule.choices, name) ? rule.choices[name] : undefined;
    if (choices !== undefined) {
      if (!choices.includes(value)) throw invalidChoice(name, value, choices, locate(element, name));
    } else if (!rule.attributes?.includes(name) && !rule.required?.includes(name)) {
      throw unknownAttribute(name, element.name, attributeNamesOf(rule), locate(element, name));
    }
  }
  for (const name of rule.required ?? NONE) {
    const isGiven = VERBATIM_ATTRIBUTES.has(name) ? attributes[name] !== undefined : Boolean(attributes[name]);
    if (!isGiven) throw missingAttribute(name, element.name, locate(element));
  }
}

function validateChildren(parent: ElementNode, { children: allowed = NONE }: ElementRule, locate: Locator): void {
  // The collections of `util` hold elements of `beans`.
  const home = parent.namespace === UTIL_NAMESPACE ? undefined : parent.namespace;
  for (const child of parent.children!) {
    if (allowed.includes(child.namespace === home ? child.name : '*')) continue;
    const names = allowed.filter((name) => name !== '*');
    if (child.namespace !== home && names.includes(child.name)) {
      throw misplacedElement(child.name, `has not the namespace that <${parent.name}> asks for`, locate(child));
    }
    throw unknownElement(child.name, parent.name, names, locate(child));
  }
}
