import type { BeanDefinition } from '../../model/definition.js';
import type { ElementNode } from '../documents/tree.js';
import type { ReaderContext } from '../reader-context.js';
import type { Draft } from './draft.js';

/** One `<beans>` element that is being read. */
export interface Section {
  readonly file: string;
  readonly context: ReaderContext;
  readonly draft: Draft;
  readonly defaults: Defaults;
  /** Reads a `<bean>`, or an element of another namespace, that stands in the place of a value. */
  readInnerBean(element: ElementNode): unknown;
}

/** What the `default-…` attributes say. */
export interface Defaults {
  readonly lazyInit: boolean;
  readonly merge: boolean;
  readonly autowire: BeanDefinition['autowire'];
  readonly dependencyCheck: BeanDefinition['dependencyCheck'];
  /** The names of the beans that may be injected by type. */
  readonly candidates: RegExp | undefined;
  readonly initMethod: string | undefined;
  readonly destroyMethod: string | undefined;
}

export const NO_DEFAULTS: Defaults = {
  lazyInit: false,
  merge: false,
  autowire: 'no',
  dependencyCheck: undefined,
  candidates: undefined,
  initMethod: undefined,
  destroyMethod: undefined,
};

export function readDefaults({ attributes }: ElementNode, outer: Defaults): Defaults {
  const candidates = attributes['default-autowire-candidates'];
  return {
    lazyInit: flagOr(attributes['default-lazy-init'], outer.lazyInit),
    merge: flagOr(attributes['default-merge'], outer.merge),
    autowire: choiceOr(attributes['default-autowire'], outer.autowire),
    dependencyCheck: choiceOr(attributes['default-dependency-check'], outer.dependencyCheck),
    candidates: candidates === undefined ? outer.candidates : anyOf(splitNames(candidates)),
    initMethod: attributes['default-init-method'] ?? outer.initMethod,
    destroyMethod: attributes['default-destroy-method'] ?? outer.destroyMethod,
  };
}

export function flagOr(value: string | undefined, fallback: boolean): boolean {
  return value === undefined || value === 'default' ? fallback : value === 'true';
}

/** The vocabulary has checked the value. */
export function choiceOr<T>(value: string | undefined, fallback: T): T {
  return value === undefined || value === 'default' ? fallback : (value as T);
}

/** The names in a list that is separated by commas, semicolons or spaces. */
export function splitNames(list: string | undefined): string[] {
  return list?.match(/[^,;\s]+/g) ?? [];
}

export function escapeRegExp(text: string): string {
  return text.replace(/[$()*+.?[\\\]^{|}]/g, '\\$&');
}

/** In a pattern, `*` stands for any text. */
function anyOf(patterns: readonly string[]): RegExp {
  const alternatives = patterns.map((pattern) => pattern.split(/\*+/).map(escapeRegExp).join('.*'));
  return new RegExp(`^(?:${alternatives.join('|')})$`);
}
