import { type ConversionContext, convert } from '../../environment/conversion.js';
import { checkExpressions, hasExpression, refuseUnknownNames } from '../../environment/expressions/evaluate.js';
import { mentionsSecret } from '../../environment/secrets.js';
import { ContainerError, locate } from '../../errors/container-error.js';
import { wrongBeanReferred } from '../../errors/creation.js';
import { beanIsAbstract, noBeanNamed } from '../../errors/lookup.js';
import { brokenNameReference } from '../../errors/registry.js';
import { describeType, STRING, type Type, UNKNOWN } from '../../model/types.js';
import { isText, plainText, type Text } from '../../model/values.js';
import { findConverter } from '../conversion-context.js';
import { describeSite, type Site } from '../creation/creation.js';
import { asManaged, referencePoint, statedType } from '../creation/values.js';
import type { Factory } from '../factory.js';
import type { Recipe } from '../registry/recipe.js';
import { isAssignable } from '../registry/type-offers.js';
import type { Reason } from '../resolution/candidates.js';
import { findExpressionType } from '../resolution/expression-types.js';
import { acceptedType, type InjectionPoint } from '../resolution/injection-point.js';
import { type Resolution, resolvePoint } from '../resolution/resolve.js';

/** When a link is followed: before the bean is begun, before it exists, after that, or only when it is used. */
export type Timing = 'before' | 'constructor' | 'member' | 'deferred';

export interface Link {
  readonly site: Site;
  /** The canonical name of a bean of this context or of an ancestor. */
  readonly target: string;
  readonly reason: Reason | 'all' | 'ref' | 'expression' | 'depends-on';
  readonly timing: Timing;
}

export interface WiringFault {
  readonly error: ContainerError;
  readonly site: Site;
  /** It would surface only when a stand-in or look-up method is used. */
  readonly isDeferred?: boolean;
}

type SurveyInner = (factory: Factory, recipe: Recipe) => { links: readonly Link[]; faults: readonly WiringFault[] };

class NeedsUserCode {}

/** Converts as the factory does, but runs no converter and imports no class. */
export function dryConversion(factory: Factory): ConversionContext {
  return {
    isInstance: factory.conversion.isInstance,
    converterFor: (type) => (findConverter(factory, type) === undefined ? undefined : (text) => text),
    loadClass() {
      throw new NeedsUserCode();
    },
  };
}

/** The links and faults of one bean, as its values and injection points are gone through. */
export class Findings {
  readonly links: Link[] = [];
  readonly faults: WiringFault[] = [];

  constructor(
    readonly factory: Factory,
    readonly recipe: Recipe,
    private readonly surveyInner: SurveyInner,
  ) {}

  fork(): Findings {
    return new Findings(this.factory, this.recipe, this.surveyInner);
  }

  adopt({ links, faults }: ReturnType<SurveyInner>): void {
    this.links.push(...links);
    this.faults.push(...faults);
  }

  /** Runs one check. A fault is noted and stops nothing else. */
  attempt<T>(site: Site, check: () => T, isDeferred = false): T | undefined {
    try {
      return check();
    } catch (error) {
      if (error instanceof ContainerError) this.faults.push({ error, site, isDeferred });
      else if (!(error instanceof NeedsUserCode)) throw error;
      return undefined;
    }
  }

  bean(timing: Timing, site: Site, name: string, reason: Link['reason']): void {
    const { factory } = this;
    const owner = factory.ownerOf(name);
    if (owner === undefined) throw noBeanNamed(name, factory.catalog.registry.names());
    const target = factory.canonicalName(name);
    const definition = owner.catalog.registry.get(target);
    if (definition?.abstract) throw beanIsAbstract(target, definition.location);
    this.links.push({ site, target, reason, timing });
  }

  point(timing: Timing, point: InjectionPoint, resolve?: () => Resolution): void {
    this.attempt(
      point,
      () => this.#follow(timing, point, resolve?.() ?? resolvePoint(this.factory, point, this.recipe.name)),
      timing === 'deferred',
    );
  }

  value(timing: Timing, site: Site, value: unknown, type: Type): void {
    if (isText(value)) return this.#text(timing, site, value, type);
    const { factory, recipe } = this;
    const managed = asManaged(value);
    switch (managed?.$value) {
      case 'ref':
        if (hasExpression(managed.name) || managed.toParent) return;
        this.bean(timing, site, plainText(managed.name), 'ref');
        return this.#requireFit(plainText(managed.name), type);
      case 'type-ref':
        return this.point(timing, referencePoint(factory, managed.type));
      case 'idref':
        if (hasExpression(managed.name) || factory.containsBean(plainText(managed.name))) return;
        throw brokenNameReference(plainText(managed.name), factory.catalog.registry.names());
      case 'typed':
        return this.#text(timing, site, managed.text, statedType(factory, recipe, managed.type));
      case 'bean': {
        const inner = this.surveyInner(
          factory,
          factory.catalog.innerRecipe(managed.name ?? '(inner bean)', managed.definition, recipe),
        );
        return this.adopt({
          links: inner.links.map((link) => (link.timing === 'deferred' ? link : { ...link, timing })),
          faults: inner.faults,
        });
      }
      case 'list':
      case 'set':
        return managed.items.forEach((item) =>
          this.value(timing, site, item, 'element' in type ? type.element : UNKNOWN),
        );
      case 'map':
      case 'props':
        for (const [key, item] of managed.entries) {
          this.value(timing, site, key, 'key' in type ? type.key : UNKNOWN);
          this.value(timing, site, item, 'key' in type ? type.value : UNKNOWN);
        }
    }
  }

  /** The type that a value of a definition would have, as far as that can be told. */
  typeOfValue(value: unknown): Type {
    const { factory, recipe } = this;
    if (isText(value)) return hasExpression(value) ? UNKNOWN : STRING;
    const managed = asManaged(value);
    switch (managed?.$value) {
      case undefined:
        return factory.types.typeOfValue(value);
      case 'ref':
        return factory.declaredTypeOf(plainText(managed.name));
      case 'idref':
        return STRING;
      case 'typed':
        return statedType(factory, recipe, managed.type);
      case 'bean':
        return factory.catalog.innerRecipe('', managed.definition, recipe).exposedType;
      case 'list':
      case 'set':
        return { kind: managed.$value === 'list' ? 'array' : 'set', element: UNKNOWN };
      case 'map':
      case 'props':
        return { kind: managed.$value === 'map' ? 'map' : 'record', key: UNKNOWN, value: UNKNOWN };
      default:
        return UNKNOWN;
    }
  }

  #follow(timing: Timing, point: InjectionPoint, resolution: Resolution): void {
    switch (resolution.kind) {
      case 'bean':
        return this.bean(timing, point, resolution.name, resolution.reason);
      case 'beans':
        return resolution.names.forEach((name) => this.bean(timing, point, name, 'all'));
      case 'text':
        try {
          const text = this.factory.placeholders.fill(resolution.text);
          return text === null ? undefined : this.#text(timing, point, text, acceptedType(point), resolution.text);
        } catch (error) {
          throw locate(error, point.location);
        }
      case 'lazy':
        return this.point('deferred', resolution.point);
      case 'provider': {
        // A provider has its own answers to none and to several.
        const trial = this.fork();
        trial.point('deferred', resolution.point);
        return this.adopt({ links: trial.links, faults: [] });
      }
    }
  }

  #text(timing: Timing, site: Site, text: Text, type: Type, written = ''): void {
    const { factory } = this;
    if (hasExpression(text)) {
      refuseUnknownNames(text, {
        bean: (name) => factory.containsBean(name),
        type: (name) => findExpressionType(factory, this.recipe, name) !== undefined,
      });
      const beans = checkExpressions(text).beans.filter((name) => factory.containsBean(name));
      return beans.forEach((name) => this.bean(timing, site, name, 'expression'));
    }
    const value = plainText(text);
    const secret = mentionsSecret(`${describeSite(site)} ${written}`) || factory.placeholders.mayHoldSecret(value);
    convert(value, type, { ...dryConversion(factory), secret });
  }

  /** Only a constructed bean is sure to be of no other type than its declared one. */
  #requireFit(name: string, wanted: Type): void {
    const { factory } = this;
    const recipe = factory.catalog.recipe(factory.canonicalName(name));
    if (
      wanted.kind !== 'named' ||
      wanted.declaration.kind === 'alias' ||
      !recipe?.isConstructed ||
      recipe.productType !== undefined
    )
      return;
    const { type } = recipe;
    if (
      type.kind !== 'named' ||
      type.declaration.opaque ||
      wanted.declaration.opaque ||
      isAssignable(type, wanted.declaration.type)
    )
      return;
    throw wrongBeanReferred(name, describeType(type), describeType(wanted));
  }
}
