import { NONE } from '../../model/basics.js';
import { type Entry, type KeptPlan, NO_SLOT } from '../registry/entry.js';
import type { BeanIndex } from '../resolution/bean-index.js';
import { profileOf } from '../resolution/class-profile.js';
import type { InjectionPoint } from '../resolution/injection-point.js';
import { idOf, planMake } from './instantiation.js';
import { planLife } from './life.js';
import type { Answer, Life, Plan } from './plan.js';
import { answerOrOpen, Planner, unlessEmpty } from './planner.js';

/** A plan, or a part of one, for one bean: with the names that it leaves open, and the points that its operands number. */
export class Sheet<T = unknown> {
  /** Stands for the state of the context in which the answers hold. */
  asOf: object | undefined = undefined;

  constructor(
    readonly entry: Entry,
    readonly content: T,
    readonly answers: readonly Answer[],
    /** The id of its type; a bean for each point; and for a method, its name, its bean and the id of that one's type. */
    private readonly names: readonly string[],
    private points: readonly InjectionPoint[] | undefined,
    readonly kept: KeptPlan | undefined,
  ) {}

  /** Of the declared type. Empty if that has no declaration. */
  get typeId(): string {
    return this.names[0]!;
  }

  get method(): string {
    return this.names[this.names.length - 3]!;
  }

  get owner(): string {
    return this.names.at(-2)!;
  }

  get ownerId(): string {
    return this.names.at(-1)!;
  }

  beanAt(point: number): string {
    return this.names[point + 1]!;
  }

  /** A plan that was kept has no points. Working them out links the bean's class, so nothing asks unless it has to. */
  pointAt(beans: BeanIndex, point: number): InjectionPoint {
    if (this.points === undefined) {
      const planner = new Planner(beans, this.entry.recipe);
      planBean(planner);
      this.points = planner.points;
    }
    return this.points[point]!;
  }

  /** The answer for a point, after something has changed. */
  answerAgain(beans: BeanIndex, point: number): Answer {
    if (this.kept !== undefined && beans.upholds(this.kept)) return this.answers[point]!;
    return answerOrOpen(beans, this.pointAt(beans, point), this.entry.name);
  }
}

/** The plan of a bean: the one that its catalog keeps, if all that it has read still holds, or else a new one. */
export function planOf(beans: BeanIndex, entry: Entry): Sheet<Plan> {
  const { kept } = entry;
  if (kept === undefined || !beans.upholds(kept)) return planAnew(beans, entry);
  const plan = kept.plan as Plan;
  return new Sheet(entry, plan, plan.answers, kept.names, undefined, kept);
}

function planAnew(beans: BeanIndex, entry: Entry): Sheet<Plan> {
  const outer = beans.reads;
  const reads = (beans.reads = new Set());
  try {
    const { recipe } = entry;
    const planner = new Planner(beans, recipe);
    const names = [idOf(recipe.type)];
    const outline = planBean(planner);
    const answers = planner.answers().map((answer): Answer => {
      names.push(answer.kind === 'bean' ? answer.name! : '');
      return answer.kind === 'bean' ? { kind: 'bean', isByName: answer.isByName } : answer;
    });
    const { factoryMethodName, factoryBeanName = '' } = recipe.definition;
    if (factoryMethodName !== undefined)
      names.push(factoryMethodName, factoryBeanName, factoryBeanName && idOf(beans.declaredTypeOf(factoryBeanName)));
    // A spread that adds a key would give each plan a shape of its own.
    const plan = Object.assign(outline, { answers });
    const made = { plan, names, reads: [...reads], isData: planner.isData, isCommon: false };
    // The plan of a singleton is of use again only to another start, or to another context of a blueprint.
    const isOfUse = entry.slot !== NO_SLOT && (!recipe.isSingleton || entry.print !== '' || beans.catalog.shared);
    const kept = isOfUse && beans.upholds(made) ? beans.catalog.keep(entry, made) : undefined;
    const common = (kept?.plan ?? plan) as Plan;
    return new Sheet(entry, common, common.answers, names, planner.points, kept);
  } finally {
    beans.reads = outer;
  }
}

/** Has the catalog keep the plans of all its beans, for starts that are to find them there. */
export function planAll(beans: BeanIndex): void {
  for (const entry of beans.catalog.registry.entries()) if (!entry.written.abstract) planOf(beans, entry);
}

/** A part of a plan, for circumstances that the plan itself could not foresee. */
export function planPart<T>(beans: BeanIndex, entry: Entry, plan: (planner: Planner) => T): Sheet<T> {
  const planner = new Planner(beans, entry.recipe);
  const content = plan(planner);
  return new Sheet(entry, content, planner.answers(), NONE, planner.points, undefined);
}

function planBean(planner: Planner): Omit<Plan, 'answers'> {
  const { recipe } = planner;
  const { definition, isSingleton, productType, isConstructed } = recipe;
  const make = planner.attempt(
    () => planMake(planner),
    (error) => ({ by: 'fault' as const, error }),
  );
  const life = make.by === 'proxy' || recipe.fault ? undefined : planLife(planner, { identity: recipe });
  const mayBeFactoryBean = isConstructed ? undefined : 'maybe';
  return {
    scope: isSingleton ? undefined : definition.scope,
    dependsOn: unlessEmpty(definition.dependsOn),
    awaitsOwner: (make.by === 'method' && isSingleton && ownerHasInitMethods(planner)) || undefined,
    factoryBean: productType === undefined ? mayBeFactoryBean : 'declared',
    isInfrastructure: definition.infrastructure || undefined,
    make,
    life: life && hasContent(life) ? life : undefined,
  };
}

function ownerHasInitMethods({ beans, recipe: { definition } }: Planner): boolean {
  const owner = definition.origin === 'method' ? beans.catalog.recipe(definition.factoryBeanName!) : undefined;
  return (
    owner?.isSingleton === true && (owner.roles.has('InitializingBean') || profileOf(owner.type).initMethods.length > 0)
  );
}

function hasContent(life: Life): boolean {
  for (const part in life) if (life[part as keyof Life] !== undefined) return true;
  return false;
}
