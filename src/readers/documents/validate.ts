import {
  invalidChoice,
  misplacedElement,
  missingAttribute,
  unexpectedText,
  unknownAttribute,
  unknownElement,
} from '../../errors/bean-files.js';
import type { SourceLocation } from '../../errors/container-error.js';
import { nearestName } from '../../errors/suggest.js';
import { NONE } from '../../model/basics.js';
import { type ElementNode, type ElementRule, type Report, UTIL_NAMESPACE } from './tree.js';
import { attributeNamesOf, BEANS, builtInVocabulary, type Vocabulary } from './vocabulary.js';

/** The place of an element, or of one of its attributes if the format can tell. */
export type Locator = (element: ElementNode, attribute?: string) => SourceLocation;

/** In these, spaces are data. In all others they are strays. */
const VERBATIM_ATTRIBUTES = new Set(['value', 'key', 'null-value', 'value-separator']);

export interface Validation {
  readonly locate: Locator;
  readonly report: Report;
}

/**
 * Checks a tree against the built-in vocabularies, and drops stray spaces. Other namespaces are left to handlers.
 * After a fault it goes on as if the fix had been followed: a misspelt name is corrected, and what has no place is left out.
 */
export function validateTree(
  written: ElementNode,
  validation: Validation,
  beans: Vocabulary = BEANS,
): ElementNode | undefined {
  const vocabulary = written.namespace === undefined ? beans : builtInVocabulary(written.namespace);
  const element = vocabulary === undefined ? written : validateElement(written, vocabulary, validation);
  if (element !== undefined) mendChildren(element, (child) => validateTree(child, validation, beans));
  return element;
}

/** Returns the element to read in its place, if there is any. */
export function validateElement(
  element: ElementNode,
  vocabulary: Vocabulary,
  validation: Validation,
): ElementNode | undefined {
  const { locate, report } = validation;
  if (!Object.hasOwn(vocabulary, element.name)) {
    report(unknownElement(element.name, undefined, Object.keys(vocabulary), locate(element)));
    const meant = respell(element, Object.keys(vocabulary));
    return meant && validateElement(meant, vocabulary, validation);
  }
  const rule = vocabulary[element.name]!;
  const isComplete = validateAttributes(element, rule, validation);
  if (!rule.text && element.text?.trim()) {
    report(unexpectedText(element.name, locate(element)));
    element.faulty = true;
  }
  mendChildren(element, (child) => validatePlace(child, element, rule, validation));
  return isComplete ? element : undefined;
}

/** Returns whether it has all that are required. */
export function validateAttributes(element: ElementNode, rule: ElementRule, validation: Validation): boolean {
  const { attributes } = element;
  for (const name in attributes) validateAttribute(element, name, rule, validation);
  let isComplete = true;
  for (const name of rule.required ?? NONE) {
    if (VERBATIM_ATTRIBUTES.has(name) ? attributes[name] !== undefined : attributes[name]) continue;
    validation.report(missingAttribute(name, element.name, validation.locate(element)));
    isComplete = false;
  }
  return isComplete;
}

function validateAttribute(element: ElementNode, name: string, rule: ElementRule, validation: Validation): void {
  const { attributes } = element;
  const value = VERBATIM_ATTRIBUTES.has(name) ? attributes[name]! : (attributes[name] = attributes[name]!.trim());
  const choices = rule.choices && Object.hasOwn(rule.choices, name) ? rule.choices[name] : undefined;
  if (choices ? choices.includes(value) : rule.attributes?.includes(name) || rule.required?.includes(name)) return;

  const names = attributeNamesOf(rule);
  const location = validation.locate(element, name);
  validation.report(
    choices ? invalidChoice(name, value, choices, location) : unknownAttribute(name, element.name, names, location),
  );
  element.faulty = true;
  delete attributes[name];
  const meant = choices ? undefined : nearestName(name, names);
  if (meant === undefined || meant in attributes) return;
  attributes[meant] = value;
  validateAttribute(element, meant, rule, validation);
}

function validatePlace(
  child: ElementNode,
  parent: ElementNode,
  { children: allowed = NONE }: ElementRule,
  { locate, report }: Validation,
): ElementNode | undefined {
  // The collections of `util` hold elements of `beans`.
  const home = parent.namespace === UTIL_NAMESPACE ? undefined : parent.namespace;
  if (allowed.includes(child.namespace === home ? child.name : '*')) return child;
  const names = allowed.filter((name) => name !== '*');
  report(
    names.includes(child.name)
      ? misplacedElement(child.name, `has not the namespace that <${parent.name}> asks for`, locate(child))
      : unknownElement(child.name, parent.name, names, locate(child)),
  );
  return respell({ ...child, namespace: home }, names);
}

function respell(element: ElementNode, names: readonly string[]): ElementNode | undefined {
  const name = nearestName(element.name, names);
  return name === undefined ? undefined : { ...element, name };
}

/** The list of children is copied only if one of them changes. */
function mendChildren(parent: ElementNode, mend: (child: ElementNode) => ElementNode | undefined): void {
  const children = parent.children ?? NONE;
  let mended: ElementNode[] | undefined;
  for (let at = 0; at < children.length; at++) {
    const child = mend(children[at]!);
    if (child !== children[at]) mended ??= children.slice(0, at);
    if (child === undefined) parent.faulty = true;
    else mended?.push(child);
  }
  if (mended !== undefined) parent.children = mended.length > 0 ? mended : undefined;
}
