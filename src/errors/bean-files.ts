import { ContainerError, type SourceLocation } from './container-error.js';
import { formatPath } from './format.js';
import { quote } from './properties.js';
import { didYouMean } from './suggest.js';

const SYNTAX_FIXES = {
  XML: 'Close each element, declare each prefix with xmlns:…, and write & and < in text as &amp; and &lt;.',
  YAML: 'Indent with spaces, and put quotes around a value that holds ": " or starts with a sign such as * ! # or {.',
  JSON: 'Put double quotes around names and text, and commas between entries.',
};

function invalid(summary: string, fix: string, location: SourceLocation | undefined): ContainerError {
  return new ContainerError({ code: 'INVALID_DEFINITION', summary, fix, location });
}

function chooseFrom(wrong: string, valid: readonly string[]): string {
  return valid.length === 0 ? 'Remove it.' : `${didYouMean(wrong, valid)}Valid here: ${valid.join(', ')}.`;
}

export function malformedBeanFile(
  format: keyof typeof SYNTAX_FIXES,
  problem: string,
  location: SourceLocation,
): ContainerError {
  return invalid(`The bean file is not valid ${format}: ${problem}.`, SYNTAX_FIXES[format], location);
}

export function notABeanFile(
  root: string,
  namespace: string | undefined,
  expected: string,
  location: SourceLocation,
): ContainerError {
  const found = namespace === undefined ? `<${root}>` : `<${root}> of the namespace ${quote(namespace)}`;
  return invalid(`The file starts with ${found}.`, `Start it with <beans xmlns="${expected}">.`, location);
}

export function externalEntity(name: string, location: SourceLocation): ContainerError {
  const summary = `The entity &${name}; names another file, and external entities are never read.`;
  return invalid(summary, 'Use <import resource="…"/>, or declare its text in the DOCTYPE.', location);
}

export function circularEntity(names: readonly string[], location: SourceLocation): ContainerError {
  const summary = `Entities lead back to themselves: ${names.map((name) => `&${name};`).join(' → ')}.`;
  return invalid(summary, 'Give one of them text that does not refer to the others.', location);
}

export function unknownElement(
  name: string,
  parent: string | undefined,
  valid: readonly string[],
  location: SourceLocation,
): ContainerError {
  const summary = parent === undefined ? `There is no element <${name}>.` : `<${parent}> cannot hold <${name}>.`;
  return invalid(summary, chooseFrom(name, valid), location);
}

export function misplacedElement(name: string, problem: string, location: SourceLocation): ContainerError {
  return invalid(`<${name}> ${problem}.`, 'Move it, or correct its name and prefix.', location);
}

export function unknownAttribute(
  name: string,
  element: string,
  valid: readonly string[],
  location: SourceLocation,
): ContainerError {
  return invalid(`<${element}> has no attribute ${quote(name)}.`, chooseFrom(name, valid), location);
}

export function missingAttribute(name: string, element: string, location: SourceLocation): ContainerError {
  return invalid(`'${name}' is missing from <${element}>, or empty.`, `Give it a value for '${name}'.`, location);
}

export function invalidChoice(
  name: string,
  value: string,
  valid: readonly string[],
  location: SourceLocation | undefined,
): ContainerError {
  return invalid(`'${name}' cannot be ${quote(value)}.`, chooseFrom(value, valid), location);
}

export function unexpectedText(element: string, location: SourceLocation): ContainerError {
  return invalid(`<${element}> cannot hold text.`, 'Put the text in <value>…</value>, or in a comment.', location);
}
