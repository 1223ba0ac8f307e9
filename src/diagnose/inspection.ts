import type { Survey } from '../context/survey.js';
import type { SourceLocation } from '../errors/container-error.js';
import { beanIsAbstract, noBeanNamed } from '../errors/lookup.js';
import type { CheckedBean } from '../factory/check/bean.js';
import { describeSite } from '../factory/planning/sites.js';
import { describeType } from '../model/type-text.js';
import { type InjectedValue, type Injection, injectionsOf, valuesOf } from './injections.js';
import { culpritsOf, type FaultReport, verdictOn } from './verdict.js';

/** A row of `roastery inspect`. */
export interface BeanSummary {
  readonly name: string;
  readonly type: string;
  readonly scope: string;
  readonly lazy: boolean;
  readonly primary: boolean;
  readonly location: SourceLocation | undefined;
}

/** What `roastery inspect BEAN` tells. */
export interface BeanDetails extends BeanSummary {
  readonly aliases: readonly string[];
  /** Where the definitions are that it has replaced. Null for one that was given in code. */
  readonly replaces: readonly (SourceLocation | null)[];
  /** The call that makes it: the chosen constructor or factory method. */
  readonly madeBy: string;
  readonly injections: readonly Injection[];
  readonly values: readonly InjectedValue[];
  readonly usedBy: readonly {
    readonly bean: string;
    readonly point: string;
    readonly location: SourceLocation | undefined;
  }[];
  readonly faults: readonly FaultReport[];
}

export function summarise({ entry: { recipe } }: CheckedBean): BeanSummary {
  const { scope, lazyInit, primary, location } = recipe.definition;
  return { name: recipe.name, type: describeType(recipe.exposedType), scope, lazy: lazyInit, primary, location };
}

export function inspectBean(name: string, survey: Survey): BeanDetails {
  const { factory, beans } = survey;
  const bean = findBean(name, survey);
  const summary = summarise(bean);
  const { faults, possibleFaults } = verdictOn(survey);
  return {
    ...summary,
    aliases: factory.catalog.registry.aliases.of(summary.name),
    replaces: (factory.catalog.overridden.get(summary.name) ?? []).map((location) => location ?? null),
    madeBy: describeCall(bean),
    injections: injectionsOf(bean, factory.index),
    values: valuesOf(bean, factory.index),
    usedBy: beans.flatMap(({ entry, links }) =>
      links
        .filter(({ target }) => target === summary.name)
        .map(({ site }) => ({
          bean: entry.name,
          point: describeSite(factory.index, site) ?? '',
          location: entry.location,
        })),
    ),
    faults: [...faults, ...possibleFaults].filter((fault) => culpritsOf(fault).includes(summary.name)),
  };
}

/** By name or alias. */
export function findBean(name: string, { factory, beans }: Survey): CheckedBean {
  const canonical = factory.index.canonicalName(name);
  const found = beans.find(({ entry }) => entry.name === canonical);
  if (found !== undefined) return found;
  const { registry } = factory.catalog;
  const definition = registry.get(canonical);
  throw definition?.abstract ? beanIsAbstract(canonical, definition.location) : noBeanNamed(name, registry.names());
}

function describeCall({ entry: { recipe }, signature }: CheckedBean): string {
  const { proxyFor, factoryBeanName, factoryMethodName } = recipe.definition;
  if (proxyFor !== undefined) return `a stand-in for '${proxyFor}'`;
  const owner = factoryBeanName ?? recipe.declaration?.name;
  if (owner === undefined) return 'a function that was given in code';

  const parameters = signature?.parameters.map(({ name, optional, rest, type }) => {
    return `${rest ? '...' : ''}${name}${optional ? '?' : ''}: ${describeType(type)}`;
  });
  const callee = factoryMethodName === undefined ? owner : `${owner}.${factoryMethodName}`;
  return `${recipe.isConstructed ? 'new ' : ''}${callee}(${parameters?.join(', ') ?? '…'})`;
}
