import { badIndex, beanWithoutClass, givenTwice, indexUsedTwice } from '../../errors/bean-files.js';
import { SPRING_QUALIFIER } from '../../factory/resolution/qualifiers.js';
import { NONE } from '../../model/basics.js';
import {
  type BeanDefinition,
  type BeanQualifier,
  type ConstructorArgument,
  createDefinition,
  type MethodOverride,
} from '../../model/definition.js';
import type { SourceLocation } from '../../errors/container-error.js';
import { report } from '../components/faults.js';
import { type ElementNode, locationOf } from '../documents/tree.js';
import { substituteBuiltIn } from './built-in/classes.js';
import { choiceOr, flagOr, type Section, splitNames } from './section.js';
import { readHeldValue } from './values.js';

/** These are what roastery's `Qualifier` stands for. */
const PLAIN_QUALIFIERS = ['Qualifier', SPRING_QUALIFIER, 'javax.inject.Named'];

/** A bean's name and then its aliases. */
export function namesOf({ attributes: { id, name } }: ElementNode): string[] {
  return id ? [id, ...splitNames(name)] : splitNames(name);
}

export function baseOfGeneratedName({ attributes }: ElementNode): string {
  if (attributes['class']) return attributes['class'];
  if (attributes['parent']) return `${attributes['parent']}$child`;
  if (attributes['factory-bean']) return `${attributes['factory-bean']}$created`;
  throw beanWithoutClass();
}

/** Reads a `<bean>`, but for what other namespaces add to it. */
export function readBean(element: ElementNode, name: string | undefined, section: Section): BeanDefinition {
  const definition = readAttributes(element, name, section);
  readCallbacks(element, definition, section);
  for (const child of element.children ?? NONE) {
    if (child.namespace === undefined) readChild(child, definition, section);
  }
  const { beanClass, parentName, factoryBeanName } = definition;
  // The fault that has been reported is why it has no class.
  if (element.faulty && !beanClass && !parentName && !factoryBeanName) definition.factory = () => null;
  return substituteBuiltIn(definition, name, section);
}

/** Holds the name of a bean whose fault a survey has reported, so that it is not called missing too. */
export function unreadBean(element: ElementNode, { file }: Section): BeanDefinition {
  return createDefinition({ factory: () => null, origin: 'file', location: locationOf(element, file) });
}

function readAttributes(element: ElementNode, name: string | undefined, { defaults, file }: Section): BeanDefinition {
  const { attributes } = element;
  const parentName = attributes['parent'] || undefined;
  return {
    beanClass: attributes['class'] || undefined,
    parentName,
    abstract: attributes['abstract'] === 'true',
    scope: scopeOf(element) || (parentName === undefined ? 'singleton' : ''),
    lazyInit: flagOr(attributes['lazy-init'], defaults.lazyInit),
    alwaysEager: attributes['lazy-init'] === 'false',
    primary: attributes['primary'] === 'true',
    autowire: choiceOr(attributes['autowire'], defaults.autowire),
    dependencyCheck: choiceOr(attributes['dependency-check'], defaults.dependencyCheck),
    autowireCandidate: flagOr(attributes['autowire-candidate'], defaults.candidates?.test(name ?? '') ?? true),
    dependsOn: splitNames(attributes['depends-on']),
    constructorArgs: [],
    properties: new Map(),
    supplier: undefined,
    factoryBeanName: attributes['factory-bean'] || undefined,
    factoryMethodName: attributes['factory-method'] || undefined,
    initMethod: undefined,
    destroyMethod: undefined,
    origin: 'file',
    location: locationOf(element, file),
  };
}

function scopeOf({ attributes: { scope, singleton } }: ElementNode): string | undefined {
  if (scope || singleton === undefined) return scope;
  return singleton === 'true' ? 'singleton' : 'prototype';
}

function readCallbacks({ attributes }: ElementNode, definition: BeanDefinition, { defaults }: Section): void {
  const initMethod = attributes['init-method'];
  const destroyMethod = attributes['destroy-method'];
  // As in Spring, an empty init-method turns off the file's default but not the parent's.
  definition.initMethod = (initMethod ?? defaults.initMethod) || undefined;
  definition.destroyMethod = destroyMethod ?? defaults.destroyMethod;
  if (initMethod === undefined && defaults.initMethod) definition.initMethodOptional = true;
  if (destroyMethod === undefined && defaults.destroyMethod) definition.destroyMethodOptional = true;
}

function readChild(child: ElementNode, definition: BeanDefinition, section: Section): void {
  switch (child.name) {
    case 'property':
      return readProperty(child, definition, section);
    case 'constructor-arg':
      definition.constructorArgs.push(readArgument(child, definition.constructorArgs, section));
      break;
    case 'description':
      definition.description = child.text?.trim();
      break;
    case 'meta':
      definition.attributes = new Map(definition.attributes).set(...pairOf(child));
      break;
    case 'qualifier':
      definition.qualifiers = [...(definition.qualifiers ?? NONE), readQualifier(child)];
      break;
    case 'lookup-method':
    case 'replaced-method':
      definition.methodOverrides = [...(definition.methodOverrides ?? NONE), readOverride(child)];
  }
}

function readProperty(element: ElementNode, definition: BeanDefinition, section: Section): void {
  const name = element.attributes['name']!;
  const location = locationOf(element, section.file);
  if (definition.properties.has(name)) report(givenTwice(`The property '${name}'`, location), section.context);
  definition.properties.set(name, readHeldValue(element, section));
  ((definition.propertyLocations ??= new Map()) as Map<string, SourceLocation>).set(name, location);
}

function readArgument(
  element: ElementNode,
  earlier: readonly ConstructorArgument[],
  section: Section,
): ConstructorArgument {
  const { index, name, type } = element.attributes;
  const argument: ConstructorArgument = { value: readHeldValue(element, section) };
  if (name) argument.name = name;
  if (type) argument.type = type;
  if (!index) return argument;

  const location = locationOf(element, section.file);
  const position = Number(index);
  if (!/^\+?\d+$/.test(index)) report(badIndex(index, location), section.context);
  else if (earlier.some((other) => other.index === position))
    report(indexUsedTwice(position, location), section.context);
  else argument.index = position;
  return argument;
}

function readQualifier({ attributes: { type, value }, children }: ElementNode): BeanQualifier {
  return {
    type: !type || PLAIN_QUALIFIERS.includes(type) ? undefined : type,
    value: value || undefined,
    attributes: children && Object.fromEntries(children.map(pairOf)),
  };
}

/** `<arg-type>` chooses among Java's overloads. Here all overloads are one function, so it says nothing. */
function readOverride({ name, attributes }: ElementNode): MethodOverride {
  const method = attributes['name']!;
  return name === 'lookup-method'
    ? { kind: 'lookup', method, bean: attributes['bean'] || undefined }
    : { kind: 'replace', method, bean: attributes['replacer']! };
}

function pairOf({ attributes }: ElementNode): [key: string, value: string] {
  return [attributes['key']!, attributes['value']!];
}
