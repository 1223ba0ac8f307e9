// `export *`. A barrel is indexed once, so that a look-up costs the same however many modules it has.

import type { Scope } from './scope.js';

/** The key of the modules whose names cannot be listed, and which are asked for any name that no other has. */
const ANY_NAME = '*';

/** The modules, among those that `barrel` passes on, that may export `name`. */
export function providersOf(barrel: Scope, name: string): readonly Scope[] {
  const index = (barrel.starIndex ??= indexStars(barrel));
  return index.get(name) ?? index.get(ANY_NAME) ?? [];
}

/** The names that a module exports, as far as they can be listed. */
export function exportedNames(module: Scope): string[] {
  const names = new Set<string>();
  for (const reached of reachableFrom(module, module)) listOwnNames(reached, (name) => names.add(name));
  return [...names].filter((name) => name !== ANY_NAME);
}

function indexStars(barrel: Scope): Map<string, Scope[]> {
  const index = new Map<string, Scope[]>();
  for (const provider of starredBy(barrel)) {
    const add = (name: string): void => {
      const providers = index.get(name);
      if (providers === undefined) index.set(name, [provider]);
      else if (providers.at(-1) !== provider) providers.push(provider);
    };
    if (provider.facts.stars === undefined) listOwnNames(provider, add);
    else for (const module of reachableFrom(provider, barrel)) listOwnNames(module, add);
  }
  return index;
}

function listOwnNames({ facts, file, modules }: Scope, add: (name: string) => void): void {
  const { bindings = [], exports = [], stars = [] } = facts;
  for (let index = 0; index < bindings.length; index++) if (bindings[index]!.exported) add(bindings[index]!.name);
  for (let index = 0; index < exports.length; index += 2) add(exports[index]!);
  const passesExternal = stars.some((star) => modules.imported(file, star)?.is === 'external');
  if (facts.assigned !== undefined || passesExternal) add(ANY_NAME);
}

function reachableFrom(start: Scope, barrel: Scope): Set<Scope> {
  const reached = new Set([start]);
  for (const module of reached) for (const next of starredBy(module)) if (next !== barrel) reached.add(next);
  return reached;
}

function starredBy({ facts, file, modules }: Scope): Scope[] {
  const targets = facts.stars?.map((specifier) => modules.imported(file, specifier)) ?? [];
  return targets.filter((target) => target?.is === 'scope');
}
