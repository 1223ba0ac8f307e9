import type { Declaration, Member } from '../../model/declaration.js';
import { lineageOf, membersOf } from '../../model/hierarchy.js';
import { partsOf } from '../../model/likeness.js';
import { describeType } from '../../model/type-text.js';
import type { NamedType, Type } from '../../model/types.js';

/** Arguments are not converted, so fewer types can come in as JSON than can go out as it. */
export type Direction = 'argument' | 'result';

/** What a declared type is in JSON. Shapes form a graph, in which each type occurs once. */
export type Shape =
  | { readonly kind: 'anything' | 'null' | 'string' | 'number' | 'boolean' }
  /** No JSON value is of this type. */
  | { readonly kind: 'impossible'; readonly type: string }
  | { readonly kind: 'values'; readonly values: readonly (string | number | boolean)[] }
  | { readonly kind: 'array' | 'record'; readonly item: Shape }
  | { readonly kind: 'anyOf' | 'allOf'; readonly members: readonly Shape[] }
  | { readonly kind: 'object'; readonly fields: readonly Field[] }
  | Definition;

export interface Field {
  readonly name: string;
  readonly required: boolean;
  readonly shape: Shape;
}

/** A type that others may refer to, itself among them. */
export interface Definition {
  readonly kind: 'definition';
  /** Two definitions may have the same. */
  readonly name: string;
  shape: Shape;
}

const ANYTHING: Shape = { kind: 'anything' };
const STRING: Shape = { kind: 'string' };
const NUMBERS: Shape = { kind: 'array', item: { kind: 'number' } };

/** Finds the shapes of types. Where one is in doubt, it accepts anything. */
export class Shapes {
  readonly #direction: Direction;
  readonly #definitions = new Map<string, Definition>();
  /** A data model may be a chain that is longer than the stack is deep. */
  readonly #unfinished: (() => void)[] = [];
  readonly #numbers = new Map<unknown, number>();
  readonly #keys = new WeakMap<Type, number>();
  /** The generic types that have led, one from another, to the type at hand. */
  #generics: readonly NamedType[] = [];

  constructor(direction: Direction) {
    this.#direction = direction;
  }

  of(type: Type): Shape {
    this.#generics = [];
    const shape = this.#shapeOf(type);
    for (const finish of this.#unfinished) finish();
    this.#unfinished.length = 0;
    return shape;
  }

  #shapeOf(type: Type): Shape {
    const alias = partsOf(type).length > 0 && type.kind !== 'named' ? type.aliases?.at(-1) : undefined;
    const shape = alias ? this.#define({ kind: 'named', ...alias }, () => this.#spellOut(type)) : this.#spellOut(type);
    return type.nullable ? orNull(shape) : shape;
  }

  #spellOut(type: Type): Shape {
    const isResult = this.#direction === 'result';
    switch (type.kind) {
      case 'primitive':
        if (type.name === 'void') return ANYTHING;
        if (type.name === 'bigint' && isResult) return STRING;
        return type.name === 'bigint' || type.name === 'symbol' ? impossible(type) : { kind: type.name };
      case 'literal':
        return { kind: 'values', values: [type.value] };
      case 'array':
      case 'set':
        return type.kind === 'array' || isResult
          ? { kind: 'array', item: this.#shapeOf(type.element) }
          : impossible(type);
      case 'record':
      case 'map':
        return type.kind === 'record' || isResult
          ? { kind: 'record', item: this.#shapeOf(type.value) }
          : impossible(type);
      case 'promise':
        return isResult ? this.#shapeOf(type.value) : impossible(type);
      case 'function':
        return impossible(type);
      case 'union':
      case 'intersection':
        return {
          kind: type.kind === 'union' ? 'anyOf' : 'allOf',
          members: type.members.map((it) => this.#shapeOf(it)),
        };
      case 'variable':
        return type.constraint === undefined ? ANYTHING : this.#shapeOf(type.constraint);
      case 'object':
        return this.#define(type, () => this.#objectShape(type, type.members));
      case 'named':
        return this.#namedShape(type);
      default:
        return ANYTHING;
    }
  }

  #namedShape(type: NamedType): Shape {
    const { kind, opaque, enumValues, members, interfaces } = type.declaration;
    if (opaque && kind !== 'enum') return this.#platformShape(type);
    if (kind === 'enum') {
      const values = [...new Set(enumValues.values())];
      if (values.length === 0 || values.includes(undefined)) return ANYTHING;
      return this.#define(type, () => ({ kind: 'values', values: values as (string | number)[] }));
    }
    // Inside itself, an alias of a union or a collection is only a name, which does not tell if it admits null.
    if (kind === 'alias' && members.length + interfaces.length === 0) {
      return orNull(this.#definitions.get(this.#labelOf(type)) ?? ANYTHING);
    }
    return this.#define(type, () => this.#objectShape(type, membersOf(type)));
  }

  #platformShape(type: NamedType): Shape {
    const prototype = platformClassOf(type.declaration)?.prototype as object | undefined;
    if (prototype === undefined) return ANYTHING;
    if (this.#direction === 'argument') return impossible(type);
    if (prototype === Date.prototype) return STRING;
    return prototype === Uint8Array.prototype || prototype === Buffer.prototype ? NUMBERS : ANYTHING;
  }

  #objectShape(type: Type, all: readonly Member[]): Shape {
    const members = all.filter((member) => member.visibility === 'public' && !member.static);
    const isClass = type.kind === 'named' && type.declaration.kind === 'class';
    const isCode = ({ kind, optional }: Member): boolean =>
      !optional && (kind === 'method' || (isClass && kind === 'getter'));
    if (this.#direction === 'argument' && (members.some(isCode) || extendsPlatformClass(type))) return impossible(type);
    const fields = members
      .filter(({ kind }) => kind === 'field')
      .map(({ name, optional, type }) => ({
        name,
        required: !optional && !mayBeAbsent(type),
        shape: this.#shapeOf(type),
      }));
    return fields.length === 0 ? ANYTHING : { kind: 'object', fields };
  }

  #define(type: Type, spellOut: () => Shape): Shape {
    const label = this.#labelOf(type);
    const known = this.#definitions.get(label);
    if (known !== undefined) return known;
    const outer = this.#generics;
    if (type.kind === 'named' && growsWithoutEnd(type, outer)) return ANYTHING;

    const generics = type.kind !== 'named' ? outer : type.args.length > 0 ? [...outer, type] : [];
    const name = nameOf(type) + (this.#direction === 'argument' ? 'Input' : '');
    const definition: Definition = { kind: 'definition', name, shape: ANYTHING };
    this.#definitions.set(label, definition);
    this.#unfinished.push(() => {
      this.#generics = generics;
      definition.shape = spellOut();
    });
    return definition;
  }

  /** The same for two uses of one type. */
  #labelOf(type: Type): string {
    const inner = type.kind === 'variable' && type.constraint ? [type.constraint] : partsOf(type);
    const parts = inner.map((part) => {
      if (!this.#keys.has(part)) this.#keys.set(part, this.#numberOf(this.#labelOf(part) + (part.nullable ? '?' : '')));
      return this.#keys.get(part);
    });
    if (type.kind === 'object') return `object ${this.#numberOf(type.members)}`;
    return `${type.kind} ${type.kind === 'named' ? type.declaration.id : parts.length > 0 ? '' : describeType(type)} ${parts}`;
  }

  #numberOf(key: unknown): number {
    if (!this.#numbers.has(key)) this.#numbers.set(key, this.#numbers.size);
    return this.#numbers.get(key)!;
  }
}

function impossible(type: Type): Shape {
  return { kind: 'impossible', type: describeType(type) };
}

function orNull(shape: Shape): Shape {
  return shape === ANYTHING ? shape : { kind: 'anyOf', members: [shape, { kind: 'null' }] };
}

function mayBeAbsent(type: Type): boolean {
  return type.nullable === true || ['unknown', 'unresolved', 'variable'].includes(type.kind);
}

/** `Nest<T>` with a field of `Nest<T[]>` stands for endlessly many types. */
function growsWithoutEnd(type: NamedType, outer: readonly NamedType[]): boolean {
  const repeats = outer.filter(({ declaration }) => declaration === type.declaration);
  return repeats.length > 1 && depthOf(type) > depthOf(repeats[0]!);
}

function depthOf(type: Type): number {
  return 1 + Math.max(0, ...partsOf(type).map(depthOf));
}

/** `Page_Order` for `Page<Order>`. OpenAPI allows few characters in a name. */
function nameOf(type: Type): string {
  if (type.kind !== 'named') return 'Object';
  const names = [
    type.declaration.name,
    ...type.args.flatMap((arg) => (arg.kind === 'named' ? arg.declaration.name : [])),
  ];
  return names.join('_').replace(/[^\w.]/g, '_');
}

/** Of the platform's types, only those that are classes can be told from plain data. */
function platformClassOf({ id }: Declaration): { prototype?: unknown } | undefined {
  const [module = '', name = ''] = id.split('#');
  if (module !== 'global' && !module.startsWith('node:')) return undefined;
  const home = module === 'global' ? globalThis : process.getBuiltinModule(module);
  const value = name.split('.').reduce<unknown>((owner, part) => Object(owner)[part], home);
  return typeof value === 'function' ? value : undefined;
}

function extendsPlatformClass(type: Type): boolean {
  return type.kind === 'named' && lineageOf(type).some(({ declaration }) => platformClassOf(declaration) !== undefined);
}
