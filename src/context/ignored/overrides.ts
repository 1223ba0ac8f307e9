import type { ContainerError } from '../../errors/container-error.js';
import { overrideNotUsed } from '../../errors/ignored.js';
import { nearestName } from '../../errors/suggest.js';
import { CheckedBean, checkScopeOf } from '../../factory/check/bean.js';
import type { Factory } from '../../factory/factory.js';
import { rolesOf } from '../../factory/registry/roles.js';

/** Those of these overrides that replace nothing and that nothing uses. The eager singletons have been made. */
export function unusedOverrides(factory: Factory, names: readonly string[]): ContainerError[] {
  const { catalog, creator } = factory;
  const doubtful = names.filter((name) => !hasHadEffect(name, factory));
  if (doubtful.length === 0) return [];

  // A bean that is made later, or asks a provider, may still want one.
  const entries = [...catalog.registry.entries()].filter(({ written }) => !written.abstract);
  const scope = checkScopeOf(creator, true);
  const beans = entries.map((entry) => new CheckedBean(scope, entry));
  const all = entries.map(({ name }) => name);
  const wanted = new Set(beans.flatMap(({ links }) => links.map(({ target }) => target)));
  const mayBeLookedUp = beans.some((bean) => mayLookUpLater(bean, factory));
  return doubtful
    .filter((name) => !wanted.has(name) && (!mayBeLookedUp || nearestName(name, all) !== undefined))
    .map((name) => overrideNotUsed(name, all));
}

function hasHadEffect(name: string, { index, catalog, creator, lookups }: Factory): boolean {
  return (
    catalog.registry.has(index.canonicalName(name)) ||
    index.parent?.containsBean(name) === true ||
    catalog.skipped.some(({ bean }) => bean === name) ||
    lookups.sought?.has(name) === true ||
    creator.dependencies.isNeeded(name) ||
    rolesOf(index.typeOf(name)).size > 0
  );
}

/** A bean that holds the context can ask for any name. A factory function has done so once its bean exists. */
function mayLookUpLater({ entry, sheet }: CheckedBean, { singletons }: Factory): boolean {
  if (entry.written.factory !== undefined && singletons.has(entry.name)) return false;
  const isFactory = (which: unknown): boolean => which === 'factory' || which === 'context';
  return (
    sheet.answers.some((answer) => answer.kind === 'built-in' && isFactory(answer.which)) ||
    sheet.content.life?.aware?.some(([, value]) => isFactory(value)) === true
  );
}
