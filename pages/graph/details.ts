import type { GraphBean, GraphEdge, GraphFault } from '../../src/diagnose/graph/model.js';
import { counted } from '../../src/diagnose/wording.js';
import type { Atlas } from './atlas.js';
import { html } from './dom.js';
import { SIGNS } from './drawing.js';
import { beanLink, shortList } from './lists.js';
import { hrefOf, type Route } from './route.js';

/** The side panel: all about the selected bean or, with none, the application's faults and cycles. */
export function detailsFor(route: Route, atlas: Atlas): HTMLElement[] {
  const bean = route.bean === undefined ? undefined : atlas.beans.get(route.bean);
  return bean === undefined ? troubles(atlas) : describe(bean, atlas);
}

function describe(bean: GraphBean, atlas: Atlas): HTMLElement[] {
  const { graph, links, marks } = atlas;
  const cycle = marks.cycleOf(bean.name);
  const faults = graph.faults.filter((fault) => fault.beans.includes(bean.name));
  const note = (edge: GraphEdge): string => (edge.deferred ? `${edge.label}, at first use` : edge.label);
  const facts = {
    Type: bean.type,
    Scope: bean.lazy ? `${bean.scope}, lazy` : bean.scope,
    Package: html('a', { href: hrefOf({ package: bean.package }) }, bean.package),
    Defined: bean.location ?? 'in code',
  };
  return [
    html('h2', {}, bean.name),
    html('dl', {}, ...Object.entries(facts).flatMap(([term, fact]) => [html('dt', {}, term), html('dd', {}, fact)])),
    ...faults.map(faultText),
    ...(cycle ? [cycleLink(cycle, graph.cycles.indexOf(cycle))] : []),
    ...section('Needs', links.from(bean.name), (edge) => beanLink(edge.to, note(edge), atlas)),
    ...section('Used by', links.to(bean.name), (edge) => beanLink(edge.from, note(edge), atlas)),
  ];
}

function troubles(atlas: Atlas): HTMLElement[] {
  const faultRow = (fault: GraphFault): HTMLElement =>
    fault.beans[0] === undefined ? faultText(fault) : beanLink(fault.beans[0], fault.code, atlas);
  const legend = 'An arrow points at what is needed; a dashed one is followed at first use. Click a box to open it.';
  return [
    ...section('Faults', atlas.graph.faults, faultRow),
    ...section('Cycles', atlas.graph.cycles, cycleLink),
    html('p', { class: 'note' }, legend),
  ];
}

function section<T>(title: string, items: readonly T[], row: (item: T, index: number) => HTMLElement): HTMLElement[] {
  return [html('h3', {}, `${title} (${items.length.toLocaleString('en')})`), shortList(items, row)];
}

function faultText({ message }: GraphFault): HTMLElement {
  return html('pre', {}, message);
}

function cycleLink(cycle: readonly string[], index: number): HTMLElement {
  const title = html('span', { class: 'cycle' }, `${SIGNS.cycle}A cycle of ${counted(cycle.length, 'bean')}`);
  return html('a', { href: hrefOf({ cycle: index }) }, title, html('small', {}, cycle.slice(0, 4).join(', ')));
}
