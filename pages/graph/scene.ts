import type { GraphBean } from '../../src/diagnose/graph/model.js';
import { counted } from '../../src/diagnose/wording.js';
import type { Atlas } from './atlas.js';
import type { Route } from './route.js';

/** More boxes than this help nobody, and slow the page. */
const MOST_BOXES = 300;
/** A smaller application is shown bean by bean from the start. */
const FEWEST_FOLDED = 60;
export const DEFAULT_DEPTH = 2;

export interface Box {
  readonly id: string;
  readonly kind: 'bean' | 'package';
  readonly title: string;
  readonly subtitle: string;
  readonly mark: 'fault' | 'cycle' | undefined;
  readonly route: Route;
  readonly isSelected?: boolean;
  /** Its column, where the view prescribes one. */
  readonly rank?: number | undefined;
}

export interface Arrow {
  readonly from: string;
  readonly to: string;
  deferred: boolean;
  inCycle: boolean;
}

/** The part of the graph that one view draws. */
export interface Scene {
  readonly heading: string;
  readonly boxes: readonly Box[];
  readonly arrows: readonly Arrow[];
  readonly omitted: number;
}

export function sceneFor(route: Route, atlas: Atlas): Scene {
  const { graph, beans, packages } = atlas;
  if (route.bean !== undefined && beans.has(route.bean)) return neighbourhood(route.bean, route.depth, atlas);
  if (route.package !== undefined && packages.has(route.package)) return unfolded(route.package, atlas);

  const cycle = graph.cycles[route.cycle ?? -1]?.map((name) => beanBox(beans.get(name)!, atlas));
  if (cycle !== undefined) return compose(`A cycle of ${counted(cycle.length, 'bean')}`, cycle, atlas);
  const isSmall = beans.size < FEWEST_FOLDED;
  const boxes = isSmall
    ? graph.beans.map((bean) => beanBox(bean, atlas))
    : [...packages.keys()].map((name) => packageBox(name, atlas));
  return compose(isSmall ? 'All beans' : 'All packages', markedFirst(boxes), atlas);
}

function neighbourhood(selected: string, depth: number | undefined, atlas: Atlas): Scene {
  const boxes = [...atlas.links.neighbourhood(selected, depth ?? DEFAULT_DEPTH)].map(([name, rank]) => ({
    ...beanBox(atlas.beans.get(name)!, atlas),
    route: { bean: name, depth },
    isSelected: name === selected,
    rank,
  }));
  return compose(`Around ${selected}`, boxes, atlas);
}

/** A package's beans, among the folded packages that they use or are used by. */
function unfolded(name: string, atlas: Atlas): Scene {
  const members = atlas.packages.get(name)!;
  const neighbours = members.flatMap((bean) => [...atlas.links.neighbourhood(bean.name, 1).keys()]);
  const others = new Set(neighbours.map((neighbour) => atlas.beans.get(neighbour)!.package));
  others.delete(name);
  const boxes = [
    ...markedFirst(members.map((bean) => beanBox(bean, atlas))),
    ...[...others].map((other) => packageBox(other, atlas)),
  ];
  return compose(`Package ${name}`, boxes, atlas);
}

/** Keeps the first boxes, and joins them. An edge ends at its bean's box or, failing that, at its package's. */
function compose(heading: string, wanted: readonly Box[], { graph, beans, marks }: Atlas): Scene {
  const boxes = wanted.slice(0, MOST_BOXES);
  const kinds = new Map(boxes.map(({ id, kind }) => [id, kind]));
  const boxOf = (name: string): string | undefined =>
    [`bean ${name}`, `package ${beans.get(name)!.package}`].find((id) => kinds.has(id));

  const arrows = new Map<string, Arrow>();
  for (const edge of graph.edges) {
    const [from, to] = [boxOf(edge.from), boxOf(edge.to)];
    if (from === undefined || to === undefined || (from === to && kinds.get(from) === 'package')) continue;
    const key = JSON.stringify([from, to]);
    const arrow = arrows.get(key) ?? { from, to, deferred: true, inCycle: false };
    arrow.deferred &&= edge.deferred;
    arrow.inCycle ||= marks.isInCycle(edge);
    arrows.set(key, arrow);
  }
  return { heading, boxes, arrows: [...arrows.values()], omitted: wanted.length - boxes.length };
}

function beanBox({ name, type }: GraphBean, { marks }: Atlas): Box {
  return { id: `bean ${name}`, kind: 'bean', title: name, subtitle: type, mark: marks.of(name), route: { bean: name } };
}

function packageBox(name: string, { packages, marks }: Atlas): Box {
  const found = packages.get(name)!.map((bean) => marks.of(bean.name));
  const mark = found.includes('fault') ? 'fault' : found.find(Boolean);
  const subtitle = counted(found.length, 'bean');
  return { id: `package ${name}`, kind: 'package', title: name, subtitle, mark, route: { package: name } };
}

/** Where boxes must be left out, those with a fault or in a cycle are not among them. */
function markedFirst(boxes: readonly Box[]): readonly Box[] {
  return boxes.length <= MOST_BOXES ? boxes : boxes.toSorted((a, b) => Number(!a.mark) - Number(!b.mark));
}
