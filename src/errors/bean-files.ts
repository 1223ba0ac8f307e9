import { ContainerError, type SourceLocation } from './container-error.js';
import { formatPath } from './format.js';
import { quote } from './properties.js';
import { aboutSpringClass } from './spring-classes.js';
import { didYouMean, nearestName } from './suggest.js';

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

export function needsExactlyOne(
  element: string,
  ways: readonly string[],
  count: number,
  location: SourceLocation,
): ContainerError {
  const summary = `<${element}> needs exactly one of ${ways.join(', ')}, but has ${count === 0 ? 'none' : count}.`;
  return invalid(summary, count === 0 ? 'Add one; <null/> stands for no value.' : 'Keep only one.', location);
}

/** `what` starts the sentence. */
export function givenTwice(what: string, location: SourceLocation): ContainerError {
  return invalid(`${what} is given twice.`, 'Remove one of the two.', location);
}

export function indexUsedTwice(index: number, location: SourceLocation): ContainerError {
  return new ContainerError({
    code: 'NO_MATCHING_CONSTRUCTOR',
    summary: `Two arguments have the index ${index}, so no constructor can take them.`,
    fix: 'Give each argument an index of its own.',
    location,
  });
}

export function badIndex(index: string, location: SourceLocation): ContainerError {
  return invalid(`${quote(index)} is not the index of an argument.`, 'Count the arguments from 0.', location);
}

export function nameUsedTwice(name: string, firstLine: number): ContainerError {
  const summary = `The name ${quote(name)} is already used at line ${firstLine}, in the same <beans>.`;
  return invalid(summary, 'Rename one of the beans. Only a later file or a nested <beans> can override.', undefined);
}

export function beanWithoutClass(): ContainerError {
  return invalid('A bean has no name, class, parent or factory bean.', 'Give it a class.', undefined);
}

export function importCycle(files: readonly string[]): ContainerError {
  const summary = `Bean files import each other: ${files.map(formatPath).join(' → ')}.`;
  return invalid(summary, 'Remove one import. A bean can refer to those of any file without importing it.', undefined);
}

export function tooManyImports(): ContainerError {
  return new ContainerError({
    code: 'LIMIT_EXCEEDED',
    summary: 'The same bean files are imported over and over.',
    fix: 'Import each file once. A bean can refer to those of any file without importing it.',
  });
}

export function noNamespaceHandler(
  name: string,
  namespace: string,
  known: readonly string[],
  location: SourceLocation,
): ContainerError {
  const lastSegment = (uri: string): string => uri.slice(uri.lastIndexOf('/') + 1);
  const nearest = nearestName(lastSegment(namespace), known.map(lastSegment));
  const meant = known.find((uri) => lastSegment(uri) === nearest);
  const fix = `${meant ? `Did you mean '${meant}'? ` : ''}Give a handler for it in the option \`namespaces\`.`;
  return invalid(`Nothing handles ${quote(name)} of the namespace ${quote(namespace)}.`, fix, location);
}

export function handlerFailed(name: string, cause: unknown, location: SourceLocation): ContainerError {
  const reason = cause instanceof Error ? cause.message : String(cause);
  const summary = `The namespace handler refused ${quote(name)}: ${reason}`;
  const fix = 'Correct the element; the error of the handler is the cause of this one.';
  return new ContainerError({ code: 'INVALID_DEFINITION', summary, fix, location }, { cause });
}

export function unknownClassInFile(reference: string, location: SourceLocation | undefined): ContainerError {
  return new ContainerError({
    code: 'CLASS_NOT_FOUND',
    summary: `There is no class ${quote(reference)}.`,
    fix: "Name an export as './module.ts#Name', 'package#Name', or by its dotted path below the classpath.",
    location,
    ...aboutSpringClass(reference),
  });
}

export function badOverrideKey(key: string, separator: string): ContainerError {
  const fix = `Write it as bean${separator}property, or set ignore-unresolvable="true".`;
  return invalid(`The override ${quote(key)} names no bean and property.`, fix, undefined);
}

export function missingSetting(property: string): ContainerError {
  return invalid('The bean is not told what to read or call.', `Set its target and its '${property}'.`, undefined);
}

export function noSuchMember(owner: string, member: string, known: readonly string[]): ContainerError {
  return new ContainerError({
    code: 'INVALID_PROPERTY',
    summary: `There is no ${quote(member)} in ${owner}.`,
    fix: `${didYouMean(member, known)}Name a member that it has.`,
  });
}

export function unknownKey(key: string, valid: readonly string[], location: SourceLocation): ContainerError {
  return invalid(`The key ${quote(key)} has no meaning here.`, chooseFrom(key, valid), location);
}

export function unknownPrefix(prefix: string, known: readonly string[], location: SourceLocation): ContainerError {
  const fix = `${didYouMean(prefix, known)}Give the URI of a prefix of your own under 'namespaces'.`;
  return invalid(`The prefix ${quote(prefix)} stands for no namespace.`, fix, location);
}

export function wrongKindOfData(key: string, expected: string, location: SourceLocation): ContainerError {
  return invalid(`${quote(key)} must hold ${expected}.`, 'Check its indentation and its brackets.', location);
}

export function missingValue(key: string, location: SourceLocation): ContainerError {
  return invalid(
    `${quote(key)} has no value.`,
    "Write null or '', and put text that starts with # in quotes.",
    location,
  );
}

export function expressionTakenForComment(location: SourceLocation): ContainerError {
  return invalid('YAML takes this #{…} for a comment.', 'Put the whole value in quotes.', location);
}

export function unmarkedMapping(
  key: string,
  firstKey: string,
  markers: readonly string[],
  location: SourceLocation,
): ContainerError {
  const fix = `${didYouMean(firstKey, markers)}Put it under one of: ${markers.join(', ')}. A plain object is 'props'.`;
  return invalid(`The value of ${quote(key)} does not say what it is.`, fix, location);
}

export function keyOfNoBean(key: string, names: Iterable<string>, location: SourceLocation): ContainerError {
  const name = key.split('.')[0]!;
  const fix = `${didYouMean(name, names)}Each bean needs a line such as ${name}.(class)=… or ${name}.(parent)=….`;
  return invalid(`The key ${quote(key)} belongs to no bean.`, fix, location);
}

export function missingChild(element: string, child: string, location: SourceLocation): ContainerError {
  return invalid(`<${element}> holds no <${child}>.`, 'Add one, or remove the element.', location);
}

export function belongsToJvm(
  element: string,
  purpose: string,
  instead: string,
  location: SourceLocation,
): ContainerError {
  return invalid(`<${element}> belongs to the JVM: it is for ${purpose}, which Node does not have.`, instead, location);
}

export function notAConverter(reference: string, location: SourceLocation | undefined): ContainerError {
  const fix = 'Let it implement Converter<T>, whose convert(text) makes the value.';
  return invalid(`${quote(reference)} is given as a converter or an editor, but is no Converter.`, fix, location);
}

export function unfitLocatorMethod(method: string): ContainerError {
  return new ContainerError({
    code: 'ILLEGAL_STATE',
    summary: `The method ${method} of a service locator is given no name, and does not say which type it returns.`,
    fix: "Pass the bean's name, or declare a class or an interface as the return type.",
  });
}
