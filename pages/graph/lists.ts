import type { Atlas } from './atlas.js';
import { html } from './dom.js';
import { SIGNS } from './drawing.js';
import { hrefOf } from './route.js';

const MOST_ROWS = 100;

/** A list that builds only its first rows, and says how many more there are. */
export function shortList<T>(items: readonly T[], row: (item: T, index: number) => HTMLElement): HTMLElement {
  const rows = items.slice(0, MOST_ROWS).map((item, index) => html('li', {}, row(item, index)));
  const more = items.length - rows.length;
  return html(
    'ul',
    {},
    ...rows,
    more > 0 ? html('li', { class: 'note' }, `and ${more.toLocaleString('en')} more`) : '',
  );
}

export function beanLink(name: string, note: string, { marks }: Atlas): HTMLElement {
  const mark = marks.of(name);
  const title = html('span', { class: mark }, mark ? SIGNS[mark] : '', name);
  return html('a', { href: hrefOf({ bean: name }) }, title, html('small', {}, note));
}
