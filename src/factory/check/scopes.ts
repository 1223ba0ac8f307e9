import { amend, type ContainerError } from '../../errors/container-error.js';
import { scopeNotRegistered } from '../../errors/lookup.js';
import { REQUEST_SCOPE } from '../assembly/request-scope.js';
import type { Workshop } from '../assembly/workshop.js';
import type { CheckedBean } from './bean.js';

/** The web plugin registers `session` after the start. */
export const SHORT_SCOPES: ReadonlySet<string> = new Set([REQUEST_SCOPE, 'session']);

/** The beans of a scope that nothing has registered. An entry may do so after the start, unless a singleton needs the bean. */
export function unknownScopes(
  { scopes }: Workshop,
  beans: readonly CheckedBean[],
): { faults: ContainerError[]; possibleFaults: ContainerError[] } {
  const known = ['singleton', 'prototype', ...SHORT_SCOPES, ...(scopes?.keys() ?? [])];
  const found = { faults: [] as ContainerError[], possibleFaults: [] as ContainerError[] };
  for (const { entry, sheet } of beans) {
    const { scope } = sheet.content;
    if (scope === undefined || known.includes(scope) || scope.includes('${')) continue;
    const isNeeded = beans.some((holder) => holdsForGood(holder, entry.name));
    const chain = [{ bean: entry.name, location: entry.location }];
    found[isNeeded ? 'faults' : 'possibleFaults'].push(amend(scopeNotRegistered(scope, known), { chain }));
  }
  return found;
}

function holdsForGood({ sheet, links }: CheckedBean, name: string): boolean {
  return (
    sheet.content.scope === undefined && links.some(({ target, timing }) => target === name && timing !== 'deferred')
  );
}
