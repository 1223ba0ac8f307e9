import { counted } from '../../src/diagnose/wording.js';
import { button, html } from './dom.js';
import { draw } from './drawing.js';
import { layOut } from './layout.js';
import { hrefOf, type Route } from './route.js';
import { DEFAULT_DEPTH, type Scene } from './scene.js';

const ZOOM_STEP = 1.25;
/** A picture that would have to be smaller than this to fit is scrolled instead. */
const SMALLEST_READABLE = 0.6;
const DEPTHS = [1, 2, 3];

/** Shows a scene in `main`, below its heading and controls. */
export function showScene(main: HTMLElement, scene: Scene, route: Route): void {
  const layout = layOut(scene);
  const picture = draw(scene, layout);
  const viewport = html('div', { class: 'viewport' }, picture);
  let zoom = 1;
  const zoomTo = (factor: number): void => {
    zoom = factor;
    picture.setAttribute('width', String(layout.width * zoom));
    picture.setAttribute('height', String(layout.height * zoom));
  };
  const fitting = (): number => Math.min(1, viewport.clientWidth / layout.width, viewport.clientHeight / layout.height);

  const toolbar = html(
    'div',
    { class: 'toolbar' },
    html('h2', {}, scene.heading),
    scene.omitted > 0
      ? html('span', { class: 'note' }, `${counted(scene.omitted, 'other')} not drawn: use search`)
      : '',
    ...(scene.boxes.some((box) => box.isSelected) ? depthLinks(route) : []),
    button('−', 'Zoom out', () => zoomTo(zoom / ZOOM_STEP)),
    button('+', 'Zoom in', () => zoomTo(zoom * ZOOM_STEP)),
    button('Fit', 'Fit', () => zoomTo(fitting())),
  );
  main.replaceChildren(toolbar, viewport);
  zoomTo(Math.max(SMALLEST_READABLE, fitting()));
  picture.querySelector('.selected')?.scrollIntoView({ block: 'center', inline: 'center' });
}

function depthLinks({ bean, depth: current = DEFAULT_DEPTH }: Route): HTMLElement[] {
  const link = (depth: number): HTMLElement =>
    html('a', { href: hrefOf({ bean, depth }), 'aria-current': String(depth === current) }, String(depth));
  return [html('span', { class: 'note' }, 'Steps'), ...DEPTHS.map(link)];
}
