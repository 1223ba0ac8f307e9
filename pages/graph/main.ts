// The page that `roastery graph --format html` writes. It runs in a browser, on the JSON that is embedded beside it.

import type { BeanGraph } from '../../src/diagnose/graph/model.js';
import { counted } from '../../src/diagnose/wording.js';
import { createAtlas } from './atlas.js';
import { showScene } from './canvas.js';
import { detailsFor } from './details.js';
import { html } from './dom.js';
import { currentRoute } from './route.js';
import { sceneFor } from './scene.js';
import { searchPanel } from './search.js';

const graph = JSON.parse(document.querySelector('#graph')!.textContent!) as BeanGraph;
const atlas = createAtlas(graph);
const main = html('main');
const aside = html('aside');

document.body.append(header(), searchPanel(atlas), main, aside);
addEventListener('hashchange', show);
show();

function header(): HTMLElement {
  const total = (count: number, noun: string): HTMLElement =>
    html('span', { class: count > 0 ? noun : undefined }, counted(count, noun));
  return html(
    'header',
    {},
    html('a', { href: '#' }, html('h1', {}, 'Overview')),
    total(graph.beans.length, 'bean'),
    total(atlas.packages.size, 'package'),
    total(graph.faults.length, 'fault'),
    total(graph.cycles.length, 'cycle'),
  );
}

function show(): void {
  const route = currentRoute();
  aside.replaceChildren(...detailsFor(route, atlas));
  showScene(main, sceneFor(route, atlas), route);
}
