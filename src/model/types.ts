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
  | { readonly kind: 'variable'; readonly name: string; readonly owner?: Declaration; readonly constraint?: Type }
  /** A type that cannot be followed. It is an error only where it is needed; `reason` ends "… because ". */
  | { readonly kind: 'unresolved'; readonly text: string; readonly reason: string };

export interface TypeMarks {
  /** It was written with `| undefined` or `| null`. */
  readonly nullable?: boolean;
  /** The aliases that led here, outermost first. `Qualifier<>`, `Value<>` and `Lazy<>` are found among them. */
  readonly aliases?: readonly AliasUse[];
}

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

/** The type as a user would write it. */
export function describeType(type: Type): string {
  switch (type.kind) {
    case 'primitive':
    case 'variable':
      return type.name;
    case 'literal':
      return typeof type.value === 'string' ? `'${type.value}'` : String(type.value);
    case 'array':
      return type.element.kind === 'union' ? `(${describeType(type.element)})[]` : `${describeType(type.element)}[]`;
    case 'set':
      return generic('Set', [type.element]);
    case 'map':
      return generic('Map', [type.key, type.value]);
    case 'record':
      return generic('Record', [type.key, type.value]);
    case 'promise':
      return generic('Promise', [type.value]);
    case 'union':
    case 'intersection':
      return type.members.map(describeType).join(type.kind === 'union' ? ' | ' : ' & ');
    case 'named':
      return generic(type.declaration.name, type.args);
    case 'unresolved':
      return type.text;
    default:
      return type.kind;
  }
}

function generic(name: string, args: readonly Type[]): string {
  return args.length === 0 ? name : `${name}<${args.map(describeType).join(', ')}>`;
}
