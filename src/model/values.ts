import type { Class, Token } from './basics.js';
import type { BeanDefinition } from './definition.js';

// What a property or constructor argument of a definition can hold, beside ready values and plain collections.
// A string is text: its placeholders are filled, its expressions evaluated, and it is converted to the declared type.

export interface BeanReference {
  readonly $value: 'ref';
  readonly name: Text;
  /** Skips a bean of that name in this context. */
  readonly toParent?: boolean;
}

/** The one bean of a type. */
export interface TypeReference {
  readonly $value: 'type-ref';
  readonly type: Class | Token;
}

/** A bean's name, checked to exist. */
export interface NameReference {
  readonly $value: 'idref';
  readonly name: Text;
}

/** Text with a stated type: a Java or TypeScript name of a simple type, or a type reference. */
export interface TypedText {
  readonly $value: 'typed';
  readonly text: Text;
  readonly type: string;
}

export interface InnerBean {
  readonly $value: 'bean';
  readonly name?: string | undefined;
  readonly definition: BeanDefinition;
}

export interface ListValue {
  readonly $value: 'list' | 'set';
  readonly items: readonly unknown[];
  /** Follows the items of the parent definition instead of replacing them. */
  readonly merge?: boolean;
}

/** A `map` gives a Map, and `props` a plain object. */
export interface MapValue {
  readonly $value: 'map' | 'props';
  readonly entries: readonly (readonly [key: unknown, value: unknown])[];
  readonly merge?: boolean;
}

/** Text into which data from outside was put. Those parts are never read as placeholders or as expression syntax. */
export interface GuardedText {
  readonly $value: 'guarded';
  readonly parts: readonly { readonly text: string; readonly literal: boolean }[];
}

/** A value that is passed on as it is, even if it is a string or a collection. */
export interface ReadyValue {
  readonly $value: 'ready';
  readonly value: unknown;
}

export type Text = string | GuardedText;

export type ManagedValue =
  | BeanReference
  | TypeReference
  | NameReference
  | TypedText
  | InnerBean
  | ListValue
  | MapValue
  | ReadyValue
  | GuardedText;

/** A reference to a bean, by its name or as the one of a type, as the value of a property or constructor argument. */
export function ref(bean: string): BeanReference;
export function ref(bean: Class | Token): TypeReference;
export function ref(bean: string | Class | Token): BeanReference | TypeReference {
  return typeof bean === 'string' ? { $value: 'ref', name: bean } : { $value: 'type-ref', type: bean };
}

export function isManaged(value: unknown): value is ManagedValue {
  return typeof value === 'object' && value !== null && Object.hasOwn(value, '$value');
}

export function isText(value: unknown): value is Text {
  return typeof value === 'string' || (isManaged(value) && value.$value === 'guarded');
}

export function plainText(text: Text): string {
  return typeof text === 'string' ? text : text.parts.map((part) => part.text).join('');
}
