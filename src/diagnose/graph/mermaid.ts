import { groupBy } from './links.js';
import { Marks } from './marks.js';
import type { BeanGraph } from './model.js';

/** The graph as a Mermaid flowchart. Nodes go by number, so that no name is read as syntax. */
export function toMermaid(graph: BeanGraph): string {
  const marks = new Marks(graph);
  const ids = new Map(graph.beans.map(({ name }, index) => [name, `b${index}`]));
  const node = (name: string): string => {
    const mark = marks.of(name);
    return `${ids.get(name)}[${label(name)}]${mark ? `:::${mark}` : ''}`;
  };
  const subgraphs = [...groupBy(graph.beans, (bean) => bean.package)].flatMap(([name, beans], index) => [
    `  subgraph p${index}[${label(name)}]`,
    ...beans.map((bean) => `    ${node(bean.name)}`),
    '  end',
  ]);
  const arrows = graph.edges.map((edge) => {
    const solid = marks.isInCycle(edge) ? '==>' : '-->';
    return `  ${ids.get(edge.from)} ${edge.deferred ? '-.->' : solid} ${ids.get(edge.to)}`;
  });
  return [
    'flowchart LR',
    ...subgraphs,
    ...arrows,
    '  classDef fault stroke:#c62828,fill:#fde7e7',
    '  classDef cycle stroke:#b26a00,fill:#fff3dc',
  ].join('\n');
}

/** Even between quotes Mermaid reads HTML, Markdown and directives, so all punctuation goes as entities. */
function label(text: string): string {
  return `"${text.replace(/[^\p{L}\p{N} ./-]/gu, (character) => `#${character.codePointAt(0)};`) || ' '}"`;
}
