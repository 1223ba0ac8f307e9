import type { GraphBean } from '../../src/diagnose/graph/model.js';
import { counted } from '../../src/diagnose/wording.js';
import type { Atlas } from './atlas.js';
import { html } from './dom.js';
import { beanLink, shortList } from './lists.js';
import { hrefOf } from './route.js';

/** The search box and its results. Enter opens the first. */
export function searchPanel(atlas: Atlas): HTMLElement {
  const input = html('input', {
    type: 'search',
    placeholder: 'Name, type or file',
    'aria-label': 'Search beans',
  });
  const count = html('p', { class: 'note', role: 'status' });
  const results = html('div', { class: 'results' });
  let found: GraphBean[] = [];

  const update = (): void => {
    found = search(input.value, atlas.graph.beans);
    count.textContent = counted(found.length, 'bean');
    results.replaceChildren(shortList(found, ({ name, type }) => beanLink(name, type, atlas)));
  };
  input.addEventListener('input', update);
  input.addEventListener('keydown', ({ key }) => {
    if (key === 'Enter' && found[0] !== undefined) location.hash = hrefOf({ bean: found[0].name });
  });
  update();
  return html('nav', {}, input, count, results);
}

/** The beans that hold every word; the one of exactly that name first, then those whose names hold the text. */
function search(text: string, beans: readonly GraphBean[]): GraphBean[] {
  const query = text.trim().toLowerCase();
  const words = query.split(/\s+/);
  const matches = (bean: GraphBean): boolean => {
    const searched = [bean.name, bean.type, bean.package, bean.location].join(' ').toLowerCase();
    return words.every((word) => searched.includes(word));
  };
  const closeness = ({ name }: GraphBean): number =>
    Number(name.toLowerCase() === query) + Number(name.toLowerCase().includes(query));
  return beans.filter(matches).sort((a, b) => closeness(b) - closeness(a));
}
