import type { SourceLocation } from '../errors/container-error.js';
import { NONE } from './basics.js';
import type { NamedType, Type } from './types.js';

/** The tags of a doc comment, by name without the `@`. A tag that is repeated has several texts. */
export type DocTags = Readonly<Partial<Record<string, readonly string[]>>>;

export const NO_TAGS: DocTags = Object.freeze(Object.create(null) as DocTags);

/** A decorator where it is used. */
export interface Annotation {
  /** The plain name for a decorator of roastery's core ('Service'), else the dotted name of its function. */
  readonly name: string;
  /** The decorator's function, if it could be followed. */
  readonly declaration: Declaration | undefined;
  /**
   * Its arguments, with constants and enum members followed; a class, function or token of roastery is a `Declaration`.
   * Reading this throws `INVALID_DEFINITION` if one cannot be known without running code.
   */
  readonly args: readonly unknown[];
  readonly location: SourceLocation;
  /** @internal Set if there is sure to be no such decorator where it is imported from. */
  readonly missingExport?: MissingExport | undefined;
}

export interface MissingExport {
  readonly name: string;
  /** One of roastery's modules, or a file. Undefined if the decorator is not imported at all. */
  readonly module: string | undefined;
  /** What the module does export. */
  readonly exported: readonly string[];
}

/** A parameter of a constructor, method or function. */
export interface Parameter {
  /** A destructured parameter is named `arg0`, `arg1` and so on. */
  readonly name: string;
  /** For a rest parameter, the array's type. With no annotation, the type of a literal default value. */
  readonly type: Type;
  /** It has a `?` or a default value. */
  readonly optional: boolean;
  readonly rest: boolean;
  readonly annotations: readonly Annotation[];
  readonly location: SourceLocation | undefined;
}

/** One way to call a constructor, method or function. Where there are overloads, the implementation is none. */
export interface Signature {
  readonly parameters: readonly Parameter[];
  /** An `async` method with no annotation returns `Promise<unknown>`. */
  readonly returns: Type;
  readonly tags: DocTags;
  readonly location: SourceLocation | undefined;
}

/** A field, method or accessor of a class or interface. */
export interface Member {
  /** Parameter properties and `accessor` fields are fields. */
  readonly kind: 'field' | 'method' | 'getter' | 'setter';
  /** A private name keeps its `#`. */
  readonly name: string;
  readonly static: boolean;
  readonly abstract: boolean;
  readonly readonly: boolean;
  readonly visibility: 'public' | 'protected' | 'private';
  /** It has a `?`. */
  readonly optional: boolean;
  readonly hasInitializer: boolean;
  /** The value's type, or what a method's first signature returns. An unannotated field takes a literal's or `new`'s. */
  readonly type: Type;
  /** Of a method or setter. */
  readonly signatures: readonly Signature[];
  readonly annotations: readonly Annotation[];
  readonly tags: DocTags;
  readonly location: SourceLocation | undefined;
}

/** A member such as `[warmUp]()`, which is also its `name`. */
export interface ComputedMember extends Member {
  /** The constant that it is named by, if there is one. */
  readonly key: string | KeyPlace;
}

/** Where a key that only a run can tell, such as a symbol, is among those of a class's prototype. */
export interface KeyPlace {
  readonly name: string;
  /** The names that the source shows. `position` and `count` are of all the other keys. */
  readonly known: readonly string[];
  readonly position: number;
  readonly count: number;
}

export type DeclarationKind = 'class' | 'interface' | 'enum' | 'alias' | 'function';

/**
 * A class, interface, enum, type alias or function, as far as it is known without running it.
 * Within one context each has one object; between contexts, compare their ids.
 *
 * This base describes one of which only the name is known; the linker's subclass reads the rest from the sources.
 */
export class Declaration {
  #type: NamedType | undefined;

  constructor(
    readonly kind: DeclarationKind,
    /** The declaring module and the name, `/app/src/shop.ts#Till`. It is a valid type reference. */
    readonly id: string,
    readonly name: string,
  ) {}

  /** `shop.Till`: the path below its classpath root or package, and the name. */
  get dottedName(): string {
    return this.name;
  }

  get location(): SourceLocation | undefined {
    return undefined;
  }

  /** Its source was not read, so it may have members that are not listed. */
  get opaque(): boolean {
    return true;
  }

  get exported(): boolean {
    return true;
  }

  get abstract(): boolean {
    return false;
  }

  get typeParameters(): readonly string[] {
    return NONE;
  }

  /** What a class extends. */
  get superclass(): Type | undefined {
    return undefined;
  }

  /** What a class implements or an interface extends; the named parts of an alias of an intersection. */
  get interfaces(): readonly Type[] {
    return NONE;
  }

  get annotations(): readonly Annotation[] {
    return NONE;
  }

  get tags(): DocTags {
    return NO_TAGS;
  }

  /** A class's own constructors, or a function's overloads. A class that declares none has none here. */
  get signatures(): readonly Signature[] {
    return NONE;
  }

  /** Its own members, in the order of the source. */
  get members(): readonly Member[] {
    return NONE;
  }

  /** Those of `members` that have a decorator. Much cheaper where there are none. */
  get annotatedMembers(): readonly Member[] {
    return NONE;
  }

  /**
   * Of an interface or alias: see `Detail.unnamed`.
   * @internal
   */
  get unnamedMembers(): readonly Member[] {
    return NONE;
  }

  /**
   * What an alias stands for, if that has an `Origin` by which it can be known without this name.
   * @internal
   */
  get synonym(): Type | undefined {
    return undefined;
  }

  /** @internal Its decorated members whose names are computed. They are not among `members`. */
  get computedMembers(): readonly ComputedMember[] {
    return NONE;
  }

  /** @internal Those of `members` that the class never assigns, and whose types may ask for injection. */
  get bareFields(): readonly Member[] {
    return NONE;
  }

  /** @internal Of a decorator's function with the doc tag `@qualifier`: the default value of each parameter. */
  get defaultArguments(): readonly unknown[] {
    return NONE;
  }

  /** @internal Of a class: those that a namespace of its name declares. */
  get nestedClasses(): readonly Declaration[] {
    return NONE;
  }

  /** An enum's values by name; one that is computed at run time is undefined. */
  get enumValues(): ReadonlyMap<string, string | number | undefined> {
    return new Map();
  }

  /** Itself as a type, with no arguments. */
  get type(): NamedType {
    return (this.#type ??= { kind: 'named', declaration: this, args: NONE });
  }
}

/** The first annotation of that name. */
export function findAnnotation(annotations: readonly Annotation[], name: string): Annotation | undefined {
  for (const annotation of annotations) if (annotation.name === name) return annotation;
  return undefined;
}
