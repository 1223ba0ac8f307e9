import type { FactoryInternals } from '../factory/internals.js';
import { NONE } from '../model/basics.js';
import type { Declaration } from '../model/declaration.js';
import type { SmartInstantiationAwareBeanPostProcessor } from '../model/extensions.js';
import { isSubtype } from '../model/hierarchy.js';
import { ownDeclaration } from '../model/own-types.js';
import type { Aspect } from './advice.js';
import { isAspectClass } from './annotated-advice.js';
import { findAspects } from './find-aspects.js';
import { isPlainObject, methodNamesOf, ownMethodNamesOf } from './method-names.js';
import { Subject } from './pointcut/subject.js';
import type { StandIn, StandInClass } from './stand-in.js';
import { aspectBeansOf, type Selection, Weaver } from './weaver.js';

/** What was decided for the objects of one class under one name. */
interface Weaving {
  readonly declaration: Declaration;
  readonly selection: Selection | undefined;
  standInClass?: StandInClass;
  prototype?: object | null;
}

const FACTORY_BEAN = ownDeclaration('FactoryBean');

/** The post-processor that applies a context's aspects, if it has any. It makes no bean and imports nothing. */
export function createAspectProcessor(
  internals: FactoryInternals,
): SmartInstantiationAwareBeanPostProcessor | undefined {
  const aspects = findAspects(internals);
  return aspects.length === 0 ? undefined : new AspectProcessor(aspects, internals);
}

class AspectProcessor implements SmartInstantiationAwareBeanPostProcessor {
  readonly #weaver: Weaver;
  readonly #aspectNames: ReadonlySet<string>;
  readonly #weavings = new Map<string, Weaving>();
  readonly #earlyStandIns = new WeakMap<object, StandIn>();

  constructor(
    aspects: readonly Aspect[],
    private readonly internals: FactoryInternals,
  ) {
    this.#weaver = new Weaver(aspects, internals.sources);
    this.#aspectNames = new Set(aspects.flatMap(({ bean }) => [bean.name, ...internals.factory.getAliases(bean.name)]));
  }

  appliesTo(type: Declaration, name: string): boolean {
    // In these cases only the object will tell.
    if (type.kind !== 'class' || type.opaque || !type.exported || isSubtype(type, FACTORY_BEAN)) return true;
    const methodNames = (): string[] => methodNamesOf(this.internals.sources.loadClass(type).prototype);
    return this.#weavingOf(type, name, methodNames).selection !== undefined;
  }

  getEarlyBeanReference(bean: unknown, name: string): unknown {
    const standIn = this.#advise(bean, name);
    if (standIn !== undefined) this.#earlyStandIns.set(bean as object, standIn);
    return standIn ?? bean;
  }

  postProcessAfterInitialization(bean: unknown, name: string): unknown {
    const early = this.#earlyStandIns.get(bean as object);
    if (early === undefined) return this.#advise(bean, name);
    // The factory puts the early reference in the bean's place.
    this.#earlyStandIns.delete(bean as object);
    this.#weavings.get(name)?.standInClass?.mirrorFields(early);
    return undefined;
  }

  #advise(bean: unknown, name: string): StandIn | undefined {
    if (typeof bean !== 'object' || bean === null) return undefined;
    if (this.internals.peekDefinition(name)?.proxyFor !== undefined) return undefined;
    const prototype: object | null = Object.getPrototypeOf(bean);
    const methodNames = (): string[] => (isPlainObject(bean) ? ownMethodNamesOf(bean) : methodNamesOf(prototype));
    const weaving = this.#weavingOf(this.#declarationOf(bean, name), name, methodNames);
    if (weaving.selection === undefined) return undefined;

    if (weaving.standInClass === undefined || weaving.prototype !== prototype) {
      weaving.standInClass = this.#weaver.standInClass(bean, weaving.declaration, weaving.selection);
      weaving.prototype = prototype;
    }
    const { standInClass } = weaving;
    // Spring sorts the advice at this point, which makes the aspects that have to be asked for their order.
    for (const aspect of aspectBeansOf(weaving.selection)) aspect.order();
    return standInClass.create(bean, name);
  }

  /** An object literal, or an object of a class whose source is unknown, goes by the type that it was declared with. */
  #declarationOf(bean: object, name: string): Declaration {
    const real = this.internals.declarationOfInstance(bean);
    if (!real.opaque) return real;
    const declared = this.internals.factory.containsLocalBean(name) ? this.internals.factory.getType(name) : undefined;
    return declared?.kind === 'named' && !declared.declaration.opaque ? declared.declaration : real;
  }

  #weavingOf(declaration: Declaration, name: string, methodNames: () => string[]): Weaving {
    const known = this.#weavings.get(name);
    if (known?.declaration === declaration) return known;
    const isAspect = this.#aspectNames.has(name) || isAspectClass(declaration);
    const subject = new Subject(declaration, () => this.#namesOf(name, declaration), methodNames);
    const weaving = { declaration, selection: isAspect ? undefined : this.#weaver.select(subject) };
    this.#weavings.set(name, weaving);
    return weaving;
  }

  /** As in Spring, `bean()` passes over generated names, and knows a FactoryBean itself as `&name`. */
  #namesOf(name: string, declaration: Declaration): readonly string[] {
    if (name.includes('#')) return NONE;
    const names = [name, ...this.internals.factory.getAliases(name)];
    return isSubtype(declaration, FACTORY_BEAN) ? names.map((each) => `&${each}`) : names;
  }
}
