import { isPlainObject } from '../environment/plain-objects.js';
import type { FactoryInternals } from '../factory/internals.js';
import { NONE } from '../model/basics.js';
import type { Declaration } from '../model/declaration.js';
import { isSubtype } from '../model/hierarchy.js';
import { ownDeclaration } from '../model/own-types.js';
import type { Aspect, BoundAdvice } from './advice.js';
import { isAspectClass } from './annotated-advice.js';
import { methodNamesOf, ownMethodNamesOf } from './method-names.js';
import { Subject } from './pointcut/subject.js';
import { selectAdvice, Weaving } from './weaving.js';

/** Decides, once for each name and class, which advice a bean gets. */
export class Weavings {
  readonly #advice: readonly BoundAdvice[];
  readonly #aspectNames: ReadonlySet<string>;
  /** One name may stand for several classes: a factory's, its product's, and the one that a method declares. */
  readonly #decided = new Map<string, { declaration: Declaration; weaving: Weaving | undefined }[]>();

  constructor(
    aspects: readonly Aspect[],
    private readonly internals: FactoryInternals,
  ) {
    this.#advice = aspects.flatMap(({ bean, advice }) => advice.map((each) => ({ ...each, bean })));
    this.#aspectNames = new Set(aspects.flatMap(({ bean }) => [bean.name, ...internals.factory.getAliases(bean.name)]));
  }

  /** Undefined if no method gets advice. It loads the class only if a pointcut needs the names of its methods. */
  ofClass(type: Declaration, name: string): Weaving | undefined {
    return this.#decide(type, name, () => methodNamesOf(this.internals.loadClass(type).prototype));
  }

  ofObject(bean: object, name: string): Weaving | undefined {
    const methodNames = (): string[] =>
      isPlainObject(bean) ? ownMethodNamesOf(bean) : methodNamesOf(Object.getPrototypeOf(bean));
    return this.#decide(this.internals.declarationOfInstance(bean), name, methodNames);
  }

  #decide(declaration: Declaration, name: string, methodNames: () => string[]): Weaving | undefined {
    const decisions = this.#decided.get(name) ?? NONE;
    for (const decision of decisions) if (decision.declaration === declaration) return decision.weaving;

    const isAspect = this.#aspectNames.has(name) || isAspectClass(declaration);
    const subject = new Subject(
      this.#describedBy(declaration, name),
      () => this.#namesOf(name, declaration),
      methodNames,
    );
    const selection = isAspect ? undefined : selectAdvice(this.#advice, subject);
    const weaving = selection && new Weaving(subject, selection, this.internals.sources);
    this.#decided.set(name, [...decisions, { declaration, weaving }]);
    return weaving;
  }

  /** An object literal, or an object of a class whose source is unknown, goes by the type that it was declared with. */
  #describedBy(real: Declaration, name: string): Declaration {
    const { factory } = this.internals;
    const declared = real.opaque && factory.containsLocalBean(name) ? factory.getType(name) : undefined;
    return declared?.kind === 'named' && !declared.declaration.opaque ? declared.declaration : real;
  }

  /** As in Spring, `bean()` passes over generated names, and knows a FactoryBean itself as `&name`. */
  #namesOf(name: string, declaration: Declaration): readonly string[] {
    if (name.includes('#')) return NONE;
    const names = [name, ...this.internals.factory.getAliases(name)];
    return isSubtype(declaration, ownDeclaration('FactoryBean')) ? names.map((each) => `&${each}`) : names;
  }
}
