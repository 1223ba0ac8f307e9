import type { StandardEnvironment } from '../environment/environment.js';
import type { ResourceLoader } from '../environment/resources.js';
import { type Class, type Token, token } from '../model/basics.js';
import type { ConfigurableBeanFactory } from '../model/container.js';
import type { Declaration } from '../model/declaration.js';
import type { BeanDefinition } from '../model/definition.js';
import type { Logger, PlainComponent, Sources } from '../model/sources.js';
import type { Type } from '../model/types.js';
import type { Text } from '../model/values.js';
import type { SkippedBean } from './registry/catalog.js';

/** What readers, aspects and infrastructure beans may use of a factory, beyond the public API. */
export interface FactoryInternals {
  readonly factory: ConfigurableBeanFactory;
  readonly sources: Sources;
  readonly environment: StandardEnvironment;
  readonly resources: ResourceLoader;
  readonly logger: Logger;
  readonly parent: FactoryInternals | undefined;
  readonly allowsOverriding: boolean;
  /** The beans of a type, here and in the ancestors. It creates nothing. */
  namesOfType(type: Type): string[];
  /** Remembers a bean that a profile or condition left out, for the error of whoever then misses it. */
  noteSkipped(skipped: SkippedBean): void;
  /** Adds a plain component by its digest. False, with nothing done, if a definition or object has its name. */
  registerDigested(component: PlainComponent): boolean;
  /** The names of the listed definitions but for the digested ones, which have no decorator beside their stereotype. */
  writtenNames(): string[];
  /** Whether a definition, alias or ready object has this name. */
  isNameInUse(name: string): boolean;
  /** A definition, to read only. `getBeanDefinition` expects an edit, and so drops all that was derived. */
  peekDefinition(name: string): Readonly<BeanDefinition> | undefined;
  /** The class or interface that a bean is declared with (of a FactoryBean: its own), if that can be told. */
  declarationOfBean(name: string): Declaration | undefined;
  /** The real class of an object; an opaque declaration if its source is unknown. */
  declarationOfInstance(instance: object): Declaration;
  /** Unlike that of the sources, it also knows the classes that were met only as values. */
  loadClass(declaration: Declaration): Class;
  /** Its `getOrder()` if an `Ordered` instance is given, else its `@Order`, else Infinity. */
  orderOf(name: string, instance?: unknown): number;
  /** Rewrites the text of all definitions and aliases, and from then on of `@Value`, in place of the built-in resolver. */
  fillPlaceholders(resolve: (text: Text) => Text | null): void;
  convert(value: unknown, type: Type): unknown;
}

/** An infrastructure bean asks for the internals with the argument `{ $value: 'type-ref', type: FactoryInternals }`. */
export const FactoryInternals: Token<FactoryInternals> = token('FactoryInternals');
