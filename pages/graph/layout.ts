import { connectedSets } from '../../src/diagnose/graph/cycles.js';
import { groupBy } from '../../src/diagnose/graph/links.js';
import type { Arrow, Box, Scene } from './scene.js';

export const BOX_WIDTH = 156;
export const BOX_HEIGHT = 42;
const COLUMN_PITCH = BOX_WIDTH + 64;
const ROW_PITCH = BOX_HEIGHT + 16;
const MARGIN = 48;
/** Beyond this many, neighbouring ranks share a column, or a long chain would be one thin line. */
const MOST_RANKS = 6;
const MOST_ROWS = 20;

export interface Point {
  readonly x: number;
  readonly y: number;
}

export interface Layout {
  readonly width: number;
  readonly height: number;
  /** The top left corner of each box. */
  readonly corners: ReadonlyMap<string, Point>;
}

/** Puts the boxes in columns, each to the left of those that it needs. */
export function layOut({ boxes, arrows }: Scene): Layout {
  const columns = columnsOf(boxes, arrows);
  const rows = Math.max(0, ...columns.map((column) => column.length));
  const neighbours = groupBy([...arrows, ...arrows.map(({ from, to }) => ({ from: to, to: from }))], ({ to }) => to);
  const corners = new Map<string, Point>();

  // A box goes near those of its neighbours that are placed already, which keeps arrows short.
  const pull = ({ id }: Box): number => {
    const heights = (neighbours.get(id) ?? []).flatMap(({ from }) => corners.get(from)?.y ?? []);
    return heights.length === 0 ? Number.MAX_VALUE : heights.reduce((sum, y) => sum + y) / heights.length;
  };
  for (const [index, column] of columns.entries()) {
    const top = MARGIN + ((rows - column.length) * ROW_PITCH) / 2;
    for (const [row, box] of column.toSorted((a, b) => pull(a) - pull(b)).entries()) {
      corners.set(box.id, { x: MARGIN + index * COLUMN_PITCH, y: top + row * ROW_PITCH });
    }
  }
  return {
    width: 2 * MARGIN + Math.max(0, columns.length - 1) * COLUMN_PITCH + BOX_WIDTH,
    height: 2 * MARGIN + Math.max(0, rows - 1) * ROW_PITCH + BOX_HEIGHT,
    corners,
  };
}

function columnsOf(boxes: readonly Box[], arrows: readonly Arrow[]): Box[][] {
  const depths = depthsOf(boxes, arrows);
  const rankOf = (box: Box): number => box.rank ?? -depths.get(box.id)!;
  const sorted = boxes.toSorted((a, b) => rankOf(a) - rankOf(b));
  const ranks = [...groupBy(sorted, rankOf).values()];
  const isPrescribed = boxes.some((box) => box.rank !== undefined);
  const rowsOfSquare = Math.sqrt((boxes.length * COLUMN_PITCH) / ROW_PITCH);
  const groups = isPrescribed || ranks.length <= MOST_RANKS ? ranks : split(sorted, rowsOfSquare);
  return groups.flatMap((group) => split(group, group.length / Math.ceil(group.length / MOST_ROWS)));
}

/** The length of the longest chain that starts at each box. A cycle counts as one link. */
function depthsOf(boxes: readonly Box[], arrows: readonly Arrow[]): Map<string, number> {
  const outgoing = groupBy(arrows, ({ from }) => from);
  const needs = (id: string): string[] => (outgoing.get(id) ?? []).map(({ to }) => to);
  const ids = boxes.map(({ id }) => id);
  const depths = new Map<string, number>();
  for (const set of connectedSets(ids, needs)) {
    const depth = set.flatMap(needs).reduce((deepest, id) => Math.max(deepest, (depths.get(id) ?? -1) + 1), 0);
    for (const id of set) depths.set(id, depth);
  }
  return depths;
}

function split(boxes: readonly Box[], size: number): Box[][] {
  const length = Math.ceil(size);
  const starts = Array.from({ length: Math.ceil(boxes.length / length) }, (_, index) => index * length);
  return starts.map((start) => boxes.slice(start, start + length));
}
