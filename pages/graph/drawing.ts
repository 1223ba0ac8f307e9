import { svg } from './dom.js';
import { BOX_HEIGHT, BOX_WIDTH, type Layout, type Point } from './layout.js';
import { hrefOf } from './route.js';
import type { Arrow, Box, Scene } from './scene.js';

const LONGEST_TITLE = 19;
const LONGEST_SUBTITLE = 24;
const BEND = 40;
/** Colour is never the only sign. */
export const SIGNS = { fault: '✖ ', cycle: '↻ ' };

export function draw({ boxes, arrows }: Scene, { width, height, corners }: Layout): SVGSVGElement {
  const lines = new Map(arrows.map((arrow) => [arrow, drawArrow(arrow, corners)]));
  const picture = svg('svg', { viewBox: `0 0 ${width} ${height}` }, arrowhead(), ...lines.values());
  const highlight = (id?: string): void => {
    picture.classList.toggle('pointing', id !== undefined);
    for (const [{ from, to }, line] of lines) line.classList.toggle('near', from === id || to === id);
  };
  for (const box of boxes) {
    const element = drawBox(box, corners.get(box.id)!);
    for (const event of ['mouseenter', 'focus']) element.addEventListener(event, () => highlight(box.id));
    for (const event of ['mouseleave', 'blur']) element.addEventListener(event, () => highlight());
    picture.append(element);
  }
  return picture;
}

function drawBox({ kind, title, subtitle, mark, route, isSelected }: Box, { x, y }: Point): SVGElement {
  return svg(
    'a',
    { href: hrefOf(route), class: classes('box', kind, mark, isSelected && 'selected') },
    svg('title', {}, `${title}\n${subtitle}`),
    svg('rect', { x, y, width: BOX_WIDTH, height: BOX_HEIGHT, rx: kind === 'bean' ? 8 : 2 }),
    svg('text', { x: x + 10, y: y + 18, class: 'name' }, (mark ? SIGNS[mark] : '') + shorten(title, LONGEST_TITLE)),
    svg('text', { x: x + 10, y: y + 33, class: 'type' }, shorten(subtitle, LONGEST_SUBTITLE)),
  );
}

/** An arrow leaves on the right. It arrives on the left, or on the right within one column; backwards, it is mirrored. */
function drawArrow({ from, to, deferred, inCycle }: Arrow, corners: Layout['corners']): SVGElement {
  const [start, end] = [corners.get(from)!, corners.get(to)!];
  const leaves = end.x < start.x ? -1 : 1;
  const arrives = end.x > start.x ? -1 : 1;
  const [x1, y1] = [start.x + (leaves > 0 ? BOX_WIDTH : 0), start.y + BOX_HEIGHT / 2 + 5];
  const [x2, y2] = [end.x + (arrives > 0 ? BOX_WIDTH : 0), end.y + BOX_HEIGHT / 2 - 5];
  return svg('path', {
    d: `M${x1} ${y1} C${x1 + leaves * BEND} ${y1} ${x2 + arrives * BEND} ${y2} ${x2} ${y2}`,
    class: classes('arrow', deferred && 'deferred', inCycle && 'cycle'),
    'marker-end': 'url(#arrowhead)',
  });
}

function arrowhead(): SVGElement {
  const size = { markerWidth: 8, markerHeight: 8, markerUnits: 'userSpaceOnUse', refX: 8, refY: 4 };
  return svg('marker', { id: 'arrowhead', orient: 'auto', ...size }, svg('path', { d: 'M0 0 L8 4 L0 8 Z' }));
}

/** The end of a long dotted name or path says more than its start. */
function shorten(text: string, longest: number): string {
  const letters = Array.from(text);
  if (letters.length <= longest) return text;
  return /[./]/.test(text) ? `…${letters.slice(1 - longest).join('')}` : `${letters.slice(0, longest - 1).join('')}…`;
}

function classes(...names: (string | false | undefined)[]): string {
  return names.filter(Boolean).join(' ');
}
