import { type PropertyLookUp, resolvePlaceholders } from '../../../environment/placeholders.js';
import { parsePropertyPath } from '../../../environment/property-path.js';
import { badOverrideKey, invalidChoice } from '../../../errors/bean-files.js';
import type { BeanScope } from '../../../model/extensions.js';
import { isOpen, membersOf } from '../../../model/hierarchy.js';
import type { Text } from '../../../model/values.js';
import { entriesOf } from './collections.js';
import { type Host, loadClass } from './define.js';
import { PropertyFiles } from './property-files.js';

/** Java's largest int, which is last in Spring's order. */
const LAST = 2 ** 31 - 1;
/** The first three stand at the numbers that Spring gives them. */
const MODES = ['NEVER', 'FALLBACK', 'OVERRIDE', 'ENVIRONMENT'];
const THREAD_SCOPE = 'org.springframework.context.support.SimpleThreadScope';

/** Stands in for both of Spring's placeholder configurers. The environment plays the part of the system properties. */
export class PlaceholderConfigurer extends PropertyFiles {
  order = LAST;
  placeholderPrefix: string | undefined;
  placeholderSuffix: string | undefined;
  valueSeparator: string | undefined;
  nullValue: string | undefined;
  trimValues = false;
  ignoreUnresolvablePlaceholders = false;
  /** Accepted, but the environment does not tell its variables from its other sources. */
  searchSystemEnvironment = true;
  readonly #host: Host;
  #mode: string;

  constructor(host: Host, mode: 'ENVIRONMENT' | 'FALLBACK') {
    super(host);
    this.#host = host;
    this.#mode = mode;
  }

  setSystemPropertiesModeName(name: string): void {
    this.#mode = name.trim().toUpperCase().replace('SYSTEM_PROPERTIES_MODE_', '');
    if (!MODES.includes(this.#mode)) throw invalidChoice('systemPropertiesMode', name, MODES, undefined);
  }

  setSystemPropertiesMode(number: unknown): void {
    this.setSystemPropertiesModeName(MODES[Number(number)] ?? String(number));
  }

  getOrder(): number {
    return this.order;
  }

  postProcessBeanFactory(): void {
    const lookUp = this.#lookUpIn(this.readAll());
    const options = {
      prefix: this.placeholderPrefix,
      suffix: this.placeholderSuffix,
      separator: this.valueSeparator,
      ignoreUnresolvable: this.ignoreUnresolvablePlaceholders,
    };
    this.#host.internals.fillPlaceholders((text) => this.#finish(resolvePlaceholders(text, lookUp, options)));
  }

  #lookUpIn(values: ReadonlyMap<string, string>): PropertyLookUp {
    const own: PropertyLookUp = (key) => (values.has(key) ? { value: values.get(key)!, literal: false } : undefined);
    const outside: PropertyLookUp = (key) => this.#host.environment.lookUp(key);
    if (this.#mode === 'NEVER') return own;
    const isOwnFirst = this.#mode === 'FALLBACK' || (this.#mode === 'ENVIRONMENT' && this.localOverride);
    return isOwnFirst ? (key) => own(key) ?? outside(key) : (key) => outside(key) ?? own(key);
  }

  #finish(text: Text): Text | null {
    if (typeof text !== 'string') return text;
    const trimmed = this.trimValues ? text.trim() : text;
    return trimmed === this.nullValue ? null : trimmed;
  }
}

/** Stands in for PropertyOverrideConfigurer: each `bean.property=value` changes a definition. */
export class OverrideConfigurer extends PropertyFiles {
  order = LAST;
  beanNameSeparator = '.';
  ignoreInvalidKeys = false;
  readonly #host: Host;

  constructor(host: Host) {
    super(host);
    this.#host = host;
  }

  getOrder(): number {
    return this.order;
  }

  postProcessBeanFactory(): void {
    const { factory, internals } = this.#host;
    for (const [key, value] of this.readAll()) {
      const split = key.indexOf(this.beanNameSeparator);
      if (split === -1 && !this.ignoreInvalidKeys) throw badOverrideKey(key, this.beanNameSeparator);
      const name = key.slice(0, Math.max(0, split));
      const target = internals.peekDefinition(name)?.proxyFor ?? name;
      const path = key.slice(split + this.beanNameSeparator.length);
      if (this.ignoreInvalidKeys && !this.#mayHaveProperty(target, path)) continue;
      factory.getBeanDefinition(target).properties.set(path, value);
    }
  }

  #mayHaveProperty(beanName: string, path: string): boolean {
    const { internals } = this.#host;
    if (internals.peekDefinition(beanName) === undefined) return false;
    const type = internals.declarationOfBean(beanName)?.type;
    if (type === undefined || isOpen(type)) return true;
    const property = parsePropertyPath(path)[0]!.name;
    const capitalised = property.charAt(0).toUpperCase() + property.slice(1);
    return membersOf(type).some(({ name }) => [property, `set${capitalised}`, `get${capitalised}`].includes(name));
  }
}

/** Stands in for CustomScopeConfigurer. A scope is given as a bean, or by the name of its class. */
export class ScopeConfigurer {
  order = LAST;
  scopes: unknown;
  readonly #host: Host;

  constructor(host: Host) {
    this.#host = host;
  }

  getOrder(): number {
    return this.order;
  }

  postProcessBeanFactory(): void {
    for (const [name, given] of entriesOf(this.scopes)) {
      const scope = typeof given === 'string' ? this.#scopeOfClass(given) : given;
      this.#host.factory.registerScope(String(name), scope as BeanScope);
    }
  }

  #scopeOfClass(reference: string): unknown {
    return reference.trim() === THREAD_SCOPE
      ? new ThreadScope()
      : Reflect.construct(loadClass(reference, this.#host), []);
  }
}

/** Stands in for SimpleThreadScope. A context has one thread, and as in Spring its beans are never destroyed. */
export class ThreadScope implements BeanScope {
  readonly #beans = new Map<string, unknown>();

  get(name: string, create: () => unknown): unknown {
    if (!this.#beans.has(name)) {
      const bean = create();
      this.#beans.set(name, bean);
      // A failure is not kept.
      if (bean instanceof Promise) bean.catch(() => this.#beans.delete(name));
    }
    return this.#beans.get(name);
  }

  registerDestructionCallback(): void {}
}
