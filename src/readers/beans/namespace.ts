import type { SourceLocation } from '../../errors/container-error.js';
import type { BeanDefinitionRegistry, Environment } from '../../model/container.js';
import type { BeanDefinition } from '../../model/definition.js';
import type { TypeIndex } from '../../model/sources.js';
import type { ElementRule } from '../documents/tree.js';

/** An element of a bean file, whatever the file's format. */
export interface BeanElement {
  readonly kind: 'element';
  /** The URI, never the prefix. */
  readonly namespace: string;
  readonly name: string;
  /** Those that have no prefix. */
  readonly attributes: Readonly<Partial<Record<string, string>>>;
  readonly children: readonly BeanElement[];
  readonly text: string;
  readonly location: SourceLocation;
}

/** An attribute of a handler's namespace, on a `<bean>`. */
export interface BeanAttribute {
  readonly kind: 'attribute';
  readonly namespace: string;
  readonly name: string;
  readonly value: string;
  readonly location: SourceLocation;
}

/** The bean that an element or attribute decorates. An inner bean with no id is given a name for the purpose. */
export interface DecoratedBean {
  readonly name: string;
  readonly definition: BeanDefinition;
}

/** What a handler may use while a file is read. */
export interface NamespaceReader {
  /** What is registered here takes effect when the whole file has been read without a fault. */
  readonly registry: BeanDefinitionRegistry;
  readonly environment: Environment;
  readonly types: TypeIndex;
  /** `base#0`, or the first such name that is free. */
  generateName(base: string): string;
  /** Reads a `<bean>`, `<ref>`, `<value>`, `<list>` or the like, as a value for a property or argument. */
  readValue(element: BeanElement): unknown;
}

/** Reads the elements and attributes of one XML namespace. It is given in the option `namespaces`, under its URI. */
export interface NamespaceHandler {
  /** The elements of the namespace by name. If given, all others are refused, as is whatever breaks a rule. */
  readonly elements?: Readonly<Record<string, ElementRule>>;
  /**
   * Reads an element that stands among the beans, or in the place of a value. The definition that it returns is
   * registered under the element's `id` or a generated name; in the place of a value it is an inner bean.
   */
  parse?(element: BeanElement, reader: NamespaceReader): Partial<BeanDefinition> | undefined | void;
  /** Reads a child or an attribute of a `<bean>`. It edits the definition, or returns one to take its place. */
  decorate?(
    source: BeanElement | BeanAttribute,
    bean: DecoratedBean,
    reader: NamespaceReader,
  ): Partial<BeanDefinition> | undefined | void;
}
