import type { ConversionContext } from '../environment/conversion.js';
import type { Converter } from '../model/extensions.js';
import { isUnspecified, sameType } from '../model/hierarchy.js';
import { ownDeclaration } from '../model/own-types.js';
import type { NamedType, Type } from '../model/types.js';
import type { Factory } from './factory.js';
import { offersNear } from './resolution/bean-types.js';

const CONVERTER = ownDeclaration('Converter').type;

export function conversionContextOf(factory: Factory): ConversionContext {
  return {
    isInstance: (value, declaration) => factory.types.isInstance(value, declaration),
    loadClass: (declaration) => factory.types.load(declaration),
    converterFor(type) {
      const name = findConverter(factory, type);
      return name === undefined ? undefined : (text) => (factory.getNow(name) as Converter<unknown>).convert(text);
    },
  };
}

/** The name of the nearest bean that implements `Converter<type>`. */
export function findConverter(factory: Factory, type: Type): string | undefined {
  for (let owner: Factory | undefined = factory; owner !== undefined; owner = owner.parent) {
    for (const offer of offersNear(owner, CONVERTER)) {
      const [target] = (offer.type as NamedType).args;
      const isBeingMade = owner.singletons.creationOf(offer.name) !== undefined;
      if (target !== undefined && !isUnspecified(target) && !isBeingMade && sameType(target, type)) return offer.name;
    }
  }
  return undefined;
}
