import {
  ancestorsOf,
  type Annotation,
  type ApplicationContext,
  membersOf,
  type NamedType,
  type Parameter,
  type TypeIndex,
} from 'roastery';
import { type MethodPlace, uncallableHandler } from './errors.js';
import type { Faults } from './faults.js';

/** A scoped bean behind a proxy has two definitions. The one under the plain name stands for both. */
const SCOPED_TARGET = 'scopedTarget.';

export type Methods = Record<string, (...args: unknown[]) => unknown>;

export interface DeclaredBean {
  readonly name: string;
  readonly type: NamedType;
}

/** A bean that is known by its type, and fetched when a request needs it. */
export class WebBean implements DeclaredBean {
  readonly #context: ApplicationContext;
  #isReady = false;

  constructor(
    context: ApplicationContext,
    readonly name: string,
    readonly type: NamedType,
  ) {
    this.#context = context;
  }

  get types(): TypeIndex {
    return this.#context.types;
  }

  /** The bean, if it can be had without waiting. */
  get ready(): Methods | undefined {
    return this.#isReady ? this.#context.getBean<Methods>(this.name) : undefined;
  }

  async load(): Promise<Methods> {
    const bean = await this.#context.getBeanAsync<Methods>(this.name);
    this.#isReady = this.#context.isSingleton(this.name);
    return bean;
  }

  /** By `getOrder()` of a singleton, else by `@Order`. */
  async order(): Promise<number> {
    const isOrdered = ancestorsOf(this.type.declaration).some(
      ({ declaration }) => declaration.id === 'roastery#Ordered',
    );
    if (isOrdered && this.#context.isSingleton(this.name)) return (await this.load()).getOrder!() as number;
    const annotation = this.type.declaration.annotations.find(({ name }) => name === 'Order');
    return (annotation?.args[0] as number | undefined) ?? Number.MAX_SAFE_INTEGER;
  }
}

/** A decorated method of a bean. */
export interface BeanMethod extends MethodPlace {
  readonly annotations: readonly Annotation[];
  readonly parameters: readonly Parameter[];
}

/** The context and its parents, nearest first. */
export function contextChain(context: ApplicationContext): ApplicationContext[] {
  return context.parent === undefined ? [context] : [context, ...contextChain(context.parent)];
}

/** The beans that a context defines itself. None is created. */
export function beansOf(context: ApplicationContext): WebBean[] {
  return context.getBeanDefinitionNames().flatMap((name) => {
    if (name.startsWith(SCOPED_TARGET) || context.getBeanDefinition(name).abstract) return [];
    const type = context.getType(name);
    return type.kind === 'named' ? [new WebBean(context, name, type)] : [];
  });
}

/** The beans of a context's parents, but those that a nearer context hides. */
export function inheritedBeansOf(context: ApplicationContext): WebBean[] {
  if (context.parent === undefined) return [];
  return [...beansOf(context.parent), ...inheritedBeansOf(context.parent)].filter(
    ({ name }) => !context.containsLocalBean(name),
  );
}

export async function inOrder(beans: readonly WebBean[]): Promise<WebBean[]> {
  const ranked = await Promise.all(beans.map(async (bean) => ({ bean, order: await bean.order() })));
  return ranked.sort((a, b) => a.order - b.order).map(({ bean }) => bean);
}

/** The members for which `isMarker` accepts a decorator. An override with no such decorator keeps its parent's. */
export function markedMethodsOf(
  bean: DeclaredBean,
  isMarker: (annotation: Annotation) => boolean,
  faults: Faults,
): BeanMethod[] {
  const marked = ancestorsOf(bean.type.declaration)
    .flatMap(({ declaration }) => declaration.annotatedMembers)
    .filter(({ annotations }) => annotations.some(isMarker));
  if (marked.length === 0) return [];
  return membersOf(bean.type).flatMap((member) => {
    const source = marked.find((other) => other.name === member.name && other.static === member.static);
    if (source === undefined) return [];
    const place = { bean: bean.name, method: member.name, location: member.location };
    if (member.kind !== 'method' || member.static || member.name.startsWith('#')) {
      faults.report(uncallableHandler(place), bean.name);
      return [];
    }
    return [{ ...place, annotations: source.annotations, parameters: member.signatures[0]?.parameters ?? [] }];
  });
}
