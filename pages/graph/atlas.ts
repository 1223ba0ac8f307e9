import { groupBy, Links } from '../../src/diagnose/graph/links.js';
import { Marks } from '../../src/diagnose/graph/marks.js';
import type { BeanGraph, GraphBean } from '../../src/diagnose/graph/model.js';

/** The graph, with the indexes that the views need. */
export interface Atlas {
  readonly graph: BeanGraph;
  readonly beans: ReadonlyMap<string, GraphBean>;
  readonly packages: ReadonlyMap<string, readonly GraphBean[]>;
  readonly links: Links;
  readonly marks: Marks;
}

export function createAtlas(graph: BeanGraph): Atlas {
  return {
    graph,
    beans: new Map(graph.beans.map((bean) => [bean.name, bean])),
    packages: groupBy(graph.beans, (bean) => bean.package),
    links: new Links(graph.edges),
    marks: new Marks(graph),
  };
}
