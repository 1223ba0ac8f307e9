import { amend, type BeanNote, ContainerError } from '../../errors/container-error.js';
import { userCodeFailed } from '../../errors/creation.js';
import { describeNeed, hasChain, type Site } from '../creation/creation.js';
import { currentCreation } from '../creation/scheduler.js';
import type { Recipe } from '../registry/recipe.js';

/** Where a fast path is in a graph. It stands in for the creations that the general path would have had. */
export interface Position {
  readonly recipe: Recipe;
  readonly via: { readonly position: Position; readonly site: Site } | undefined;
}

export function chainAt(last: Position, needs?: string, site?: Site): BeanNote[] {
  const chain: BeanNote[] = [];
  let note = describeNeed(site, needs);
  for (let position: Position | undefined = last; position; position = position.via?.position) {
    const { name, definition } = position.recipe;
    chain.push({ bean: name, location: definition.location, note });
    note = describeNeed(position.via?.site, name);
  }
  return chain.reverse();
}

/** The error that the general path would have thrown. */
export function blame(position: Position, activity: string, error: unknown): ContainerError {
  if (!(error instanceof ContainerError))
    return userCodeFailed(`${activity} of '${position.recipe.name}'`, error, chainAt(position));
  const startsFurtherOut = hasChain(error) && currentCreation() !== undefined;
  return startsFurtherOut
    ? error
    : amend(error, { chain: [...chainAt(position, error.path[0]), ...(error.fault.chain ?? [])] });
}
