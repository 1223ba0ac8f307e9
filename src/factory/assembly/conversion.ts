import { type ConversionContext, convert, isOfType } from '../../environment/conversion.js';
import { mentionsSecret } from '../../environment/secrets.js';
import { ContainerError } from '../../errors/container-error.js';
import { beanNotOfType, classNotFound } from '../../errors/lookup.js';
import type { ResourceLoader } from '../../model/container.js';
import type { Converter } from '../../model/extensions.js';
import { isSubtype } from '../../model/hierarchy.js';
import { assignability } from '../../model/assignability.js';
import { Verdict } from '../../model/verdict.js';
import { isUnspecified, Likeness, likenessOf, sameType } from '../../model/likeness.js';
import { ownDeclaration } from '../../model/own-types.js';
import { describeType } from '../../model/type-text.js';
import type { NamedType, Type } from '../../model/types.js';
import { classOf } from '../registry/runtime-types.js';
import type { Workshop } from './workshop.js';

const CONVERTER = ownDeclaration('Converter').type;

export function conversionContextOf(workshop: Workshop): ConversionContext {
  const { types, lookups } = workshop;
  return {
    isInstance: (value, declaration) => types.isInstance(value, declaration),
    loadClass: (declaration) => types.load(declaration),
    classNamed(reference) {
      const declaration = types.sources.find(reference);
      if (declaration === undefined) throw classNotFound(reference, undefined);
      return declaration.kind === 'class' ? types.load(declaration) : undefined;
    },
    resources: workshop.builtIn('factory') as ResourceLoader,
    converterFor(type) {
      const name = findConverter(workshop, type);
      return name === undefined ? undefined : (text) => (lookups.getNow(name) as Converter<unknown>).convert(text);
    },
  };
}

/** The name of the nearest bean that implements `Converter<type>`. */
export function findConverter(workshop: Workshop, type: Type): string | undefined {
  for (let owner: Workshop | undefined = workshop; owner !== undefined; owner = owner.parent) {
    for (const offer of owner.index.offersNear(CONVERTER)) {
      const [target] = (offer.type as NamedType).args;
      const isBeingMade = owner.monitor.creationOf(offer.name) !== undefined;
      if (target !== undefined && !isUnspecified(target) && !isBeingMade && converts(target, type)) return offer.name;
    }
  }
  return undefined;
}

/** A converter to `string[]` also serves `readonly string[]`, but one to a branded string does not serve all strings. */
function converts(target: Type, type: Type): boolean {
  if (sameType(target, type)) return true;
  return (
    target.kind !== 'primitive' &&
    likenessOf(target, type) === Likeness.outline &&
    assignability(target, type) === Verdict.yes
  );
}

/** Converts a value for the parameter or property `name`. A failure does not show what may be a secret. */
export function convertValue(workshop: Workshop, value: unknown, type: Type, name: string | undefined): unknown {
  try {
    return convert(value, type, workshop.conversion);
  } catch (error) {
    if (!mentionsSecret(name ?? '') && !workshop.placeholders.mayHoldSecret(value)) throw error;
    return convert(value, type, { ...workshop.conversion, secret: true });
  }
}

/** For a bean that was found by its name, or that a processor replaced. */
export function requireType({ conversion, types }: Workshop, name: string, bean: unknown, type: Type): void {
  if (!isOfType(bean, type, conversion))
    throw beanNotOfType(name, describeType(type), describeType(types.typeOfValue(bean)));
}

/** As in Spring, a bean that `@Resource` names is converted if it is text or a number, or if a list is wanted. */
export function adaptNamedBean(workshop: Workshop, name: string, bean: unknown, type: Type): unknown {
  try {
    if (Object(bean) !== bean || type.kind === 'array' || type.kind === 'set')
      return convertValue(workshop, bean, type, name);
  } catch (error) {
    if (!(error instanceof ContainerError && error.code === 'TYPE_MISMATCH')) throw error;
  }
  requireType(workshop, name, bean, type);
  return bean;
}

/** The conversion for one parameter or property. It remembers what is sure to come out the same next time. */
export class Conversion {
  /** Its objects are of the type. */
  #fitting: object | undefined;
  #last: { readonly text: string; readonly value: unknown; readonly asOf: object } | undefined;

  constructor(
    private readonly type: Type,
    private readonly name: string | undefined,
    /** One context may do it more than once. A singleton's must not remember a class, which may be one context's own. */
    private readonly isRepeated: boolean,
  ) {}

  apply(workshop: Workshop, value: unknown): unknown {
    return typeof value === 'object' && value !== null && Object.getPrototypeOf(value) === this.#fitting
      ? value
      : this.#convert(workshop, value);
  }

  #convert(workshop: Workshop, value: unknown): unknown {
    const { type } = this;
    if (type.kind === 'primitive' && typeof value === 'string') return this.#fromText(workshop, value);
    const real = this.isRepeated && type.kind === 'named' ? classOf(value) : undefined;
    if (
      typeof real === 'function' &&
      real !== Object &&
      isSubtype(workshop.types.ofClass(real), (type as NamedType).declaration)
    )
      this.#fitting = Object.getPrototypeOf(value);
    return convertValue(workshop, value, type, this.name);
  }

  #fromText(workshop: Workshop, text: string): unknown {
    const { cache } = workshop;
    if (this.#last?.text === text && this.#last.asOf === cache) return this.#last.value;
    const value = convertValue(workshop, text, this.type, this.name);
    if (!cache.derive(hasConverters, workshop)) this.#last = { text, value, asOf: cache };
    return value;
  }
}

function hasConverters({ index, parent }: Workshop): boolean {
  return index.offersNear(CONVERTER).length > 0 || (parent !== undefined && hasConverters(parent));
}
