import type { PlainComponent } from '../../model/sources.js';
import type { Factory } from '../factory.js';

/**
 * The singletons that a digested component takes, if each of its types has exactly one candidate in this context and
 * none above it. No rule of `resolvePoint` has anything to decide then, so nothing has to be linked.
 */
export function resolveDigested(factory: Factory, { name, needs }: PlainComponent): string[] | undefined {
  const names: string[] = [];
  for (const id of needs) {
    const offered = factory.catalog.offers.soleSingleton(id);
    if (offered === undefined || offered === name || isOfferedElsewhere(factory, id, offered)) return undefined;
    names.push(offered);
  }
  return names;
}

function isOfferedElsewhere(factory: Factory, id: string, offered: string): boolean {
  const { realTypes, parent } = factory;
  if (realTypes?.retyped.has(offered) || realTypes?.offers.byId(id).some(({ name }) => name !== offered)) return true;
  for (let above = parent; above !== undefined; above = above.parent) {
    if (above.catalog.offers.count(id) > 0 || above.realTypes?.offers.byId(id).length) return true;
  }
  return false;
}
