// What a constant, a property path or a method gives is known only once all definitions are, since they name other beans.

import { simpleTypeNamed } from '../../../environment/conversion.js';
import { parsePropertyPath } from '../../../environment/property-path.js';
import { ContainerError } from '../../../errors/container-error.js';
import { findMethod } from '../../../factory/registry/members.js';
import { rolesOf } from '../../../factory/registry/roles.js';
import { readableTypeOf } from '../../../factory/resolution/properties.js';
import type { Member } from '../../../model/declaration.js';
import { type BeanDefinition, createDefinition } from '../../../model/definition.js';
import { BeanFactoryPostProcessor, Ordered } from '../../../model/extensions.js';
import { membersOf } from '../../../model/hierarchy.js';
import { awaitedType, type Type, UNKNOWN } from '../../../model/types.js';
import { isManaged, isText, plainText } from '../../../model/values.js';
import type { Section } from '../section.js';
import { factoryBeanType, type Host, madeBy, splitMember, splitPath, withoutSpaces } from './define.js';

type Kind = 'field' | 'path' | 'method';

const PREDICTOR = 'roastery.product-types';

const kindsOfFactories = new WeakMap<object, Kind>();

/** Has the bean found by the type of its product. */
export function predicted(kind: Kind, definition: Partial<BeanDefinition>, section: Section): Partial<BeanDefinition> {
  kindsOfFactories.set(definition.factory!, kind);
  if (!section.draft.containsBeanDefinition(PREDICTOR)) {
    const predictor = madeBy((host) => new Predictor(host), section, [BeanFactoryPostProcessor, Ordered]);
    section.draft.add(PREDICTOR, createDefinition({ ...predictor, infrastructure: true }));
  }
  return definition;
}

class Predictor {
  constructor(private readonly host: Host) {}

  /** After the placeholders are filled, also in a check. */
  getOrder(): number {
    return 2 ** 31;
  }

  postProcessBeanFactory(): void {
    const { factory, internals } = this.host;
    const all = factory.getBeanDefinitionNames().map((name) => [name, internals.peekDefinition(name)!] as const);
    // A child would inherit the type, and may read something else.
    const parents = new Set(all.map(([, { parentName }]) => parentName));
    const open = new Map(all.filter(([name, it]) => kindsOfFactories.has(it.factory!) && !parents.has(name)));
    // One may start from the product of another.
    for (let before = Infinity; open.size < before;) {
      before = open.size;
      for (const [name, definition] of open) {
        const type = productOf(definition, this.host);
        if (['unknown', 'unresolved', 'variable'].includes(type.kind)) continue;
        factory.getBeanDefinition(name).declaredType = factoryBeanType(type);
        open.delete(name);
      }
    }
  }
}

function productOf(definition: BeanDefinition, host: Host): Type {
  try {
    return new Prediction(definition, host)[kindsOfFactories.get(definition.factory!)!]();
  } catch (error) {
    // Making the bean reports it.
    if (error instanceof ContainerError) return UNKNOWN;
    throw error;
  }
}

class Prediction {
  constructor(
    private readonly definition: BeanDefinition,
    private readonly host: Host,
  ) {}

  field(): Type {
    const [owner, name, isStatic] = this.#member('staticField', 'targetField');
    if (owner.kind !== 'named') return UNKNOWN;
    if (owner.declaration.kind === 'enum') return owner;
    const isField = (member: Member): boolean =>
      member.name === name && member.static === isStatic && member.kind !== 'method';
    return membersOf(owner).find(isField)?.type ?? UNKNOWN;
  }

  method(): Type {
    const method = findMethod(...this.#member('staticMethod', 'targetMethod'));
    const type = method?.signatures.length === 1 ? awaitedType(method.type) : UNKNOWN;
    return type.kind === 'primitive' && type.name === 'void' ? UNKNOWN : type;
  }

  /** As in Spring, a path into a prototype has only the type that is stated. */
  path(): Type {
    const { factory } = this.host;
    if (this.#text('resultType')) return this.#named(this.#text('resultType'));
    const [bean, path] = this.#text('path')
      ? splitPath(this.#text('path'))
      : [withoutSpaces(this.#text('targetBeanName')), withoutSpaces(this.#text('propertyPath'))];
    if (this.host.internals.peekDefinition(bean)?.scope === 'prototype') return UNKNOWN;
    const start = bean ? factory.getType(bean) : this.#target();
    return parsePropertyPath(path).reduce(
      (type, { name, indexed }) => (indexed ? itemOf(type) : readableTypeOf(type, name)),
      start,
    );
  }

  #member(qualified: string, plain: string): [owner: Type, name: string, isStatic: boolean] {
    const [className, name] = this.#text(qualified)
      ? splitMember(this.#text(qualified))
      : [this.#text('targetClass'), this.#text(plain)];
    return className ? [this.#named(className), name, true] : [this.#target(), name, false];
  }

  #target(): Type {
    const target = this.definition.properties.get('targetObject');
    if (isManaged(target) && target.$value === 'ref') return this.host.factory.getType(plainText(target.name));
    const inner = isManaged(target) && target.$value === 'bean' ? target.definition : undefined;
    const type =
      typeof inner?.beanClass === 'string' && !inner.factoryMethodName ? this.#named(inner.beanClass) : UNKNOWN;
    return rolesOf(type).has('FactoryBean') ? UNKNOWN : type;
  }

  #named(reference: string): Type {
    return (
      simpleTypeNamed(reference) ?? this.host.sources.find(reference, this.definition.location?.file)?.type ?? UNKNOWN
    );
  }

  #text(property: string): string {
    const value = this.definition.properties.get(property);
    return isText(value) ? plainText(value).trim() : '';
  }
}

function itemOf(type: Type): Type {
  if (type.kind === 'array' || type.kind === 'set') return type.element;
  return type.kind === 'map' || type.kind === 'record' ? type.value : UNKNOWN;
}
