import type { Declaration, Type } from 'roastery';
import type { Conversions } from './conversions.js';
import { inputClassNotExported, type MethodPlace, unreadableType } from './errors.js';
import type { Faults } from './faults.js';
import { bestOf, type Reader, Rejection } from './rejection.js';
import { expectationOf, scalarReader, tryToConvert } from './scalar-readers.js';
import { constructorFieldsOf, type Field, hasFields, inputFieldsOf, isClass, isSameUse } from './shapes.js';

const MAX_NESTING = 256;
const MISSING = new Rejection('is required');
const NOT_A_LIST = new Rejection('must be a list');
const NOT_AN_OBJECT = new Rejection('must be an object');
const TOO_DEEP = new Rejection(`is nested more than ${MAX_NESTING} deep`);

type Data = Record<string, unknown>;

export interface InputContext {
  readonly conversions: Conversions;
  readonly faults: Faults;
  readonly method: MethodPlace;
  /** Collects the classes that input becomes an instance of, which are to be imported before the first request. */
  readonly classes: Set<Declaration>;
}

/** Turns declared types into functions that check and convert input. It runs at start, so requests only call them. */
export class InputReaders {
  readonly #conversions: Conversions;
  readonly #faults: Faults;
  readonly #place: MethodPlace;
  readonly #classes: Set<Declaration>;
  readonly #isText: boolean;
  /** The object types met so far. One that holds itself finds its own reader here. */
  readonly #objects: { readonly type: Type; readonly reader: Reader }[] = [];
  #depth = 0;

  /** `isText`: the input is a path, query or header, where a list has commas and an empty value is none. */
  constructor({ conversions, faults, method, classes }: InputContext, isText: boolean) {
    this.#conversions = conversions;
    this.#faults = faults;
    this.#place = method;
    this.#classes = classes;
    this.#isText = isText;
  }

  /** A reader that also takes a value that is absent. */
  forField({ type, optional }: Omit<Field, 'name'>): Reader {
    const read = this.#forType(type);
    const mayBeAbsent = optional || type.nullable === true;
    const mayBeNull = type.nullable === true || type.kind === 'unknown';
    const blankIsAbsent = this.#isText && mayBeAbsent && !(type.kind === 'primitive' && type.name === 'string');
    return (value, depth) => {
      if (value === null && mayBeNull) return null;
      if (value == null || (blankIsAbsent && value === '')) return mayBeAbsent ? undefined : MISSING;
      return depth > MAX_NESTING ? TOO_DEEP : read(value, depth + 1);
    };
  }

  #forType(type: Type): Reader {
    if (++this.#depth > MAX_NESTING) throw unreadableType(this.#place, type);
    const reader = hasFields(type) ? this.#rememberedObject(type) : this.#byKind(type);
    this.#depth--;
    return reader;
  }

  #byKind(type: Type): Reader {
    switch (type.kind) {
      case 'unknown':
        return (value) => value;
      case 'variable':
        return this.#forType(type.constraint ?? { kind: 'unknown' });
      case 'primitive':
      case 'literal':
      case 'named':
        return scalarReader(type, this.#conversions);
      case 'array':
      case 'set':
        return this.#list(type);
      case 'map':
      case 'record':
        return this.#entries(type);
      case 'union':
        return this.#union(type);
      case 'intersection':
        // The other part of `string & { brand: 'Id' }` exists for the compiler only.
        return this.#forType(type.members.find((member) => !hasFields(member))!);
      default:
        this.#faults.report(unreadableType(this.#place, type), this.#place.bean);
        return (value) => value;
    }
  }

  #list(type: Type & { kind: 'array' | 'set' }): Reader {
    const readItem = this.forField({ type: type.element, optional: false });
    return (value, depth) => {
      const items = this.#isText && typeof value === 'string' ? splitAtCommas(value) : value;
      if (!Array.isArray(items)) return NOT_A_LIST;
      const results: unknown[] = [];
      for (const item of items) {
        const result = readItem(item, depth);
        if (result instanceof Rejection) return result.within(`[${results.length}]`);
        results.push(result);
      }
      return type.kind === 'set' ? new Set(results) : results;
    };
  }

  #entries(type: Type & { kind: 'map' | 'record' }): Reader {
    const readKey = this.#forType(type.key);
    const readValue = this.forField({ type: type.value, optional: false });
    return (value, depth) => {
      if (!isData(value)) return NOT_AN_OBJECT;
      const entries: [unknown, unknown][] = [];
      for (const [name, item] of Object.entries(value)) {
        const entry: [unknown, unknown] = [readKey(name, depth), readValue(item, depth)];
        const rejection = entry.find((part) => part instanceof Rejection);
        if (rejection !== undefined) return rejection.within(`.${name}`);
        entries.push(entry);
      }
      return type.kind === 'map' ? new Map(entries) : Object.fromEntries(entries);
    };
  }

  #union(type: Type & { kind: 'union' | 'intersection' }): Reader {
    const readers = type.members.map((member) => this.#forType(member));
    const rejection = new Rejection(`must be ${expectationOf(type)}`);
    const choose: Reader = (value, depth) =>
      bestOf(
        readers.map((read) => read(value, depth)),
        value,
      ) ?? rejection;
    // Each member reads the same inner objects, which in a type that holds itself would take exponential time.
    const chosen = new WeakMap<object, unknown>();
    return (value, depth) => {
      if (typeof value !== 'object') return choose(value, depth);
      if (!chosen.has(value!)) chosen.set(value!, choose(value, depth));
      return chosen.get(value!);
    };
  }

  #rememberedObject(type: Type): Reader {
    const known = this.#objects.find((other) => isSameUse(other.type, type));
    if (known !== undefined) return known.reader;
    this.#objects.push({ type, reader: (value, depth) => reader(value, depth) });
    const reader = this.#object(type);
    return reader;
  }

  #object(type: Type): Reader {
    const parameters = constructorFieldsOf(type);
    const all = inputFieldsOf(type);
    const others = all.slice(parameters.length);
    const fields = all.map((field) => ({ name: field.name, read: this.forField(field) }));
    const create = isClass(type) ? this.#instanceMaker(type.declaration, parameters, others) : undefined;
    return (value, depth) => {
      if (typeof value === 'string') return tryToConvert(value, type, this.#conversions) ?? NOT_AN_OBJECT;
      if (!isData(value)) return NOT_AN_OBJECT;
      const data: Data = {};
      for (const { name, read } of fields) {
        const result = read(Object.hasOwn(value, name) ? value[name] : undefined, depth);
        if (result instanceof Rejection) return result.within(`.${name}`);
        if (result !== undefined) data[name] = result;
      }
      return create === undefined ? data : create(data);
    };
  }

  #instanceMaker(
    declaration: Declaration,
    parameters: readonly Field[],
    others: readonly Field[],
  ): (data: Data) => object {
    if (!declaration.exported) this.#faults.report(inputClassNotExported(this.#place, declaration), this.#place.bean);
    this.#classes.add(declaration);
    return (data) => {
      const type = this.#conversions.loadClass(declaration);
      const instance = Reflect.construct(
        type,
        parameters.map(({ name }) => data[name]),
      ) as Data;
      for (const { name } of others) if (Object.hasOwn(data, name)) instance[name] = data[name];
      return instance;
    };
  }
}

function isData(value: unknown): value is Data {
  return typeof value === 'object' && !Array.isArray(value);
}

function splitAtCommas(text: string): string[] {
  return text === '' ? [] : text.split(',').map((item) => item.trim());
}
