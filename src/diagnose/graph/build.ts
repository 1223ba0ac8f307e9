import type { Survey } from '../../context/survey.js';
import { describeSite } from '../../factory/planning/sites.js';
import { summarise } from '../inspection.js';
import { culpritsOf, verdictOn } from '../verdict.js';
import { connectedSets } from './cycles.js';
import { Links } from './links.js';
import type { BeanGraph, GraphBean, GraphEdge } from './model.js';
import { groupNames, pathFrom } from './packages.js';

export function graphOf(survey: Survey, root: string): BeanGraph {
  const beans = beansOf(survey, root);
  const names = new Set(beans.map(({ name }) => name));
  const edges = survey.beans.flatMap(({ entry, links }) =>
    links
      .filter(({ target }) => names.has(target))
      .map(({ target, site, timing }) => ({
        from: entry.name,
        to: target,
        label: describeSite(survey.factory.index, site) ?? '',
        deferred: timing === 'deferred',
      })),
  );
  const faults = verdictOn(survey).faults.map((fault) => ({
    code: fault.code,
    message: fault.message,
    beans: culpritsOf(fault).filter((name) => names.has(name)),
  }));
  return { beans, edges, cycles: cyclesOf(names, edges), faults };
}

/** The part of a graph within `depth` steps of a bean, towards what it needs and towards its users. */
export function around(bean: string, depth: number, { beans, edges, cycles, faults }: BeanGraph): BeanGraph {
  const near = new Links(edges).neighbourhood(bean, depth);
  const nearOnes = (names: readonly string[]): string[] => names.filter((name) => near.has(name));
  return {
    beans: beans.filter(({ name }) => near.has(name)),
    edges: edges.filter(({ from, to }) => near.has(from) && near.has(to)),
    cycles: cycles.map(nearOnes).filter((cycle) => cycle.length > 0),
    faults: faults
      .map((fault) => ({ ...fault, beans: nearOnes(fault.beans) }))
      .filter((fault) => fault.beans.length > 0),
  };
}

function beansOf(survey: Survey, root: string): GraphBean[] {
  const summaries = survey.beans.map(summarise);
  const files = summaries.map(({ location }) => location?.file);
  const groups = groupNames(files, root);
  return summaries.map(({ name, type, scope, lazy, location }, index) => ({
    name,
    type,
    scope,
    lazy,
    package: groups[index]!,
    location: location && `${pathFrom(root, location.file)}:${location.line}`,
  }));
}

function cyclesOf(names: Iterable<string>, edges: readonly GraphEdge[]): string[][] {
  const links = new Links(edges.filter(({ deferred }) => !deferred));
  const needs = (name: string): string[] => links.from(name).map(({ to }) => to);
  return connectedSets(names, needs).filter((set) => set.length > 1 || needs(set[0]!).includes(set[0]!));
}
