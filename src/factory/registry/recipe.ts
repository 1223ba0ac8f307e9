import { NONE } from '../../model/basics.js';
import type { Declaration } from '../../model/declaration.js';
import type { BeanDefinition } from '../../model/definition.js';
import { viewAs } from '../../model/hierarchy.js';
import { isOwnDeclaration, ownDeclaration } from '../../model/own-types.js';
import { type Type, UNKNOWN } from '../../model/types.js';
import { NO_ROLES, type Roles, rolesOf } from './roles.js';
import { type Offer, offersOf } from './type-offers.js';

/** A definition merged with its parents, and what follows from it without running anything. Contexts may share it. */
export class Recipe {
  /** The class, or function, that `beanClass` names. */
  declaration: Declaration | undefined;
  /** The type of the object that is made; for a FactoryBean, of the factory. */
  type: Type = UNKNOWN;
  /** The type of a FactoryBean's product. */
  productType: Type | undefined;
  provided: readonly Type[] = NONE;
  roles: Roles = NO_ROLES;
  /** Why the types could not be told. It is thrown when the bean is asked for. */
  fault: unknown;

  constructor(
    readonly name: string,
    readonly definition: BeanDefinition,
    /** For an inner bean, the name of the bean that holds it. */
    readonly holder?: string,
  ) {}

  get isSingleton(): boolean {
    return this.definition.scope === 'singleton';
  }

  get isPrototype(): boolean {
    return this.definition.scope === 'prototype';
  }

  /** It is made by `new`, so its class is the declared one. */
  get isConstructed(): boolean {
    const { supplier, factory, factoryMethodName } = this.definition;
    return !supplier && !factory && factoryMethodName === undefined && this.declaration?.kind !== 'function';
  }

  /** The type of what its name stands for. */
  get exposedType(): Type {
    return this.productType ?? this.type;
  }

  /** All that it can be found by. Those of a FactoryBean come right after its product's. */
  offers(rank: number): Offer[] {
    const { name, type, productType, provided } = this;
    const ownName = productType === undefined ? name : `&${name}`;
    const offers = productType === undefined ? [] : offersOf(name, productType, rank);
    offers.push(...offersOf(ownName, type, rank));
    for (const other of provided) {
      const isRole = other.kind === 'named' && isOwnDeclaration(other.declaration);
      offers.push(...offersOf(isRole ? ownName : name, other, rank));
    }
    return offers;
  }

  describe(type: Type, provided: readonly Type[]): void {
    this.type = type;
    this.provided = provided;
    this.roles = provided.reduce((roles, other) => rolesOf(other, roles), rolesOf(type));
    if (this.roles.has('FactoryBean')) this.productType = productTypeOf(type);
  }
}

export function productTypeOf(factoryType: Type): Type {
  const view = factoryType.kind === 'named' ? viewAs(factoryType, ownDeclaration('FactoryBean')) : undefined;
  const product = view?.args[0];
  return product === undefined || product.kind === 'variable' ? UNKNOWN : product;
}
