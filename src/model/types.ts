import type { Declaration, Member } from './declaration.js';

/** A declared type, linked: every name in it has been followed to its declaration. */
export type Type = TypeShape & TypeMarks;

export type TypeShape =
  /** `unknown`, `any`, `object`, or no annotation: Java's `Object`. */
  | { readonly kind: 'unknown' }
  | { readonly kind: 'primitive'; readonly name: 'string' | 'number' | 'boolean' | 'bigint' | 'symbol' | 'void' }
  | { readonly kind: 'literal'; readonly value: string | number | boolean }
  /** Their read-only forms too. An `Iterable<T>` is an array. */
  | { readonly kind: 'array' | 'set'; readonly element: Type }
  /** A record is `Record<K, V>` or an object type with only an index signature. */
  | { readonly kind: 'map' | 'record'; readonly key: Type; readonly value: Type }
  | { readonly kind: 'promise'; readonly value: Type }
  /** Two or more members; `undefined` and `null` are not among them but set `nullable`. */
  | { readonly kind: 'union' | 'intersection'; readonly members: readonly Type[] }
  /** A class, interface or enum, or an alias of an object or function type, which has no other name. */
  | { readonly kind: 'named'; readonly declaration: Declaration; readonly args: readonly Type[] }
  /** An object type written in place. */
  | { readonly kind: 'object'; readonly members: readonly Member[] }
  | { readonly kind: 'function' }
  /** A type parameter. One of a method has no owner. */
  | {
      readonly kind: 'variable';
      readonly name: string;
      readonly owner?: Declaration;
      readonly constraint?: Type;
      /**
       * Of a method's, among all such that are in scope. Its name does not count.
       * @internal
       */
      readonly position?: number | undefined;
    }
  /** A type that cannot be followed. It is an error only where it is needed; `reason` ends "… because ". */
  | { readonly kind: 'unresolved'; readonly text: string; readonly reason: string };

export interface TypeMarks {
  /** It was written with `| undefined` or `| null`. */
  readonly nullable?: boolean;
  /** The aliases that led here, outermost first. `Qualifier<>`, `Value<>` and `Lazy<>` are found among them. */
  readonly aliases?: readonly AliasUse[];
  /** @internal */
  readonly detail?: Detail | undefined;
}

/**
 * What tells types apart for the compiler, where converting and binding values treat them alike.
 * @internal
 */
export interface Detail {
  /** Of `unknown`. There is none where no type is written. */
  readonly keyword?: 'any' | 'unknown' | 'object';
  /** Which of `Blank` a nullable type admits. By default, `undefined`. */
  readonly blanks?: number;
  /** It offers less than the collection or promise that it counts as. */
  readonly view?: 'readonly' | 'Iterable' | 'ArrayLike' | 'PromiseLike' | 'Partial';
  /** Of an array. The pattern has a character for each item: `1`, `?` for an optional one, `*` for a rest. */
  readonly tuple?: { readonly pattern: string; readonly items: readonly Type[] };
  /** What else a primitive is: an object that it is intersected with, its enum, or a template. */
  readonly brands?: readonly Type[];
  /** Of an object or function: `()` and `new()`, `[string]` and `[number]`, and those whose keys are symbols. */
  readonly unnamed?: readonly Member[];
  /** Of a type that is not worked out: what was applied to it, and may have changed it. */
  readonly through?: 'NonNullable' | 'Awaited';
  /** Of a named type: its other arguments are defaults. */
  readonly writtenArgs?: number;
  /** An object or function in which no type parameter can occur. */
  readonly isClosed?: boolean;
  readonly origin?: Origin;
}

/**
 * How a type came about, such as `typeof` a value or an operator and its operands. Types of one origin are the same.
 * @internal
 */
export interface Origin {
  readonly name: string;
  readonly operands: readonly Type[];
  /** As it was written, for messages. */
  readonly text?: string;
  /** All names in it were followed, and a type of another origin counts as another type. */
  readonly isSound: boolean;
  /** Applies the operator anew, once type parameters among the operands are known. */
  readonly apply?: ((operands: readonly Type[]) => Type) | undefined;
}

/** @internal */
export const Blank = { undefined: 1, null: 2, void: 4 } as const;

export interface AliasUse {
  readonly declaration: Declaration;
  readonly args: readonly Type[];
}

/** A class, interface or enum, with its type arguments. */
export type NamedType = Extract<Type, { kind: 'named' }>;

export const UNKNOWN: Type = { kind: 'unknown' };
export const STRING: Type = { kind: 'primitive', name: 'string' };
export const NUMBER: Type = { kind: 'primitive', name: 'number' };
export const BOOLEAN: Type = { kind: 'primitive', name: 'boolean' };
export const BIGINT: Type = { kind: 'primitive', name: 'bigint' };
export const VOID: Type = { kind: 'primitive', name: 'void' };

/** `T` for `Promise<T>`; any other type as it is. */
export function awaitedType(type: Type): Type {
  return type.kind === 'promise' ? awaitedType(type.value) : type;
}

/** @internal */
export function withDetail<T extends Type>(type: T, detail: Detail): T {
  return { ...type, detail: { ...type.detail, ...detail } };
}

/** @internal */
export function blanksOf({ nullable, detail }: Type): number {
  return nullable ? (detail?.blanks ?? Blank.undefined) : 0;
}

/** @internal */
export function withBlanks(type: Type, blanks: number): Type {
  const isPlain = type.detail?.blanks === undefined && blanks === Blank.undefined;
  return isPlain ? { ...type, nullable: true } : withDetail({ ...type, nullable: true }, { blanks });
}
