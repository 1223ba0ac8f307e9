import { handlerFailed, misplacedElement, missingAttribute, noNamespaceHandler } from '../../errors/bean-files.js';
import { ContainerError, locate, type SourceLocation } from '../../errors/container-error.js';
import { NONE } from '../../model/basics.js';
import { type BeanDefinition, createDefinition } from '../../model/definition.js';
import { faultsIn, report } from '../components/faults.js';
import {
  BEANS_NAMESPACE,
  CONTEXT_NAMESPACE,
  type ElementNode,
  locationOf,
  springNamespace,
  UTIL_NAMESPACE,
} from '../documents/tree.js';
import { validateElement, type Validation } from '../documents/validate.js';
import { baseOfGeneratedName } from './bean.js';
import { cacheNamespaceHandler } from './cache-namespace.js';
import { readContextElement } from './context-namespace.js';
import { refuseJvmOnly } from './jvm-only.js';
import type { BeanAttribute, BeanElement, NamespaceHandler, NamespaceReader } from './namespace.js';
import type { Section } from './section.js';
import { taskNamespaceHandler } from './task-namespace.js';
import { defaultNameInUtil, readUtilElement } from './util-namespace.js';
import { readValue } from './values.js';

const BUILT_IN_NAMESPACES = ['beans', 'util', 'context', 'p', 'c', 'task', 'cache'].map(springNamespace);
const BUILT_IN_HANDLERS = new Map([
  [springNamespace('task'), taskNamespaceHandler],
  [springNamespace('cache'), cacheNamespaceHandler],
]);

const nodesOfElements = new WeakMap<BeanElement, ElementNode>();

/** Reads an element of another namespace that stands among the beans. */
export function readForeignBean(element: ElementNode, section: Section): void {
  const { draft, file } = section;
  if (element.namespace === CONTEXT_NAMESPACE) {
    refuseJvmOnly(element, file);
    return readContextElement(element, section);
  }
  const definition = parseForeign(element, section);
  if (definition === undefined) return;
  const { id } = element.attributes;
  if (id) return draft.add(id, definition);
  if (element.namespace !== UTIL_NAMESPACE) {
    const base = typeof definition.beanClass === 'string' ? definition.beanClass : element.name;
    return draft.add(draft.generateName(base), definition);
  }
  const name = defaultNameInUtil(element);
  if (name === undefined) throw missingAttribute('id', element.name, locationOf(element, file));
  draft.add(name, definition);
}

/** Reads an element of another namespace that stands in the place of a value. */
export function readForeignValue(element: ElementNode, section: Section): unknown {
  const definition = element.namespace === CONTEXT_NAMESPACE ? undefined : parseForeign(element, section);
  if (definition === undefined) {
    throw misplacedElement(element.name, 'defines no bean, so it is no value', locationOf(element, section.file));
  }
  return { $value: 'bean', name: element.attributes['id'] || undefined, definition };
}

/** Hands a bean to the handlers of its foreign attributes, and then to those of its foreign children. */
export function decorateBean(
  bean: ElementNode,
  givenName: string | undefined,
  undecorated: BeanDefinition,
  section: Section,
): BeanDefinition {
  if (bean.foreign === undefined && !bean.children?.some(isForeign)) return undecorated;
  const location = locationOf(bean, section.file);
  const name = givenName ?? `${baseOfGeneratedName(bean)}#${section.file}:${bean.line}:${bean.column}`;
  const sources = [
    ...(bean.foreign ?? NONE).map((attribute): BeanAttribute => ({ kind: 'attribute', ...attribute, location })),
    ...(bean.children ?? NONE).filter(isForeign).flatMap((child) => checkedElement(child, section) ?? []),
  ];
  let definition = undecorated;
  for (const source of sources) {
    const handler = handlerOf(source.namespace, section);
    // As in Spring, what nobody handles is taken for a remark of some other tool, unless the namespace is Spring's.
    if (handler === undefined && !source.namespace.startsWith(springNamespace(''))) continue;
    if (handler?.decorate === undefined) {
      report(unhandled(source, section, 'cannot stand in a <bean>'), section.context);
      continue;
    }
    const bean = { name, definition };
    const replacement = callHandler(source, section, () => handler.decorate!(source, bean, readerFor(section)));
    if (replacement) definition = complete(replacement, location);
  }
  return definition;
}

function parseForeign(node: ElementNode, section: Section): BeanDefinition | undefined {
  if (node.namespace === UTIL_NAMESPACE) return readUtilElement(node, section);
  const element = checkedElement(node, section);
  if (element === undefined) return undefined;
  const handler = handlerOf(element.namespace, section);
  if (handler === undefined) refuseJvmOnly(node, section.file);
  if (handler?.parse === undefined) throw unhandled(element, section, 'can only stand in a <bean>');
  const definition = callHandler(element, section, () => handler.parse!(element, readerFor(section)));
  return definition ? complete(definition, element.location) : undefined;
}

function isForeign({ namespace }: ElementNode): boolean {
  return namespace !== undefined;
}

function handlerOf(namespace: string, section: Section): NamespaceHandler | undefined {
  const { namespaces } = section.context;
  return Object.hasOwn(namespaces, namespace) ? namespaces[namespace] : BUILT_IN_HANDLERS.get(namespace)?.(section);
}

function unhandled(
  { name, namespace, location }: BeanElement | BeanAttribute,
  section: Section,
  problem: string,
): Error {
  const known = [...BUILT_IN_NAMESPACES, ...Object.keys(section.context.namespaces)];
  return known.includes(namespace)
    ? misplacedElement(name, problem, location)
    : noNamespaceHandler(name, namespace, known, location);
}

/** Undefined if a fault leaves nothing of it to read. */
function checkedElement(written: ElementNode, section: Section): BeanElement | undefined {
  const { file, context } = section;
  const rules = written.namespace === undefined ? undefined : handlerOf(written.namespace, section)?.elements;
  const validation: Validation = { locate: (it) => locationOf(it, file), report: (fault) => report(fault, context) };
  // Validation mends what it finds, and the tree is the cache's.
  const copy = { ...written, attributes: { ...written.attributes } };
  const node = rules === undefined ? copy : validateElement(copy, rules, validation);
  if (node === undefined) return undefined;
  const element: BeanElement = {
    kind: 'element',
    namespace: node.namespace ?? BEANS_NAMESPACE,
    name: node.name,
    attributes: node.attributes,
    children: node.children?.flatMap((child) => checkedElement(child, section) ?? []) ?? NONE,
    text: node.text ?? '',
    location: locationOf(node, file),
  };
  nodesOfElements.set(element, node);
  return element;
}

function readerFor(section: Section): NamespaceReader {
  const { draft, context } = section;
  return {
    registry: draft,
    environment: context.environment,
    types: context.sources,
    generateName: (base) => draft.generateName(base),
    readValue: (element) => readValue(nodesOfElements.get(element)!, section),
  };
}

function callHandler<T>(
  { name, location }: BeanElement | BeanAttribute,
  { context }: Section,
  call: () => T,
): T | undefined {
  try {
    return call();
  } catch (error) {
    for (const fault of faultsIn(error))
      report(fault instanceof ContainerError ? locate(fault, location) : handlerFailed(name, fault, location), context);
    return undefined;
  }
}

function complete(definition: Partial<BeanDefinition>, location: SourceLocation): BeanDefinition {
  return createDefinition({ origin: 'file', location, ...definition });
}
