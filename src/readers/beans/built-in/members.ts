import { parsePropertyPath } from '../../../environment/property-path.js';
import { missingSetting, noSuchMember } from '../../../errors/bean-files.js';
import type { Declaration, Signature } from '../../../model/declaration.js';
import { membersOf } from '../../../model/hierarchy.js';
import { UNKNOWN } from '../../../model/types.js';
import { findClass, type Host, loadClass, splitMember, splitPath, withoutSpaces } from './define.js';

const JAVA_CONSTANTS = new Map<string, object>([
  ['java.lang.Integer', { MAX_VALUE: 2 ** 31 - 1, MIN_VALUE: -(2 ** 31) }],
  ['java.lang.Long', { MAX_VALUE: 2n ** 63n - 1n, MIN_VALUE: -(2n ** 63n) }],
  ['java.lang.Double', Number],
  ['java.lang.Boolean', { TRUE: true, FALSE: false }],
  ['java.lang.Math', Math],
]);

/** Stands in for FieldRetrievingFactoryBean: a static field, an enum's member, or a field of another bean. */
export class FieldRetriever {
  targetClass: string | undefined;
  targetObject: unknown;
  targetField: string | undefined;
  readonly #host: Host;

  constructor(host: Host) {
    this.#host = host;
  }

  setStaticField(reference: string): void {
    [this.targetClass, this.targetField] = splitMember(reference);
  }

  /** A wrong name is found now, and not when the value is first needed. */
  afterPropertiesSet(): void {
    this.getObject();
  }

  isSingleton(): boolean {
    return false;
  }

  getObject(): unknown {
    if (!this.targetField || !(this.targetClass || this.targetObject)) throw missingSetting('staticField');
    const { targetClass } = this;
    const owner = targetClass
      ? (JAVA_CONSTANTS.get(targetClass) ?? loadClass(targetClass, this.#host))
      : this.targetObject;
    return readMember(owner, this.targetField, targetClass ?? 'the target object');
  }
}

/** Stands in for PropertyPathFactoryBean. It reads the path anew each time. */
export class PropertyPathReader {
  targetBeanName: string | undefined;
  targetObject: unknown;
  propertyPath: string | undefined;
  resultType: unknown;
  readonly #host: Host;

  constructor(host: Host) {
    this.#host = host;
  }

  /** The bean's name and the path, joined by a dot. */
  setPath(path: string): void {
    [this.targetBeanName, this.propertyPath] = splitPath(path);
  }

  isSingleton(): boolean {
    return false;
  }

  getObject(): unknown {
    const [targetBeanName, propertyPath] = [this.targetBeanName, this.propertyPath].map(withoutSpaces);
    if (!propertyPath) throw missingSetting('propertyPath');
    let value = targetBeanName ? this.#host.factory.getBean(targetBeanName) : this.targetObject;
    let owner = targetBeanName ?? 'the target object';
    for (const { name, indexed } of parsePropertyPath(propertyPath)) {
      value = indexed && value != null ? readItem(value, name) : readProperty(value, name, owner);
      owner = name;
    }
    return value;
  }
}

/** Stands in for MethodInvokingBean: it calls a static method, or one of another bean, when it is made. */
export class MethodInvoker {
  targetClass: string | undefined;
  targetObject: unknown;
  targetMethod: string | undefined;
  arguments: unknown;
  readonly #host: Host;

  constructor(host: Host) {
    this.#host = host;
  }

  setStaticMethod(reference: string): void {
    [this.targetClass, this.targetMethod] = splitMember(reference);
  }

  afterPropertiesSet(): unknown {
    return this.invoke();
  }

  protected invoke(): unknown {
    const { targetClass, targetObject, targetMethod } = this;
    if (!targetMethod || !(targetClass || targetObject)) throw missingSetting('targetMethod');
    const { internals } = this.#host;
    const declaration = targetObject
      ? internals.declarationOfInstance(Object(targetObject))
      : findClass(targetClass!, this.#host);
    const owner = targetObject ?? internals.loadClass(declaration);
    const method = readMember(owner, targetMethod, declaration.name);
    if (typeof method !== 'function') throw noSuchMember(declaration.name, targetMethod, []);
    return Reflect.apply(method, owner, this.#argumentsFor(declaration, targetMethod));
  }

  #argumentsFor(declaration: Declaration, methodName: string): unknown[] {
    const given = this.arguments === undefined ? [] : [this.arguments].flat();
    const isStatic = !this.targetObject;
    const method = membersOf(declaration.type).find(
      (member) => member.name === methodName && member.static === isStatic,
    );
    const signatures = method?.signatures ?? [];
    const fitting = signatures.filter(({ parameters }) => parameters.length === given.length);
    const faults: unknown[] = [];
    const converted = (fitting.length > 0 ? fitting : signatures.slice(0, 1)).flatMap((signature) => {
      try {
        return [this.#convert(given, signature)];
      } catch (error) {
        faults.push(error);
        return [];
      }
    });
    if (converted.length === 0 && faults.length > 0) throw faults[0];
    // As in Spring, an overload that needs no conversion wins.
    return converted.find((args) => args.every((value, index) => value === given[index])) ?? converted[0] ?? given;
  }

  /** Java takes the values of a rest parameter as one list. They may also be given one by one. */
  #convert(given: readonly unknown[], { parameters }: Signature): unknown[] {
    const { internals } = this.#host;
    const rest = parameters.at(-1)?.rest ? parameters.at(-1) : undefined;
    const fixed = given.slice(0, rest && parameters.length - 1);
    const others = given.slice(fixed.length);
    const items = others.length === 1 && Array.isArray(others[0]) ? others[0] : others;
    return [
      ...fixed.map((value, index) => internals.convert(value, parameters[index]?.type ?? UNKNOWN)),
      ...(rest === undefined ? [] : (internals.convert(items, rest.type) as unknown[])),
    ];
  }
}

/** Stands in for MethodInvokingFactoryBean, whose product is what the method returns. */
export class MethodInvokingFactory extends MethodInvoker {
  singleton = true;
  #result: unknown;

  override afterPropertiesSet(): unknown {
    if (this.singleton) this.#result = this.invoke();
    return this.#result;
  }

  isSingleton(): boolean {
    return this.singleton;
  }

  getObject(): unknown {
    return this.singleton ? this.#result : this.invoke();
  }
}

function readMember(owner: unknown, name: string, ownerName: string): unknown {
  // Parsing refuses the names that lead to prototypes.
  parsePropertyPath(name);
  const object = Object(owner) as Record<string, unknown>;
  if (!(name in object)) throw noSuchMember(ownerName, name, Object.getOwnPropertyNames(object));
  return object[name];
}

function readProperty(owner: unknown, name: string, ownerName: string): unknown {
  const getter: unknown = Reflect.get(Object(owner), `get${name.charAt(0).toUpperCase()}${name.slice(1)}`);
  return typeof getter === 'function' ? getter.call(owner) : readMember(owner, name, ownerName);
}

function readItem(items: unknown, key: string): unknown {
  if (items instanceof Map) return items.get(items.has(key) ? key : Number(key));
  return Reflect.get(items instanceof Set ? [...items] : Object(items), key);
}
