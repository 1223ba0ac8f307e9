import { groupBy } from './links.js';
import { Marks } from './marks.js';
import type { BeanGraph, GraphBean, GraphEdge } from './model.js';

const NODE_STYLES = { fault: 'color="#c62828", fillcolor="#fde7e7"', cycle: 'color="#b26a00", fillcolor="#fff3dc"' };

/** The graph for Graphviz, with a cluster for each package. */
export function toDot(graph: BeanGraph): string {
  const marks = new Marks(graph);
  const clusters = [...groupBy(graph.beans, (bean) => bean.package)].flatMap(([name, beans], index) => [
    `  subgraph cluster_${index} {`,
    `    label=${label(name)};`,
    ...beans.map((bean) => `    ${node(bean, marks)};`),
    '  }',
  ]);
  return [
    'digraph beans {',
    '  rankdir=LR;',
    '  node [shape=box, style="rounded,filled", fillcolor=white];',
    ...clusters,
    ...graph.edges.map((edge) => `  ${arrow(edge, marks)};`),
    '}',
  ].join('\n');
}

function node({ name, type }: GraphBean, marks: Marks): string {
  const mark = marks.of(name);
  return `${quote(name)} [label=${label(`${name}\n${type}`)}${mark ? `, ${NODE_STYLES[mark]}` : ''}]`;
}

function arrow(edge: GraphEdge, marks: Marks): string {
  const attributes = [`tooltip=${label(edge.label)}`];
  if (edge.deferred) attributes.push('style=dashed');
  if (marks.isInCycle(edge)) attributes.push('color="#b26a00"', 'penwidth=2');
  return `${quote(edge.from)} -> ${quote(edge.to)} [${attributes.join(', ')}]`;
}

/** Graphviz reads HTML entities in labels. */
function label(text: string): string {
  return quote(text.replaceAll('&', '&amp;'));
}

function quote(text: string): string {
  return JSON.stringify(text);
}
