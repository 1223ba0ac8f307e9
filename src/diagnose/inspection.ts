import type { Survey } from '../context/survey.js';
import type { SourceLocation } from '../errors/container-error.js';
import { beanIsAbstract, noBeanNamed } from '../errors/lookup.js';
import { describeSite } from '../factory/creation/creation.js';
import type { BeanWiring } from '../factory/survey/wiring.js';
import { describeType } from '../model/types.js';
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

export function summarise({ recipe }: BeanWiring): BeanSummary {
  const { scope, lazyInit, primary, location } = recipe.definition;
  return { name: recipe.name, type: describeType(recipe.exposedType), scope, lazy: lazyInit, primary, location };
}

export function inspectBean(name: string, survey: Survey): BeanDetails {
  const { factory, beans } = survey;
  const wiring = findBean(name, survey);
  const summary = summarise(wiring);
  const { faults, possibleFaults } = verdictOn(survey);
  return {
    ...summary,
    aliases: factory.catalog.registry.aliasesOf(summary.name),
    madeBy: describeCall(wiring),
    injections: injectionsOf(wiring, factory),
    values: valuesOf(wiring, factory),
    usedBy: beans.flatMap(({ recipe, links }) =>
      links
        .filter(({ target }) => target === summary.name)
        .map(({ site }) => ({
          bean: recipe.name,
          point: describeSite(site) ?? '',
          location: recipe.definition.location,
        })),
    ),
    faults: [...faults, ...possibleFaults].filter((fault) => culpritsOf(fault).includes(summary.name)),
  };
}

/** By name or alias. */
export function findBean(name: string, { factory, beans }: Survey): BeanWiring {
  const canonical = factory.canonicalName(name);
  const found = beans.find(({ recipe }) => recipe.name === canonical);
  if (found !== undefined) return found;
  const { registry } = factory.catalog;
  const definition = registry.get(canonical);
  throw definition?.abstract ? beanIsAbstract(canonical, definition.location) : noBeanNamed(name, registry.names());
}

function describeCall({ recipe, signature }: BeanWiring): string {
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
