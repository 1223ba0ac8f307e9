import { ContainerError, type SourceLocation } from '../../errors/container-error.js';
import { classNotFound, notAKey } from '../../errors/lookup.js';
import { NeedsUserCode } from '../../errors/user-code.js';
import { hasIntroduced } from '../../model/aspects.js';
import { type Class, isToken, type TypeKey } from '../../model/basics.js';
import { Declaration } from '../../model/declaration.js';
import { ancestorsOf, isSubtype } from '../../model/hierarchy.js';
import { declarationOfOwn, platformDeclaration } from '../../model/own-types.js';
import type { Sources } from '../../model/sources.js';
import { type Type, UNKNOWN } from '../../model/types.js';

/** A class or token has the same id in every context, so that a child's types match its parent's. */
const runtimeIds = new WeakMap<object, string>();
let lastId = 0;

function runtimeId(value: object): string {
  if (!runtimeIds.has(value)) runtimeIds.set(value, `runtime#${++lastId}`);
  return runtimeIds.get(value)!;
}

/** A class whose source is not known: all there is to it is its prototype chain. */
class RuntimeClass extends Declaration {
  readonly #superclass: Type | undefined;

  constructor(
    readonly value: Class,
    superclass: Type | undefined,
  ) {
    super('class', runtimeId(value), value.name || '(anonymous class)');
    this.#superclass = superclass;
  }

  override get superclass(): Type | undefined {
    return this.#superclass;
  }
}

/** The class of an object, or else what `typeof` says. Null counts as undefined. */
export type ValueClass = Class | 'undefined' | 'function' | 'string' | 'number' | 'boolean' | 'bigint' | 'symbol';

export function classOf(value: unknown): ValueClass {
  if (typeof value !== 'object') return typeof value as ValueClass;
  return value === null ? 'undefined' : constructorOf(value);
}

/** Reads nothing of the object but its prototype, since it may be a proxy that answers to any name. */
function constructorOf(instance: object): Class {
  const type: unknown = Object.getPrototypeOf(instance)?.constructor;
  return typeof type === 'function' ? (type as Class) : Object;
}

/** The bridge between values (classes, tokens, instances) and declarations. */
export class RuntimeTypes {
  readonly #byValue = new WeakMap<object, Declaration>();
  readonly #loaded = new Map<Declaration, Class>();
  /** The latest of each name. A blueprint must not keep the class of one context's override, and all that it closes over. */
  readonly #runtimeClassNames = new Map<string, WeakRef<Class>>();

  readonly #runtimeClasses = new WeakMap<Class, RuntimeClass>();

  /** Set by a survey, which loads no class and makes only the container's own beans. */
  runsNoUserCode = false;

  constructor(readonly sources: Sources) {}

  ofKey(key: TypeKey, from?: SourceLocation): Declaration {
    if (typeof key === 'function') return this.ofClass(key);
    if (typeof key === 'string') {
      const declaration = this.sources.find(key, from?.file);
      if (declaration === undefined) throw classNotFound(key, from);
      return declaration;
    }
    if (!isToken(key)) throw notAKey(key);
    const known = declarationOfOwn(key) ?? this.#byValue.get(key);
    return known ?? this.#remember(key, new Declaration('interface', runtimeId(key), key.description));
  }

  ofClass(type: Class): Declaration {
    return this.#byValue.get(type) ?? this.#remember(type, this.#identify(type));
  }

  /** As `ofClass`, for a class that was handed over to be wired: its source is looked for even if nothing was scanned. */
  read(type: Class): Declaration {
    return this.tryToRead(type) ?? this.ofClass(type);
  }

  /** Undefined if it has no source to be found, or none worth reading. */
  tryToRead(type: Class): Declaration | undefined {
    const known = this.#byValue.get(type);
    if (known !== undefined && !(known instanceof RuntimeClass)) return known;
    const found = this.sources.readClass?.(type) ?? this.sources.declarationOf(type);
    if (found === undefined) return undefined;
    this.#loaded.set(found, type);
    return this.#remember(type, found);
  }

  ofInstance(instance: object): Declaration {
    return this.ofClass(constructorOf(instance));
  }

  idOf(type: ValueClass): string | undefined {
    return typeof type === 'function' ? this.ofClass(type).id : undefined;
  }

  typeOfValue(value: unknown): Type {
    return this.typeOfClass(classOf(value));
  }

  typeOfClass(type: ValueClass): Type {
    if (type === 'undefined') return UNKNOWN;
    if (type === 'function') return { kind: 'function' };
    if (typeof type === 'string') return { kind: 'primitive', name: type };
    const declaration = this.ofClass(type);
    switch (declaration.id) {
      case 'global#Object':
        return UNKNOWN;
      case 'global#Array':
        return { kind: 'array', element: UNKNOWN };
      case 'global#Set':
        return { kind: 'set', element: UNKNOWN };
      case 'global#Map':
        return { kind: 'map', key: UNKNOWN, value: UNKNOWN };
      default:
        return declaration.type;
    }
  }

  load(declaration: Declaration): Class {
    if (declaration instanceof RuntimeClass) return declaration.value;
    let type = this.#loaded.get(declaration);
    if (type === undefined) {
      if (this.runsNoUserCode) throw new NeedsUserCode();
      type = this.sources.loadClass(declaration);
      this.#loaded.set(declaration, type);
      if (typeof type === 'function') this.#byValue.set(type, declaration);
    }
    return type;
  }

  get mayHaveTwins(): boolean {
    return this.#runtimeClassNames.size > 0;
  }

  /** False rules out that the declaration of this id has a twin. */
  mayHaveTwin(id: string): boolean {
    return this.mayHaveTwins && this.#runtimeClassNames.has(/[^#.]*$/.exec(id)![0]);
  }

  /**
   * The same class, if it was also met as a value whose source could not be told: one of an installed package,
   * or one that a parent context has not scanned.
   */
  runtimeTwinOf(declaration: Declaration, asker: RuntimeTypes = this): Declaration | undefined {
    if (declaration instanceof RuntimeClass) {
      // The other way round: a child that has scanned nothing asks for a class that is known here.
      const known = this.ofClass(declaration.value);
      return known instanceof RuntimeClass ? undefined : known;
    }
    const namesake = declaration.kind === 'class' ? this.#runtimeClassNames.get(declaration.name) : undefined;
    if (namesake === undefined) return undefined;
    try {
      return this.#runtimeClasses.get(asker.load(declaration));
    } catch (error) {
      // It is not exported, or only another tool can import it. Its namesake may still lead back to it.
      const type = namesake.deref();
      if (!(error instanceof ContainerError) || !type || asker.tryToRead(type) !== declaration) throw error;
      return this.#runtimeClasses.get(type);
    }
  }

  /** An interface cannot be tested at run time, so an object whose class is unknown is given the benefit of the doubt. */
  isInstance(value: unknown, declaration: Declaration): boolean {
    if (typeof value === 'function') return declaration.kind !== 'class' || declaration.id === 'global#Function';
    if (typeof value !== 'object' || value === null) return false;
    const real = this.ofInstance(value);
    if (isSubtype(real, declaration) || declaration.kind === 'alias') return true;
    if (declaration.kind === 'interface') return real.opaque || hasIntroduced(value, declaration);
    const mayBeHidden = declaration.opaque || ancestorsOf(real).some((ancestor) => ancestor.declaration.opaque);
    return declaration.kind === 'class' && mayBeHidden && value instanceof this.load(declaration);
  }

  #identify(type: Class): Declaration {
    const own = declarationOfOwn(type);
    if (own !== undefined) return own;
    if (type.name in globalThis && Reflect.get(globalThis, type.name) === type)
      return platformDeclaration('global', type.name);
    const declared = this.sources.declarationOf(type);
    if (declared !== undefined) {
      this.#loaded.set(declared, type);
      return declared;
    }
    const parent: unknown = Object.getPrototypeOf(type.prototype ?? Object.prototype)?.constructor;
    const superclass =
      typeof parent === 'function' && parent !== Object && parent !== type
        ? this.ofClass(parent as Class).type
        : undefined;
    const runtimeClass = new RuntimeClass(type, superclass);
    this.#runtimeClassNames.set(type.name, new WeakRef(type));
    this.#runtimeClasses.set(type, runtimeClass);
    return runtimeClass;
  }

  #remember(value: object, declaration: Declaration): Declaration {
    this.#byValue.set(value, declaration);
    return declaration;
  }
}
