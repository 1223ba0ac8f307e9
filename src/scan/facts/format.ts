// What is known of one file, as JSON. A warm start parses the facts of every file, so they are terse: parts that repeat
// are tuples, absent parts are left out, and what few files need is packed into a string.

import type { DeclarationKind } from '../../model/declaration.js';

/** Changes whenever the same text would give other facts, or another outline: libraries ship both. */
export const FACTS_VERSION = 6;

export interface ModuleFacts extends ScopeFacts {
  syntaxError?: { message: string; line: number; column: number };
  /** It exports through `module.exports` or `export =`. */
  commonjs?: true;
  /** The blocks `declare module 'name'` of a declaration file that is not itself a module. */
  ambient?: [name: string, scope: ScopeFacts][];
  /** The paths of its `/// <reference path>` comments. */
  references?: string[];
  /** The blocks `declare module 'name'` of a module, which add to another. */
  augments?: [name: string, scope: ScopeFacts][];
  /** It is a declaration file that is no module, so its names are global. */
  isGlobal?: true;
  /** The specifiers that it imports or refers to without taking a name from them. */
  effects?: string[];
}

/** A module or a namespace. */
export interface ScopeFacts {
  /** Runs of three: the local name, the specifier, and the imported name or `*`. */
  imports?: string[];
  bindings?: BindingFacts[];
  /** Runs of two: an exported name and the dotted name that it stands for. Not listed: bindings that are `exported`. */
  exports?: string[];
  /** The specifiers of `export *`. */
  stars?: string[];
  /** The exported names that the word `type` keeps from being values; for `export type *`, a star and the specifier. */
  typeOnly?: string[];
  /** The dotted name after `export =` or `module.exports =`. */
  assigned?: string;
}

/** All that one scope declares under one name: a class, an interface and a namespace of that name are merged. */
export interface BindingFacts {
  name: string;
  at: Position;
  /** A constant or a namespace has none. */
  kind?: DeclarationKind;
  /** Under its own name. */
  exported?: 1;
  abstract?: 1;
  /** A const enum. */
  inlined?: 1;
  /** An interface or alias of something that can be called. */
  callable?: 1;
  /** A variable or function has the same name as this type or namespace. */
  hasValue?: 1;
  typeParameters?: TypeParameterFacts[];
  superclass?: TypeFacts;
  interfaces?: TypeFacts[];
  annotations?: AnnotationFacts[];
  constructors?: SignatureFacts[];
  /** A store may keep them apart, under a number. */
  members?: Packed<MemberFacts[]> | number;
  /** Of an interface. */
  unnamed?: Packed<MemberFacts[]>;
  /** One of `members` has a decorator. */
  annotated?: 1;
  /** All the members whose names are computed, if one of them has a decorator. */
  computed?: Packed<MemberFacts[]>;
  /** The fields that the class never assigns, and whose types may ask for injection. */
  bare?: string[];
  tags?: TagFacts;
  overloads?: Packed<SignatureFacts[]>;
  /** Of a function with the doc tag `@qualifier`: the default value of each parameter. */
  defaults?: (Packed<ValueFacts> | null)[];
  /** What a type alias stands for. */
  target?: Packed<TypeFacts>;
  /** The dotted name that a constant merely renames. */
  renames?: string;
  value?: Packed<ValueFacts>;
  /** A constant's type, unless that is just what `value` spells. */
  valueType?: Packed<TypeFacts>;
  /** A namespace's content, or an enum's members as constants. */
  scope?: ScopeFacts;
}

/** Where declarations of several kinds share a name, the earliest here gives the kind. */
export const MERGED_KINDS = ['class', 'interface', 'enum', 'alias', 'function', undefined];

export type TagFacts = [name: string, text: string][];
export type TypeParameterFacts = [name: string, constraint: TypeFacts | null, fallback: TypeFacts | null];
export type AnnotationFacts = [name: string, at: Position, ...args: ValueFacts[]];
export type ParameterFacts = [name: string, type: TypeFacts, at: Position, flags?: number, marks?: AnnotationFacts[]];
export type SignatureFacts = [at: Position, returns: TypeFacts, parameters: ParameterFacts[], more?: SignatureExtras];
/** A method or setter has signatures where a field or getter has a type. */
export type MemberFacts = [name: string, flags: number, at: Position, shape: MemberShape, more?: MemberExtras];
export type MemberShape = TypeFacts | SignatureFacts[];

export interface SignatureExtras {
  typeParameters?: TypeParameterFacts[];
  tags?: TagFacts;
}

export interface MemberExtras {
  annotations?: AnnotationFacts[];
  tags?: TagFacts;
  /** Of a static constant. */
  value?: ValueFacts;
  /** What a computed name is computed from. */
  key?: ValueFacts;
}

/** Of members and parameters. A member with none of the first three is a field. */
export const Flag = {
  method: 1,
  getter: 2,
  setter: 4,
  optional: 8,
  readonly: 16,
  initialized: 32,
  private: 64,
  protected: 128,
  static: 256,
  abstract: 512,
  rest: 1024,
} as const;

/** A string is a keyword or a dotted name. 'unknown' stands where no type is written, and 'unknown!' for that keyword. */
export type TypeFacts =
  | string
  /** A name and its type arguments. */
  | ['<>', string, ...TypeFacts[]]
  | ['[]', element: TypeFacts]
  | ['|' | '&' | 'tuple' | 'template', ...TypeFacts[]]
  /** The pattern has a character for each item: `1`, `?` for an optional one, `*` for a rest. */
  | ['open tuple', pattern: string, ...TypeFacts[]]
  | ['readonly', TypeFacts]
  | ['unique', at: Position]
  | ['=', value: string | number | boolean]
  | ['{}', members: MemberFacts[], unnamed?: MemberFacts[]]
  | ['=>', signatures: MemberFacts[]]
  | ['record', key: TypeFacts, value: TypeFacts]
  | ['index', owner: TypeFacts, key: TypeFacts]
  | ['keyof', owner: TypeFacts]
  | ['typeof', name: string, ...TypeFacts[]]
  /** The type that a variable takes from this initial value. */
  | ['like', value: ValueFacts]
  /** One that only a type checker can work out. */
  | ['computed', text: string, what: string];

export type ValueFacts =
  | string
  | number
  | boolean
  | null
  | ['name', name: string]
  | ['bigint', digits: string]
  | ['array' | 'object' | 'template', ...ValueFacts[]]
  | ['entry' | 'member', first: ValueFacts, second: ValueFacts]
  | ['spread', value: ValueFacts]
  | ['unary', operator: string, operand: ValueFacts]
  | ['binary', operator: string, left: ValueFacts, right: ValueFacts]
  | ['if', test: ValueFacts, yes: ValueFacts, no: ValueFacts]
  /** Its text, the name that it calls, and the arguments. */
  | ['call', string, string, ...ValueFacts[]]
  /** One that only running the code can give. */
  | ['computed', text: string];

/** A line and a column in one number. */
export type Position = number;

const COLUMNS = 1000;

export function toPosition(line: number, column: number): Position {
  return line * COLUMNS + Math.min(column, COLUMNS - 1);
}

export function fromPosition(file: string, at: Position): { file: string; line: number; column: number } {
  return { file, line: Math.floor(at / COLUMNS), column: at % COLUMNS };
}

/** JSON inside a string, which costs almost nothing until it is unpacked. */
export type Packed<T> = string & { readonly packed?: T };

// Backticks stand in for quotes: a string full of escapes is slow to parse.
export function pack<T>(value: T): Packed<T> {
  return JSON.stringify(value).replaceAll('`', '\\u0060').replaceAll('"', '`');
}

export function unpack<T>(packed: Packed<T>): T {
  return JSON.parse(packed.replaceAll('`', '"')) as T;
}

/** A name as it was written, without the suffix that keeps one of an inline import or a nested class apart. */
export function writtenName(name: string): string {
  return name.includes('@') ? name.replaceAll(/@\d+/g, '') : name;
}

export function isDeclarationFile(file: string): boolean {
  return /\.d\.[cm]?ts$/.test(file);
}

export function isJavaScriptFile(file: string): boolean {
  return /\.[cm]?jsx?$/.test(file);
}

/** Whether it declares anything in another module, or for all. */
export function addsToOthers({ ambient, augments, isGlobal, bindings }: ModuleFacts): boolean {
  return (ambient ?? augments ?? isGlobal ?? bindings?.find(({ name }) => name === 'global')?.scope) !== undefined;
}

/** Whether the names of this module are known without reading it. */
export function isOwnModule(specifier: string): boolean {
  return specifier === 'roastery' || specifier === 'roastery/host';
}

/** The specifiers that linking this file may ask its store to resolve. */
export function typeSpecifiers(facts: ScopeFacts): string[] {
  const specifiers = new Set(facts.stars);
  const { imports = [] } = facts;
  for (let index = 1; index < imports.length; index += 3) specifiers.add(imports[index]!);
  return [...specifiers].filter((specifier) => !isOwnModule(specifier) && !specifier.startsWith('node:'));
}
