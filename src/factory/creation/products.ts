import type { FactoryBean } from '../../model/extensions.js';
import { UNKNOWN } from '../../model/types.js';
import type { Factory } from '../factory.js';
import type { Recipe } from '../registry/recipe.js';
import { learnType } from '../resolution/bean-types.js';
import { Creation, type Work } from './creation.js';
import { identify } from './identity.js';
import { applyProcessors, hasMethod } from './initialize.js';
import { callUser } from './scheduler.js';

export function isFactoryBean(factory: Factory, recipe: Recipe, bean: unknown): bean is FactoryBean<unknown> {
  const { singletons } = factory;
  if (recipe.holder === undefined && singletons.has(recipe.name)) return singletons.isFactoryBean(recipe.name);
  // A processor may have replaced the factory with something else.
  return identify(factory, recipe, bean).roles.has('FactoryBean') && hasMethod(bean, 'getObject');
}

/** The product of a FactoryBean, or the creation that makes it. It is kept only if factory and product are singletons. */
export function requestProduct(prelude: Creation, factoryBean: FactoryBean<unknown>): unknown {
  const { factory, recipe, name } = prelude;
  const { singletons } = factory;
  prelude.activity = 'isSingleton()';
  const isFinished = singletons.has(name) || singletons.creationOf(name)?.state === 'held';
  const isKept = isFinished && recipe.holder === undefined && (factoryBean.isSingleton?.() ?? true);
  const kept = isKept ? singletons.productOf(name) : undefined;
  if (kept !== undefined) return kept;

  const creation = new Creation('product', factory, recipe, prelude);
  creation.work = makeProduct(creation, factoryBean, isKept);
  if (!isKept) return creation;
  creation.onSettled = keepWithoutRequester;
  return singletons.guardProduct(creation);
}

/** A creation refers to those that asked for it, which may belong to a request or to a child context. */
function keepWithoutRequester(made: Creation): void {
  const { factory, recipe, name, state, result } = made;
  if (factory.singletons.productOf(name) !== made) return;
  factory.singletons.guardProduct(
    Object.assign(new Creation('product', factory, recipe, undefined), { state, result }),
  );
}

function* makeProduct(creation: Creation, factoryBean: FactoryBean<unknown>, isKept: boolean): Work<unknown> {
  const { factory, recipe, name } = creation;
  const made = yield* callUser(creation, 'getObject()', () => factoryBean.getObject());
  if (made == null) return made;
  const processors = factory.processors.select(recipe, () => factory.types.ofInstance(Object(made)));
  const product = yield* applyProcessors(creation, processors, 'postProcessAfterInitialization', made);
  if (isKept) learnType(factory, name, recipe.productType ?? UNKNOWN, product);
  return product;
}
