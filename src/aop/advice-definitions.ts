import { unknownAdviceKind } from '../errors/aspects.js';
import type { SourceLocation } from '../errors/container-error.js';
import type { FactoryInternals } from '../factory/internals.js';
import type { BeanDefinitionRegistry } from '../model/container.js';
import { plainText, type Text } from '../model/values.js';
import { ADVICE_KINDS, type AdviceKind } from './advice.js';

// Advice is kept as definitions that are never made into beans. That way its placeholders are filled, and a blueprint
// hands it to its contexts, like everything else that was read.

/** Makes a method of any bean advice, with no decorator. */
export interface AdviceDefinition {
  /** The name of the bean that has the method. It is never advised itself. */
  readonly bean: string;
  readonly method: string;
  readonly kind: AdviceKind;
  readonly pointcut: string;
  /** Low values are outermost. Default: the bean's own order. */
  readonly order?: number | string | undefined;
  /** Errors point here, and the types in the pointcut are found from this file. */
  readonly location?: SourceLocation | undefined;
}

/** What a bean file can say beyond that. */
export interface StoredAdvice extends Omit<AdviceDefinition, 'pointcut'> {
  readonly pointcut?: string | undefined;
  /** The id of an `<aop:pointcut>`. */
  readonly pointcutRef?: string | undefined;
  /** The name of the parameter that takes the result or error. */
  readonly outcome?: string | undefined;
}

/** Adds advice. Call it before the beans are made: from a registrar or a factory post-processor, or before `refresh`. */
export function registerAdvice(registry: BeanDefinitionRegistry, advice: AdviceDefinition): void {
  if (!ADVICE_KINDS.includes(advice.kind)) throw unknownAdviceKind(String(advice.kind), ADVICE_KINDS, advice.location);
  storeAdvice(registry, advice);
}

export function storeAdvice(registry: BeanDefinitionRegistry, { location, ...fields }: StoredAdvice): void {
  let index = 0;
  while (registry.containsBeanDefinition(nameAt(index))) index++;
  const given = Object.entries(fields).filter(([, value]) => value !== undefined);
  const properties = new Map(given.map(([key, value]) => [key, String(value)]));
  registry.registerBeanDefinition(nameAt(index), { abstract: true, infrastructure: true, properties, location });
}

export function storedAdviceOf(internals: FactoryInternals): StoredAdvice[] {
  const stored: StoredAdvice[] = [];
  for (;;) {
    const definition = internals.peekDefinition(nameAt(stored.length));
    if (definition === undefined) return stored;
    const fields = [...definition.properties].map(([key, value]) => [key, plainText(value as Text)]);
    stored.push({ ...Object.fromEntries(fields), location: definition.location });
  }
}

/** As in Spring, an `<aop:pointcut>` is a prototype bean, so that any file can refer to it. */
export function storePointcut(
  registry: BeanDefinitionRegistry,
  id: string,
  expression: string,
  location: SourceLocation,
): void {
  const constructorArgs = [{ value: expression }];
  registry.registerBeanDefinition(id, { factory: pointcutBean, constructorArgs, scope: 'prototype', location });
}

export function storedPointcut(
  internals: FactoryInternals,
  id: string,
): { expression: string; location: SourceLocation | undefined } | undefined {
  const definition = internals.peekDefinition(id);
  if (definition?.factory !== pointcutBean) return internals.parent && storedPointcut(internals.parent, id);
  return { expression: plainText(definition.constructorArgs[0]!.value as Text), location: definition.location };
}

function pointcutBean(expression: string): { expression: string } {
  return { expression };
}

function nameAt(index: number): string {
  return `roastery.advice#${index}`;
}
