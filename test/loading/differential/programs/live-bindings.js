import { times } from '../random.js';

/** Each assigns to `$`. None does so through a type assertion, where tsc's CommonJS forgets to update the export. */
const CHANGES = [
  'return $++;',
  'return --$;',
  '$++; $++;',
  'return ($ += 10);',
  'return ($ **= 2);',
  '$ = 0; return ($ ||= 7);',
  'return ($ &&= 8);',
  '[$] = [20];',
  '[, $ = 21] = [0] as number[];',
  'return ({ $ } = { $: 22 });',
  '({ a: { b: $ } } = { a: { b: 23 } });',
  '({ $ = 24 } = {} as { $?: number });',
  'for ($ of [25, 26]) say($);',
  'for ([$] of [[27]]);',
  'for ($ = 0; $ < 3; $++);',
  'return [$++, $++, { $ }];',
  '{ let $ = 0; $++; }',
  '(($: number) => $++)(1);',
];

const DECLARATIONS = [
  'export let $ = 1;',
  'export var $ = 2;',
  'let $ = 3; export { $ };',
  'export { $, $ as $Alias }; let $ = 4;',
  'export let $ = 5; export { $ as $Alias };',
  'export let { $ } = { $: 6 };',
  '{ var $ = 7; } export { $ };',
];

/** tsc's CommonJS also forgets an export in braces when the head of a `for…of` assigns it. */
const declarationsFor = (change) =>
  DECLARATIONS.filter((text) => !change.includes(' of ') || !text.includes('export {'));

/** Exports that their module reassigns, as importers see them directly and through re-exports. */
export function liveBindings(random) {
  const names = times(8, (id) => `v${id}`);
  const changes = random.some(names.length, CHANGES);
  const list = names.join(', ');
  return {
    state: names.map((name, id) =>
      `${random.pick(declarationsFor(changes[id]))} export function change${id}() { ${changes[id]} }`.replaceAll(
        '$',
        name,
      ),
    ),
    barrel: random.pick([
      `export * from './state.js';`,
      `export { ${list} } from './state.js';`,
      `import { ${list} } from './state.js'; export { ${list} };`,
    ]),
    main: [
      `import { ${list} } from './state.js';`,
      `import * as state from './state.js';`,
      `import * as barrel from './barrel.js';`,
      names.map((name, id) => `say('${name}', ${name}, state.change${id}(), ${name}, state.${name}, barrel.${name});`),
      `say(state);`,
    ],
  };
}
