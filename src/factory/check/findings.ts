import { type ConversionContext, convert } from '../../environment/conversion.js';
import { checkExpressions, hasExpression, refuseUnknownNames } from '../../environment/expressions/evaluate.js';
import { severalPlaceholdersIn } from '../../environment/placeholders.js';
import { mentionsSecret } from '../../environment/secrets.js';
import { ContainerError, locate, type SourceLocation } from '../../errors/container-error.js';
import { wrongBeanReferred } from '../../errors/creation.js';
import { beanIsAbstract, classNotFound } from '../../errors/lookup.js';
import { NeedsUserCode } from '../../errors/user-code.js';
import { describeType } from '../../model/type-text.js';
import { STRING, type Type, UNKNOWN } from '../../model/types.js';
import { plainText, type Text } from '../../model/values.js';
import { findConverter } from '../assembly/conversion.js';
import { nameOfBean } from '../assembly/operands.js';
import type { Workshop } from '../assembly/workshop.js';
import type { Answer, Operand } from '../planning/plan.js';
import { answer } from '../planning/planner.js';
import { planPart, type Sheet } from '../planning/sheet.js';
import type { Site } from '../planning/sites.js';
import { innerEntryOf } from '../planning/values.js';
import type { Entry } from '../registry/entry.js';
import { isAssignable } from '../registry/type-offers.js';
import { findExpressionType } from '../resolution/expression-types.js';
import { acceptedType, type InjectionPoint } from '../resolution/injection-point.js';
import { deferredPoint } from '../resolution/resolve.js';

/** When a link is followed: before the bean is begun, before it exists, after that, or only when it is used. */
export type Timing = 'before' | 'constructor' | 'member' | 'deferred';

export interface Link {
  readonly site: Site;
  /** The canonical name of a bean of this context or of an ancestor. */
  readonly target: string;
  /** `chosen`: as the one bean for an injection point. */
  readonly reason: 'chosen' | 'all' | 'ref' | 'expression' | 'depends-on';
  readonly timing: Timing;
}

export interface PlanFault {
  readonly error: ContainerError;
  readonly site: Site;
  /** It would surface only when a stand-in or look-up method is used. */
  readonly isDeferred: boolean;
}

export interface Found {
  readonly links: readonly Link[];
  readonly faults: readonly PlanFault[];
}

export interface CheckScope {
  readonly workshop: Workshop;
  /** Whether to follow providers, `Lazy` and look-up methods, which never fail a start. */
  readonly withDeferred: boolean;
  checkInner(entry: Entry): Found;
}

/** Converts as the factory does, but runs no converter and imports no class. */
export function dryConversion(workshop: Workshop): ConversionContext {
  return {
    ...workshop.conversion,
    converterFor: (type) => (findConverter(workshop, type) === undefined ? undefined : (text) => text),
    classNamed(reference) {
      const declaration = workshop.types.sources.find(reference);
      if (declaration === undefined) throw classNotFound(reference, undefined);
      return declaration.kind === 'class' ? Object : undefined;
    },
    loadClass() {
      throw new NeedsUserCode();
    },
  };
}

/** The links and faults of one bean, as the operands of its plan are gone through. */
export class Findings implements Found {
  readonly links: Link[] = [];
  readonly faults: PlanFault[] = [];
  timing: Timing = 'before';
  /** The place of the faults that have none of their own. */
  location: SourceLocation | undefined;

  constructor(
    readonly scope: CheckScope,
    readonly entry: Entry,
  ) {}

  fork(timing = this.timing): Findings {
    return Object.assign(new Findings(this.scope, this.entry), { timing });
  }

  adopt({ links, faults }: Found): void {
    for (const link of links) this.links.push(link);
    for (const fault of faults) this.faults.push(fault);
  }

  /** Runs one check. A fault is noted and stops nothing else. `place` may link a class, so it is asked only then. */
  attempt<T>(site: Site, check: () => T, place?: () => SourceLocation | undefined): T | undefined {
    try {
      return check();
    } catch (error) {
      if (!(error instanceof NeedsUserCode)) this.fault(site, locate(error, place?.()));
      return undefined;
    }
  }

  fault(site: Site, thrown: unknown): void {
    const error = locate(thrown, this.location);
    if (!(error instanceof ContainerError)) throw error;
    this.faults.push({ error, site, isDeferred: this.timing === 'deferred' });
  }

  bean(site: Site, name: string, reason: Link['reason']): void {
    const { index } = this.scope.workshop;
    const owner = index.ownerOf(name);
    if (owner === undefined && index.canRefer(name)) return;
    if (owner === undefined) throw index.noSuchBean(name);
    const target = index.canonicalName(name);
    const entry = owner.catalog.registry.entry(target);
    if (entry?.written.abstract) throw beanIsAbstract(target, entry.location);
    this.links.push({ site, target, reason, timing: this.timing });
  }

  point(sheet: Sheet, number: number): void {
    const question = { sheet, number };
    const found = sheet.answers[number]!;
    // Only a bean that a decorator names may be missing.
    if (found.kind !== 'bean' || found.isByName) return this.attempt(question, () => this.#follow(question, found));
    const target = this.scope.workshop.index.canonicalName(found.name ?? sheet.beanAt(number));
    this.links.push({ site: question, target, reason: 'chosen', timing: this.timing });
  }

  /** `type` is what the value is going to be converted to. */
  operand(sheet: Sheet, site: Site, operand: Operand, type: Type): void {
    if (typeof operand === 'number') return this.point(sheet, operand);
    const { index } = this.scope.workshop;
    switch (operand?.kind) {
      case 'ready':
        return typeof operand.value === 'string' ? this.#convert(operand.value, type, site as string) : undefined;
      case 'expression':
        return this.#expression(site, operand.text);
      case 'ref':
        if (hasExpression(operand.name) || operand.toParent) return;
        this.bean(site, plainText(operand.name), 'ref');
        return this.#requireFit(plainText(operand.name), type);
      case 'idref':
        if (!hasExpression(operand.name)) nameOfBean(index, plainText(operand.name));
        return;
      case 'converted':
        return this.operand(sheet, site, operand.value, operand.type);
      case 'inner': {
        const { links, faults } = this.scope.checkInner(innerEntryOf(index, operand.bean, this.entry));
        const { timing } = this;
        return this.adopt({
          links: links.map((link) => (link.timing === 'deferred' ? link : { ...link, timing })),
          faults,
        });
      }
      case 'collection': {
        const isList = operand.shape === 'list' || operand.shape === 'set';
        const types = isList
          ? ['element' in type ? type.element : UNKNOWN]
          : 'key' in type
            ? [type.key, type.value]
            : [UNKNOWN];
        return operand.items.forEach((item, at) =>
          this.attempt(site, () => this.operand(sheet, site, item, types[at % types.length]!)),
        );
      }
      case 'fault':
        throw operand.error;
    }
  }

  /** The type that the value of an operand would have, as far as that can be told. */
  typeOf(operand: Operand): Type {
    const { index, types } = this.scope.workshop;
    if (typeof operand === 'number') return UNKNOWN;
    switch (operand?.kind) {
      case 'ready':
        return types.typeOfValue(operand.value);
      case 'ref':
        return index.declaredTypeOf(plainText(operand.name));
      case 'idref':
        return STRING;
      case 'converted':
        return operand.type;
      case 'inner':
        return innerEntryOf(index, operand.bean, this.entry).recipe.exposedType;
      case 'collection':
        if (operand.shape === 'list' || operand.shape === 'set')
          return { kind: operand.shape === 'list' ? 'array' : 'set', element: UNKNOWN };
        return { kind: operand.shape === 'map' ? 'map' : 'record', key: UNKNOWN, value: UNKNOWN };
      default:
        return UNKNOWN;
    }
  }

  #follow(question: { sheet: Sheet; number: number }, found: Answer): void {
    const point = (): InjectionPoint => question.sheet.pointAt(index, question.number);
    const { index, placeholders } = this.scope.workshop;
    switch (found.kind) {
      case 'open':
        return this.#follow(question, answer(index, point(), this.entry.name));
      case 'bean':
        return this.bean(question, found.name ?? question.sheet.beanAt(question.number), 'chosen');
      case 'beans':
        return found.names.forEach((name) => this.bean(question, name, 'all'));
      case 'text': {
        const before = this.faults.length;
        const place = (): SourceLocation | undefined => point().location;
        this.attempt(question, () => this.#text(question, found, point), place);
        for (const text of this.faults.length > before ? severalPlaceholdersIn(found.text) : [])
          this.attempt(question, () => placeholders.fill(text), place);
        return;
      }
      case 'lazy':
      case 'provider': {
        if (!this.scope.withDeferred) return;
        const later = this.fork('deferred');
        const sheet = planPart(index, this.entry, (planner) => planner.ask(deferredPoint(index, point())));
        later.point(sheet, sheet.content);
        // A provider has its own answers to none and to several.
        return this.adopt(found.kind === 'lazy' ? later : { links: later.links, faults: [] });
      }
    }
  }

  #text(site: Site, found: Answer & { kind: 'text' }, point: () => InjectionPoint): void {
    const text = this.scope.workshop.placeholders.fill(found.text);
    if (text === null) return;
    if (hasExpression(text)) return this.#expression(site, text);
    this.#convert(plainText(text), found.type ?? acceptedType(point()), found.label);
  }

  #expression(site: Site, text: Text): void {
    const { index } = this.scope.workshop;
    refuseUnknownNames(text, {
      bean: (name) => index.containsBean(name),
      type: (name) => findExpressionType(index, this.entry.recipe, name) !== undefined,
    });
    for (const name of checkExpressions(text).beans) if (index.containsBean(name)) this.bean(site, name, 'expression');
  }

  #convert(text: string, type: Type, label: string): void {
    const { workshop } = this.scope;
    convert(text, type, {
      ...dryConversion(workshop),
      secret: mentionsSecret(label) || workshop.placeholders.mayHoldSecret(text),
    });
  }

  /** Only a constructed bean is sure to be of no other type than its declared one. */
  #requireFit(name: string, wanted: Type): void {
    const { index } = this.scope.workshop;
    if (wanted.kind !== 'named' || wanted.declaration.kind === 'alias' || wanted.declaration.opaque) return;
    const recipe = index.catalog.recipe(index.canonicalName(name));
    if (!recipe?.isConstructed || recipe.productType !== undefined) return;
    const { type } = recipe;
    if (type.kind === 'named' && !type.declaration.opaque && !isAssignable(type, wanted.declaration.type))
      throw wrongBeanReferred(name, describeType(type), describeType(wanted));
  }
}
