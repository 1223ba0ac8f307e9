import { isPlainObject } from '../environment/plain-objects.js';
import type { FactoryInternals, Trait } from '../factory/internals.js';
import { type Class, NONE } from '../model/basics.js';
import type { Declaration } from '../model/declaration.js';
import { isSubtype } from '../model/hierarchy.js';
import { ownDeclaration } from '../model/own-types.js';
import type { TypeIndex } from '../model/sources.js';
import type { BoundAdvice } from './advice.js';
import { aspectNamesOf, type AspectSetup } from './find-aspects.js';
import type { Introduction } from './introductions.js';
import { methodNamesOf, ownMethodNamesOf } from './method-names.js';
import { beanNamesOf, Subject } from './pointcut/subject.js';
import { selectAdvice, type Verdict, verdictOn } from './selection.js';
import { Weaving } from './weaving.js';

/** Decides, once for each name and class, which advice a bean gets. */
export class Weavings {
  readonly advice: readonly BoundAdvice[];
  readonly types: TypeIndex;
  readonly aspectNames: ReadonlySet<string>;
  /** Undefined if some pointcut does not follow from this context's sources, or more than pointcuts have a say. */
  readonly #verdicts: Trait<Verdict> | undefined;
  /** The advised beans that a verdict has decided. */
  readonly #foreseen = new Map<string, { type: Class; weaving: Weaving }>();
  /** One name may stand for several classes: a factory's, its product's, and the one that a method declares. */
  readonly #decided = new Map<string, { declaration: Declaration; weaving: Weaving | undefined }[]>();

  constructor(
    readonly setup: AspectSetup,
    private readonly internals: FactoryInternals,
  ) {
    const { aspects, introductions, weavesClasses } = setup;
    const keys = aspects.map(({ key }) => key);
    const advice = aspects.flatMap((aspect) => aspect.advice);
    this.advice = aspects.flatMap(({ bean, advice: own }) => own.map((each) => ({ ...each, bean })));
    this.types = internals.sources;
    this.aspectNames = aspectNamesOf(aspects, internals);
    this.#verdicts =
      keys.includes(undefined) || introductions.length > 0 || weavesClasses
        ? undefined
        : { key: `advice of ${keys}`, of: (recipe) => verdictOn(recipe, advice) };
  }

  /** Whether a bean of its declared class gets advice. Undefined if that takes more than its verdict to tell. */
  isAdvised(name: string, type: Class): boolean | undefined {
    if (this.aspectNames.has(name)) return false;
    const verdict = this.verdictOn(name);
    if (typeof verdict === 'boolean') return verdict ? false : undefined;
    const { methodCount, selection } = verdict;
    if (methodNamesOf(type.prototype).length !== methodCount) return undefined;
    if (selection !== undefined && this.#foreseen.get(name)?.type !== type) {
      const findSubject = (): Subject =>
        this.#subjectOf(this.internals.declarationOfBean(name)!, name, () => methodNamesOf(type.prototype));
      this.#foreseen.set(name, { type, weaving: new Weaving(name, selection, this, findSubject) });
    }
    return selection !== undefined;
  }

  verdictOn(name: string): Verdict {
    const { internals } = this;
    const hasAlias = internals.hasAliases() && internals.factory.getAliases(name).length > 0;
    return (this.#verdicts && !hasAlias && internals.traitOf(name, this.#verdicts)) ?? false;
  }

  /** Undefined if no method gets advice. It loads the class only if a pointcut needs the names of its methods. */
  ofClass(type: Declaration, name: string): Weaving | undefined {
    return this.#decide(type, name, () => methodNamesOf(this.internals.loadClass(type).prototype));
  }

  ofObject(bean: object, name: string): Weaving | undefined {
    const foreseen = this.#foreseen.get(name);
    if (foreseen !== undefined && Object.getPrototypeOf(bean) === foreseen.type.prototype) return foreseen.weaving;
    const methodNames = (): string[] =>
      isPlainObject(bean) ? ownMethodNamesOf(bean) : methodNamesOf(Object.getPrototypeOf(bean));
    return this.#decide(this.internals.declarationOfInstance(bean), name, methodNames);
  }

  #decide(declaration: Declaration, name: string, methodNames: () => string[]): Weaving | undefined {
    const decisions = this.#decided.get(name) ?? NONE;
    for (const decision of decisions) if (decision.declaration === declaration) return decision.weaving;

    const introductions = this.#introductionsTo(declaration, name);
    const subject = this.#subjectOf(declaration, name, methodNames, introductions);
    const selection = this.aspectNames.has(name) ? undefined : selectAdvice(this.advice, subject);
    const weaving = selection && new Weaving(name, selection, this, () => subject, introductions);
    this.#decided.set(name, [...decisions, { declaration, weaving }]);
    return weaving;
  }

  /** A bean that can be found by an interface must have it, so its declared type counts too. Of two alike, the first wins. */
  #introductionsTo(real: Declaration, name: string): readonly Introduction[] {
    const { introductions } = this.setup;
    if (introductions.length === 0) return NONE;
    const isFactory = isSubtype(real, ownDeclaration('FactoryBean'));
    const offered = (!isFactory && this.internals.peekDefinition(name)?.provides) || NONE;
    return introductions
      .filter(({ type, appliesTo }) => appliesTo(real) || (offered.includes(type.id) && !isSubtype(real, type)))
      .filter(({ type }, at, all) => all.findIndex((other) => other.type.id === type.id) === at);
  }

  /** An object literal, or an object of a class whose source is unknown, goes by the type that it was declared with. */
  #subjectOf(
    real: Declaration,
    name: string,
    methodNames: () => string[],
    introductions: readonly Introduction[] = NONE,
  ): Subject {
    const { factory } = this.internals;
    const declared = real.opaque && factory.containsLocalBean(name) ? factory.getType(name) : undefined;
    const declaration = declared?.kind === 'named' && !declared.declaration.opaque ? declared.declaration : real;
    return new Subject(
      declaration,
      () => beanNamesOf(name, factory.getAliases(name), real),
      methodNames,
      introductions.map(({ type }) => type),
      this.setup.weavesClasses,
    );
  }
}
