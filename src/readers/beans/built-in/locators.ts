// Stand-ins whose products fetch other beans.

import { parseProperties } from '../../../environment/properties-format.js';
import { missingSetting, unfitLocatorMethod } from '../../../errors/bean-files.js';
import { beanNotOfType } from '../../../errors/lookup.js';
import type { ObjectProvider } from '../../../model/container.js';
import type { Member } from '../../../model/declaration.js';
import type { BeanDefinition } from '../../../model/definition.js';
import { ancestorsOf, isSubtype } from '../../../model/hierarchy.js';
import { ownDeclaration } from '../../../model/own-types.js';
import { describeType } from '../../../model/type-text.js';
import { awaitedType, UNKNOWN } from '../../../model/types.js';
import type { Section } from '../section.js';
import { entriesOf } from './collections.js';
import { factoryBeanOf, findClass, type Host } from './define.js';

export function providerDefinition(section: Section): Partial<BeanDefinition> {
  return factoryBeanOf(ownDeclaration('ObjectProvider').type, (host) => new ProviderFactory(host), section);
}

export function serviceLocatorDefinition(section: Section, written?: BeanDefinition): Partial<BeanDefinition> {
  const reference = written?.properties.get('serviceLocatorInterface');
  const type =
    typeof reference === 'string' ? section.context.sources.find(reference.trim(), section.file)?.type : undefined;
  return factoryBeanOf(type ?? UNKNOWN, (host) => new ServiceLocatorFactory(host), section);
}

/** Stands in for ObjectFactoryCreatingFactoryBean and ProviderCreatingFactoryBean. */
class ProviderFactory {
  targetBeanName: string | undefined;
  singleton = true;
  readonly #host: Host;

  constructor(host: Host) {
    this.#host = host;
  }

  afterPropertiesSet(): void {
    if (!this.targetBeanName) throw missingSetting('targetBeanName');
  }

  isSingleton(): boolean {
    return this.singleton;
  }

  getObject(): ObjectProvider<unknown> & { get(): unknown } {
    const provider = this.#host.factory.getBeanProvider(this.targetBeanName!);
    return Object.assign(provider, { get: () => provider.getObject() });
  }
}

/** Stands in for ServiceLocatorFactoryBean. Each method of the interface fetches a bean, by its argument or else by its type. */
class ServiceLocatorFactory {
  serviceLocatorInterface: string | undefined;
  #mappings = new Map<unknown, unknown>();
  #locator: object | undefined;
  readonly #host: Host;

  constructor(host: Host) {
    this.#host = host;
  }

  setServiceMappings(given: unknown): void {
    const parsed = typeof given === 'string' ? parseProperties(given, this.#host.file) : undefined;
    this.#mappings = new Map(parsed?.map(({ key, value }) => [key, value]) ?? entriesOf(given));
  }

  afterPropertiesSet(): void {
    if (!this.serviceLocatorInterface) throw missingSetting('serviceLocatorInterface');
    const levels = ancestorsOf(findClass(this.serviceLocatorInterface, this.#host)).toReversed();
    const methods = levels.flatMap(({ declaration }) => declaration.members).filter(({ kind }) => kind === 'method');
    this.#locator = Object.fromEntries(
      methods.map((method) => [method.name, (id?: unknown) => this.#locate(method, id)]),
    );
  }

  getObject(): object | undefined {
    return this.#locator;
  }

  #locate(method: Member, id: unknown): unknown {
    const { factory } = this.#host;
    const key = String(id ?? '');
    const name = String(this.#mappings.get(key) ?? key);
    const type = awaitedType(method.type);
    if (name === '' && type.kind !== 'named') throw unfitLocatorMethod(`${method.name}()`);
    if (name === '' && type.kind === 'named') return factory.getBeanProvider(type.declaration.id).getObject();
    const real = factory.containsBean(name) ? factory.getType(name) : UNKNOWN;
    // The name may come from a request, and must not reach just any bean.
    if (type.kind === 'named' && real.kind === 'named' && !isSubtype(real.declaration, type.declaration))
      throw beanNotOfType(name, describeType(type), describeType(real));
    return method.type.kind === 'promise' ? factory.getBeanAsync(name) : factory.getBean(name);
  }
}
