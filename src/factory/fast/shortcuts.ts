import type { BeanKey } from '../../model/basics.js';
import { currentCreation } from '../creation/scheduler.js';
import type { Factory } from '../factory.js';
import type { Recipe } from '../registry/recipe.js';
import { compilePlan } from './compile.js';
import { planPrototype } from './plan.js';

/** The answer to a look-up that has been made before: a finished singleton, or the way to make another bean. */
export class Shortcut {
  constructor(
    public value: unknown,
    public make: (() => unknown) | undefined,
  ) {}
}

export const NO_SHORTCUT = new Shortcut(undefined, undefined);

/** The hot path of `getBean`. All of it is dropped when a definition, processor, scope, type or singleton changes. */
export class Shortcuts {
  readonly byKey = new Map<BeanKey, Shortcut>();
  version = 0;

  alias(key: BeanKey, name: string): void {
    const shortcut = this.byKey.get(name);
    if (shortcut !== undefined) this.byKey.set(key, shortcut);
  }

  clear(): void {
    this.version++;
    if (this.byKey.size === 0) return;
    // Providers hold on to these.
    for (const shortcut of this.byKey.values()) shortcut.value = shortcut.make = undefined;
    this.byKey.clear();
  }
}

/** Called when the general path has answered `name`. */
export function offerShortcut(factory: Factory, name: string, general: () => unknown): void {
  const { singletons, shortcuts } = factory;
  const beanName = factory.canonicalName(name);
  if (factory.state !== 'open' || name.startsWith('&') || singletons.isFactoryBean(beanName)) return;
  if (singletons.has(beanName))
    return void shortcuts.byKey.set(name, new Shortcut(singletons.get(beanName), undefined));

  const recipe = factory.catalog.recipe(beanName);
  if (recipe === undefined || recipe.isSingleton) return;
  const shortcut = new Shortcut(undefined, general);
  shortcuts.byKey.set(name, shortcut);
  if (!recipe.isPrototype || factory.trace !== undefined) return;

  // Compiled at the second request, since many prototypes never get one.
  shortcut.make = () => {
    // While a bean is being made, the singletons that a plan would hold may not be finished.
    if (currentCreation() !== undefined) return general();
    return (shortcut.make = compile(factory, recipe, general))();
  };
}

function compile(factory: Factory, recipe: Recipe, general: () => unknown): () => unknown {
  const plan = planPrototype(factory, recipe);
  if (plan === undefined) return general;
  const run = compilePlan(recipe, plan);
  if (factory.parent === undefined) return run;

  // A parent keeps no list of its children, so it cannot tell them of a change: the plan has to ask.
  const assumed = ancestorsVersion(factory);
  return () => {
    if (ancestorsVersion(factory) === assumed) return run();
    factory.registryChanged();
    return general();
  };
}

function ancestorsVersion({ parent }: Factory): number {
  return parent === undefined ? 0 : parent.shortcuts.version + ancestorsVersion(parent);
}
