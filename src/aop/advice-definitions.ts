import { invalidInclusion, unknownAdviceKind } from '../errors/advice-definitions.js';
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
  /** The names by which the pointcut knows the method's parameters. Default: those in its source. */
  readonly argNames?: readonly string[] | undefined;
  /** Low values are outermost. Default: the bean's own order. */
  readonly order?: number | string | undefined;
  /** Errors point here, and the types in the pointcut are found from this file. */
  readonly location?: SourceLocation | undefined;
}

/** What a bean file can say beyond that. */
export interface StoredAdvice extends Omit<AdviceDefinition, 'pointcut' | 'argNames'> {
  /** With commas between them. */
  readonly argNames?: string | undefined;
  /** The id of the `<aop:advisor>` that it comes from, which is empty if that has none. */
  readonly advisor?: string | undefined;
  readonly pointcut?: string | undefined;
  /** The id of an `<aop:pointcut>`. */
  readonly pointcutRef?: string | undefined;
  /** The name of the parameter that takes the result or error. */
  readonly outcome?: string | undefined;
  /** Set for what stands in an `<aop:aspect>`. */
  readonly inAspect?: 'true' | undefined;
}

const LISTS = ['advice', 'introduction', 'exposure', 'inclusion'] as const;

type List = (typeof LISTS)[number];
type Located = Pick<AdviceDefinition, 'location'>;

/** Adds advice. Call it before the beans are made: from a registrar or a factory post-processor, or before `refresh`. */
export function registerAdvice(registry: BeanDefinitionRegistry, advice: AdviceDefinition): void {
  if (!ADVICE_KINDS.includes(advice.kind)) throw unknownAdviceKind(String(advice.kind), ADVICE_KINDS, advice.location);
  storeAdvice(registry, { ...advice, argNames: advice.argNames?.join() });
}

export function storeAdvice(registry: BeanDefinitionRegistry, advice: StoredAdvice): void {
  store(registry, 'advice', advice);
}

export function storedAdviceOf(internals: FactoryInternals): StoredAdvice[] {
  const all = storedOf<StoredAdvice>(internals, 'advice');
  // An advisor with an id is a bean, which a later definition of that name replaces.
  const isCurrent = ({ advisor }: StoredAdvice, at: number): boolean =>
    !advisor ||
    (internals.peekDefinition(advisor)?.factory === advisorBean &&
      all.findLastIndex((it) => it.advisor === advisor) === at);
  return all.filter(isCurrent);
}

export function storeAdvisorBean(registry: BeanDefinitionRegistry, id: string, location: SourceLocation): void {
  registry.registerBeanDefinition(id, { factory: advisorBean, constructorArgs: [{ value: id }], location });
}

/** An `<aop:declare-parents>`. */
export interface StoredIntroduction extends Located {
  readonly typesMatching: string;
  readonly implement: string;
  /** The name of the bean that answers for the interface. */
  readonly delegate: string;
  /** Set if that is a prototype which is there only for this. */
  readonly defaultImpl?: string | undefined;
}

export function storeIntroduction(registry: BeanDefinitionRegistry, introduction: StoredIntroduction): void {
  store(registry, 'introduction', introduction);
}

export function storedIntroductionsOf(internals: FactoryInternals): StoredIntroduction[] {
  return storedOf(internals, 'introduction');
}

/** As in Spring, `expose-proxy` on one element holds for the whole context. */
export function storeExposure(registry: BeanDefinitionRegistry, location: SourceLocation): void {
  store(registry, 'exposure', { location });
}

export function hasStoredExposure(internals: FactoryInternals): boolean {
  return storedOf(internals, 'exposure').length > 0;
}

/** `<aop:include>`: once there is one, only the `@Aspect` beans whose names fit one of them count. */
export function storeInclusion(registry: BeanDefinitionRegistry, pattern: string, location: SourceLocation): void {
  store(registry, 'inclusion', { pattern, location });
}

export function storedInclusionsOf(internals: FactoryInternals): RegExp[] {
  return storedOf<{ pattern: string; location: SourceLocation }>(internals, 'inclusion').map(
    ({ pattern, location }) => {
      try {
        return new RegExp(`^(?:${pattern})$`);
      } catch {
        throw invalidInclusion(pattern, location);
      }
    },
  );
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

export function hasStoredDefinitions(internals: FactoryInternals): boolean {
  return LISTS.some((list) => internals.peekDefinition(nameAt(list, 0)) !== undefined);
}

function pointcutBean(expression: string): { expression: string } {
  return { expression };
}

function advisorBean(id: string): { id: string } {
  return { id };
}

function store<T extends Located>(registry: BeanDefinitionRegistry, list: List, { location, ...fields }: T): void {
  let index = 0;
  while (registry.containsBeanDefinition(nameAt(list, index))) index++;
  const given = Object.entries(fields).filter(([, value]) => value !== undefined);
  const properties = new Map(given.map(([key, value]) => [key, String(value)]));
  registry.registerBeanDefinition(nameAt(list, index), { abstract: true, infrastructure: true, properties, location });
}

function storedOf<T extends Located>(internals: FactoryInternals, list: List): T[] {
  const stored: T[] = [];
  for (;;) {
    const definition = internals.peekDefinition(nameAt(list, stored.length));
    if (definition === undefined) return stored;
    const fields = [...definition.properties].map(([key, value]) => [key, plainText(value as Text)]);
    stored.push({ ...Object.fromEntries(fields), location: definition.location });
  }
}

function nameAt(list: List, index: number): string {
  return `roastery.${list}#${index}`;
}
