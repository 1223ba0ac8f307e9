import { circularDependsOn } from '../../errors/creation.js';
import { beanIsAbstract, beanNotOfType, noBeanNamed } from '../../errors/lookup.js';
import { illegalState } from '../../errors/registry.js';
import { createDefinition } from '../../model/definition.js';
import { describeType } from '../../model/types.js';
import type { Factory } from '../factory.js';
import { Recipe } from '../registry/recipe.js';
import { createBean } from './create.js';
import { Creation, obtain, settleAll, type Work } from './creation.js';
import { constructorCycle, prototypeCycle } from './cycles.js';
import { isFactoryBean, requestProduct } from './products.js';
import { requestScoped } from './scopes.js';

export type Arguments = readonly unknown[] | undefined;

/** The bean of a name if it exists; else the `Creation` that is making it, or is about to. */
export function requestBean(factory: Factory, name: string, requester: Creation | undefined, args: Arguments): unknown {
  const { singletons } = factory;
  const beanName = factory.canonicalName(name);
  const wantsFactory = name.startsWith('&');
  const ready = singletons.get(beanName);
  const exists = ready !== undefined || singletons.has(beanName);
  if (exists && !wantsFactory && !singletons.isFactoryBean(beanName)) return ready;

  const recipe = factory.catalog.recipe(beanName) ?? (exists ? new Recipe(beanName, createDefinition({})) : undefined);
  if (recipe !== undefined)
    return requestRecipe(factory, recipe, requester, args, exists ? 'exists' : 'absent', wantsFactory);
  if (factory.parent?.containsBean(beanName)) {
    factory.parent.assertOpen();
    return requestBean(factory.parent, wantsFactory ? `&${beanName}` : beanName, requester, args);
  }
  throw noBeanNamed(beanName, factory.catalog.registry.names());
}

export function requestRecipe(
  factory: Factory,
  recipe: Recipe,
  requester: Creation | undefined,
  args?: Arguments,
  presence: 'exists' | 'absent' = 'absent',
  wantsFactory = false,
): unknown {
  const { definition } = recipe;
  if (presence === 'absent') {
    if (definition.abstract) throw beanIsAbstract(recipe.name, definition.location);
    if (recipe.inCreation > 0 && !recipe.isSingleton) refuseEndlessCreation(factory, recipe, requester);
    const mayBeFactory = wantsFactory || recipe.productType !== undefined || !recipe.isConstructed;
    if (!mayBeFactory && definition.dependsOn.length === 0) return requestInstance(factory, recipe, requester, args);
  }
  const prelude = new Creation('prelude', factory, recipe, requester);
  prelude.work = createWithPrelude(prelude, args, wantsFactory);
  return prelude;
}

function* createWithPrelude(prelude: Creation, args: Arguments, wantsFactory: boolean): Work<unknown> {
  const { factory, recipe, name } = prelude;
  const underWay = factory.singletons.creationOf(name);
  // Spring goes through depends-on again before it notices a constructor cycle.
  const isDoomed = underWay?.onStack === true && underWay.earlyReference === undefined;
  const isNew = !factory.singletons.has(name) && (underWay === undefined || isDoomed);
  if (isNew && recipe.definition.dependsOn.length > 0) yield* createDependsOn(prelude);

  const bean = yield* obtain(requestInstance(factory, recipe, prelude, args));
  const isFactory = isFactoryBean(factory, recipe, bean);
  if (wantsFactory && !isFactory) throw beanNotOfType(name, 'FactoryBean', describeType(factory.typeOf(name)));
  return isFactory && !wantsFactory ? yield* obtain(requestProduct(prelude, bean)) : bean;
}

function* createDependsOn(prelude: Creation): Work<void> {
  const { factory, recipe, name } = prelude;
  const started: unknown[] = [];
  prelude.site = 'depends-on';
  for (const other of recipe.definition.dependsOn) {
    if (factory.dependencies.needs(factory.canonicalName(other), name)) throw circularDependsOn(name, other);
    factory.noteDependency(name, other);
    const outcome = requestBean(factory, other, prelude, undefined);
    started.push(Creation.is(outcome) ? yield outcome : outcome);
  }
  yield* settleAll(started);
  prelude.site = undefined;
}

function requestInstance(factory: Factory, recipe: Recipe, requester: Creation | undefined, args: Arguments): unknown {
  const { singletons } = factory;
  const { name } = recipe;
  if (recipe.holder !== undefined) return newCreation(factory, recipe, requester, args);
  if (singletons.has(name)) return singletons.get(name);
  if (recipe.isPrototype) return newCreation(factory, recipe, requester, args);
  if (!recipe.isSingleton)
    return requestScoped(factory, recipe, requester, () => newCreation(factory, recipe, requester, args));

  const underWay = singletons.creationOf(name);
  if (underWay !== undefined) return underWay;
  if (singletons.constructing === name) throw constructorCycle(name, requester);
  if (factory.state === 'destroying') {
    throw illegalState(
      `The singleton '${name}' cannot be made while the context is closing.`,
      'Have it injected instead.',
    );
  }
  return singletons.guard(newCreation(factory, recipe, requester, args));
}

function newCreation(factory: Factory, recipe: Recipe, requester: Creation | undefined, args: Arguments): Creation {
  const creation = new Creation('bean', factory, recipe, requester);
  creation.work = createBean(creation, args);
  return creation;
}

function refuseEndlessCreation(factory: Factory, recipe: Recipe, requester: Creation | undefined): void {
  for (let outer = requester; outer !== undefined; outer = outer.parent) {
    const isSameBean = outer.recipe === recipe && outer.factory === factory && outer.kind === 'bean';
    if (isSameBean && outer.state === 'running') throw prototypeCycle(requester!, outer);
  }
}
