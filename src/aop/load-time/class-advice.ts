import { isAsyncFunction } from 'node:util/types';
import { adviceLeftOut } from '../../errors/aspects.js';
import type { ContainerError } from '../../errors/container-error.js';
import type { FactoryInternals } from '../../factory/internals.js';
import { currentCreation } from '../../factory/machine/thread.js';
import { NONE } from '../../model/basics.js';
import type { Declaration } from '../../model/declaration.js';
import { membersOf } from '../../model/hierarchy.js';
import type { InheritedMember } from '../../model/substitution.js';
import type { Advice, BoundAdvice } from '../advice.js';
import { advisedStep } from '../advised-method.js';
import type { AspectBean } from '../aspect-bean.js';
import type { Step } from '../join-points.js';
import { methodNamesOf, undeclaredMethod } from '../method-names.js';
import { Subject } from '../pointcut/subject.js';
import { isAspectClass } from '../presence.js';
import { selectAdvice } from '../selection.js';
import type { Weavings } from '../weavings.js';
import { chainFrom, Site } from './sites.js';

// The contexts of a blueprint, and the children of a context, share their pointcuts and declarations.
const verdicts = new WeakMap<Advice['pointcut'], WeakMap<Declaration, boolean>>();

/** The advice of one context that can go into classes, and which of it a call gets. */
export class ClassAdvice {
  #advice: readonly BoundAdvice[];
  readonly #aspectClasses: ReadonlySet<string | undefined>;
  /** Advice may key a WeakMap by `point.member`, so that must outlast the steps. */
  readonly #members = new WeakMap<Declaration, Map<string, InheritedMember>>();

  constructor(
    private readonly weavings: Weavings,
    private readonly internals: FactoryInternals,
    private readonly warn: (fault: ContainerError) => void,
  ) {
    this.#advice = weavings.advice.filter(({ pointcut }) => !pointcut.namesBeans);
    this.#aspectClasses = new Set(weavings.setup.aspects.map(({ bean }) => bean.declaration?.id));
  }

  get isEmpty(): boolean {
    return this.#advice.length === 0;
  }

  get aspects(): AspectBean[] {
    return [...new Set(this.#advice.map(({ bean }) => bean))];
  }

  /** An object of it may be an aspect that is still being made. */
  isOfAspect(declaration: Declaration): boolean {
    return isAspectClass(declaration) || this.#aspectClasses.has(declaration.id);
  }

  /** Those of an ancestor are for that one to load. */
  localAspectClasses(): Declaration[] {
    return this.aspects
      .filter(({ name }) => this.internals.peekDefinition(name) !== undefined)
      .flatMap(({ declaration }) => (declaration?.kind === 'class' && !declaration.opaque ? declaration : []));
  }

  /** Told from the source, so that no module is imported in vain. */
  selectsClass(declaration: Declaration): boolean {
    if (this.isOfAspect(declaration)) return false;
    const subject: Subject = subjectOf(declaration, () => subject.declaredMethodNames());
    return this.#advice.some((advice) => {
      const known = verdicts.get(advice.pointcut) ?? new WeakMap<Declaration, boolean>();
      verdicts.set(advice.pointcut, known);
      if (!known.has(declaration)) known.set(declaration, selectAdvice([advice], subject) !== undefined);
      return known.get(declaration);
    });
  }

  selectedMethodsOf(declaration: Declaration, prototype: object): string[] {
    const subject = subjectOf(declaration, () => methodNamesOf(prototype));
    return selectAdvice(this.#advice, subject)?.methods.map(({ name }) => name) ?? [];
  }

  /** What an object of this prototype gets at a site. A call on `super` gets none that the overriding method has had. */
  at(site: Site, prototype: object): BoundAdvice[] {
    const subject = this.#subjectOf(prototype);
    const levels = chainFrom(prototype);
    const depth = levels.indexOf(site.prototype);
    if (depth < 0 || isAspectClass(subject.declaration)) return [];
    const overriding = levels
      .slice(0, depth)
      .flatMap((level) => Site.at(level, site.name) ?? [])
      .filter(({ holder }) => holder !== site.holder)
      .map((nearer) => this.#memberAt(nearer, subject));
    const member = this.#memberAt(site, subject);
    return this.#advice.filter(
      ({ pointcut }) =>
        pointcut.matchesBean(subject) !== false &&
        pointcut.matchesMethod(member, subject) &&
        !overriding.some((other) => pointcut.matchesMethod(other, subject)),
    );
  }

  /** Wraps `last` in some of the advice that `at` has given. */
  stepOf(advice: readonly BoundAdvice[], site: Site, prototype: object, last: Step): Step {
    if (advice.length === 0) return last;
    const subject = this.#subjectOf(prototype);
    const member = this.#memberAt(site, subject);
    const isAsync = member.type.kind === 'promise' || isAsyncFunction(site.body);
    const known = { isAsync, types: this.weavings.types, last, standInOf: (target: object) => target };
    const step = advisedStep(advice, known, () => ({ member, subject }));
    let mayBeCircular = true;
    return (target, beanName, args) => {
      mayBeCircular &&= advice.some(({ bean }) => bean.isYetToBeKept);
      if (!mayBeCircular || currentCreation() === undefined) return step(target, beanName, args);
      const blocked = advice.filter(({ bean }) => bean.needsCaller());
      if (blocked.length === 0) return step(target, beanName, args);
      for (const { bean, location } of blocked)
        this.warn(adviceLeftOut(bean.name, `${member.owner.name}.${member.name}`, location));
      const rest = advice.filter((it) => !blocked.includes(it));
      return this.stepOf(rest, site, prototype, last)(target, beanName, args);
    };
  }

  declarationOf(prototype: object): Declaration {
    return this.internals.declarationOfInstance(Object.create(prototype));
  }

  keepOnly(isKept: (aspect: AspectBean) => boolean): void {
    this.#advice = this.#advice.filter(({ bean }) => isKept(bean));
  }

  #subjectOf(prototype: object): Subject {
    return subjectOf(this.declarationOf(prototype), () => methodNamesOf(prototype));
  }

  /** The method as the class that has its body declares it. */
  #memberAt({ holder, name }: Site, subject: Subject): InheritedMember {
    const owner = this.declarationOf(holder);
    const known = this.#members.get(subject.declaration) ?? new Map<string, InheritedMember>();
    const key = `${owner.id} ${name}`;
    if (!known.has(key)) this.#members.set(subject.declaration, known.set(key, memberOf(owner, name, subject)));
    return known.get(key)!;
  }
}

function memberOf(owner: Declaration, name: string, subject: Subject): InheritedMember {
  const level = subject.lineage.find(({ declaration }) => declaration.id === owner.id) ?? subject.declaration.type;
  const declared = membersOf(level).find((it) => it.name === name && it.kind === 'method' && !it.static);
  return declared ?? undeclaredMethod(name, owner);
}

function subjectOf(declaration: Declaration, methodNames: () => readonly string[]): Subject {
  return new Subject(declaration, () => NONE, methodNames, NONE, true);
}
