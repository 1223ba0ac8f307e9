import type { ContainerError, Fault, SourceLocation } from '../../errors/container-error.js';

const SPRING_SCHEMAS = 'http://www.springframework.org/schema/';

/** The URI of one of Spring's namespaces, by its usual prefix. */
export function springNamespace(prefix: string): string {
  return SPRING_SCHEMAS + prefix;
}

export const BEANS_NAMESPACE = springNamespace('beans');
export const UTIL_NAMESPACE = springNamespace('util');
export const CONTEXT_NAMESPACE = springNamespace('context');

export interface Position {
  readonly line: number;
  readonly column: number;
}

/** What every format is parsed into. It is cached and sent between threads, so whatever is empty is left out. */
export interface ElementNode extends Position {
  readonly name: string;
  /** Absent for the `beans` namespace. */
  readonly namespace?: string | undefined;
  readonly attributes: Partial<Record<string, string>>;
  /** Attributes of other namespaces. */
  foreign?: ForeignAttribute[] | undefined;
  children?: ElementNode[] | undefined;
  text?: string | undefined;
  /** A fault in it has been reported, which may be why it lacks its value or its class. */
  faulty?: true;
}

export interface ForeignAttribute {
  readonly namespace: string;
  readonly name: string;
  readonly value: string;
}

/** A fault is data too: it counts only if the file is really read, and must not hide those of other files. */
export interface BeanDocument {
  /** With faults, it is what the file would be once they are mended or left out. Absent after a syntax error. */
  readonly root?: ElementNode;
  readonly faults: readonly Fault[];
}

/** Told of a fault. If it returns, the rest of the file is read. */
export type Report = (fault: ContainerError) => void;

/** What an element may hold. */
export interface ElementRule {
  readonly attributes?: readonly string[];
  /** Further attributes, which must be there. */
  readonly required?: readonly string[];
  /** Further attributes, each with the values that it may have. */
  readonly choices?: Readonly<Record<string, readonly string[]>>;
  /** The names of its child elements. `*` stands for any element of another namespace. */
  readonly children?: readonly string[];
  /** Whether it may hold text. */
  readonly text?: boolean;
}

export function locationOf({ line, column }: Position, file: string): SourceLocation {
  return { file, line, column };
}

/** All that it makes have one shape, which keeps the code that walks them fast. */
export function newElement(
  name: string,
  namespace: string | undefined,
  { line, column }: Position,
  attributes: ElementNode['attributes'] = {},
): ElementNode {
  return { name, namespace, line, column, attributes, foreign: undefined, children: undefined, text: undefined };
}

export function appendChild(parent: ElementNode, child: ElementNode): void {
  if (parent.children === undefined) parent.children = [child];
  else parent.children.push(child);
}
