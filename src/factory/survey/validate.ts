import type { Factory } from '../factory.js';
import type { Recipe } from '../registry/recipe.js';
import { resolveDigested } from '../resolution/digested.js';
import { walk } from './walk.js';

/** Throws what making these singletons would, as far as that can be told without making them. */
export function validate(factory: Factory, names: readonly string[]): void {
  const recipesOf = (roots: Iterable<string>): Recipe[] =>
    [...roots].flatMap((name) => factory.catalog.recipe(name) ?? []);
  if (walk(factory, recipesOf(unproven(factory, names))).faults.length === 0) return;
  // Only the whole walk meets the fault first that an eager start would, and by the same chain.
  const [fault] = walk(factory, recipesOf(names)).faults;
  if (fault !== undefined) throw fault;
}

/** The beans that need a walk. A digested component needs none if it finds all its singletons, and is in no cycle. */
function unproven(factory: Factory, names: readonly string[]): Set<string> {
  const rest = new Set<string>();
  const isFinished = new Map<string, boolean>();
  const stack: { name: string; needs: readonly string[]; next: number }[] = [];
  const enter = (name: string): void => {
    const component = factory.catalog.registry.digested(name);
    const needs = component && resolveDigested(factory, component);
    isFinished.set(name, needs === undefined);
    if (needs === undefined) rest.add(name);
    else stack.push({ name, needs, next: 0 });
  };

  for (const name of names) {
    if (!isFinished.has(name)) enter(name);
    for (let top = stack.at(-1); top !== undefined; top = stack.at(-1)) {
      const need = top.needs[top.next++];
      if (need === undefined) isFinished.set(stack.pop()!.name, true);
      else if (!isFinished.has(need)) enter(need);
      else if (!isFinished.get(need)) rest.add(need);
    }
  }
  return rest;
}
