import type { StandardEnvironment } from '../environment/environment.js';
import type { ResourceFinder } from '../environment/resources.js';
import type { SourceLocation } from '../errors/container-error.js';
import type { Class, Token } from '../model/basics.js';
import { type ResourceLoader, type ConfigurableBeanFactory } from '../model/container.js';
import type { Declaration } from '../model/declaration.js';
import type { BeanDefinition } from '../model/definition.js';
import type { Logger, ScannedComponent, Sources } from '../model/sources.js';
import type { Type } from '../model/types.js';
import type { Text } from '../model/values.js';
import type { Trait } from './registry/catalog-memory.js';
import type { SkippedBean } from './registry/catalog.js';
import type { Recipe } from './registry/recipe.js';
import { INTERNALS } from './resolution/built-ins.js';

export { APPLIES_TO_DECLARED } from './assembly/processors.js';
export type { Trait } from './registry/catalog-memory.js';
export type { Recipe } from './registry/recipe.js';

/** What readers, aspects and infrastructure beans may use of a factory, beyond the public API. */
export interface FactoryInternals {
  readonly factory: ConfigurableBeanFactory & ResourceLoader;
  readonly sources: Sources;
  readonly environment: StandardEnvironment;
  readonly resources: ResourceFinder;
  readonly logger: Logger;
  readonly parent: FactoryInternals | undefined;
  readonly allowsOverriding: boolean;
  /** The beans of a type, here and in the ancestors. It creates nothing. */
  namesOfType(type: Type): string[];
  /** Remembers a bean that a profile or condition left out, for the error of whoever then misses it. */
  noteSkipped(skipped: SkippedBean): void;
  /** Remembers where components were looked for, since weaving takes in all the classes there. */
  noteScan(locations: readonly string[], base: string | undefined): void;
  /** Adds scanned classes from `start` on, as far as their names are free. Returns the position of the first whose is not. */
  registerScanned(components: readonly ScannedComponent[], start: number): number;
  /** The listed beans that have a trait, in the order of registration. On a warm start that links none of them. */
  namesWith(trait: Trait): string[];
  /** The beans whose definitions pass a test, but for the abstract ones. It links them all. */
  namesWhere(test: (recipe: Recipe) => boolean): string[];
  /** Lets a bean be found by a further type, which is given by its id. */
  provide(name: string, typeId: string): void;
  /** Undefined if there is no such definition. */
  traitOf<T>(name: string, trait: Trait<T>): T | undefined;
  /** Those that a bean file has in place of Spring's classes, inner ones too. */
  builtInDefinitions(): BeanDefinition[];
  /** Whether any definition has an alias. */
  /** Of the classes that were given one by one, and whose beans are named after them. */
  givenClassIds(): string[];
  hasAliases(): boolean;
  /** Whether a definition, alias or ready object has this name. */
  isNameInUse(name: string): boolean;
  /** A definition, to read only. `getBeanDefinition` expects an edit, and so drops all that was derived. */
  peekDefinition(name: string): Readonly<BeanDefinition> | undefined;
  /** The class or interface that a bean is declared with (of a FactoryBean: its own), if that can be told. */
  declarationOfBean(name: string): Declaration | undefined;
  /** Of a class that was handed over in code. Undefined if it has no source to be found, or none worth reading. */
  readClass(type: Class): Declaration | undefined;
  /** As `readClass`, but such a class gets an opaque declaration, and so does a token. */
  declarationOfKey(key: Class | Token): Declaration;
  /** Logs that the definition at `location` has given way to the present one of that name. */
  noteOverridden(name: string, location: SourceLocation | undefined): void;
  /** If `work` fails, what it has done to the definitions is undone. */
  atomically(work: () => Promise<void>): Promise<void>;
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
export const FactoryInternals: Token<FactoryInternals> = INTERNALS as Token<FactoryInternals>;
