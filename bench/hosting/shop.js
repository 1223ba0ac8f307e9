// A generated application of 100 singletons: as TypeScript for roastery, and as the same classes in JavaScript for peers.
import { workspace, writeFiles } from '../frame/workspace.js';

export const BEANS = 100;

/** In the everyday application, this one comes from a `@Bean` method. */
const FROM_METHOD = 51;

const indices = Array.from({ length: BEANS }, (_, index) => index);

/** Each needs the one before it, so the last reaches all, and up to two others. */
const needsOf = (index) => (index === 0 ? [] : [...new Set([index - 1, index >> 1, Math.floor(index / 3)])]);

const sums = [];
for (const index of indices) sums.push(needsOf(index).reduce((sum, need) => sum + sums[need], index) % 9973);
export const CHECKSUM = sums.at(-1);

/** In the everyday application, a quarter of the beans take a property and a tenth have an init method. */
function classOf(index, typed, isEveryday = false) {
  const needs = needsOf(index);
  const parameters = needs.map((need) => (typed ? `s${need}: S${need}` : `s${need}`));
  const fields = needs.map((need) => `this.s${need} = s${need};`);
  const sum = [index, ...needs.map((need) => `s${need}.sum`)].join(' + ');
  if (index === 0 || (isEveryday && index % 4 === 0)) {
    parameters.push(typed ? "tenant: Value<string, '${tenant:none}'>" : "tenant = 'none'");
    fields.push('this.tenant = tenant;');
  }
  const body = `constructor(${parameters.join(', ')}) { ${fields.join(' ')} this.sum = (${sum}) % 9973; }`;
  const init = isEveryday && index % 10 === 0 ? '@PostConstruct() start() { this.isStarted = true; }' : '';
  const isScanned = typed && !(isEveryday && index === FROM_METHOD);
  return `${isScanned ? '@Service() ' : ''}export class S${index} { ${body} ${init} }`;
}

function beanOf(index) {
  const call = (argument) => `new S${index}(${needsOf(index).map(argument).join(', ')})`;
  const needs = JSON.stringify(needsOf(index).map((need) => `s${need}`));
  const factories = `fromGet: (c) => ${call((need) => `c.get('s${need}')`)}, fromProperties: (c) => ${call((need) => `c.s${need}`)}`;
  return `{ name: 's${index}', type: S${index}, needs: ${needs}, ${factories} },`;
}

const DESK = `{
  add(a, b) { return a + b; }
  async price(order) { return { id: order.id, cents: order.cups * 250, tags: order.tags }; }
}`;

const FILES = {
  'src/services.ts': ["import { Service, type Value } from 'roastery';", ...indices.map((i) => classOf(i, true))],
  'everyday/services.ts': [
    "import { Bean, type BeanPostProcessor, Configuration, PostConstruct, Service, type Value } from 'roastery';",
    ...indices.map((index) => classOf(index, true, true)),
    `@Configuration() export class Wiring { @Bean() s${FROM_METHOD}(${needsOf(FROM_METHOD).map((need) => `s${need}: S${need}`)}): S${FROM_METHOD} {`,
    `  return new S${FROM_METHOD}(${needsOf(FROM_METHOD).map((need) => `s${need}`)}); } }`,
    '@Service() export class Census implements BeanPostProcessor {',
    '  seen = 0;',
    '  postProcessAfterInitialization(bean: object) { this.seen++; return bean; }',
    '}',
  ],
  'platform/clock.ts': ["import { Service } from 'roastery';", '@Service() export class Clock {}'],
  'plain.js': [
    ...indices.map((index) => classOf(index, false)),
    `export const beans = [${indices.map(beanOf).join('\n')}];`,
    'export function byHand() {',
    ...indices.map((index) => `const s${index} = new S${index}(${needsOf(index).map((need) => `s${need}`)});`),
    `return s${BEANS - 1}; }`,
  ],
  'hosted/desk.ts': [
    "import { threadId } from 'node:worker_threads';",
    "import { Service } from 'roastery';",
    "import { S0 } from '../src/services.js';",
    `@Service() export class Desk ${DESK}`,
    '@Service() export class Porter {',
    '  constructor(private readonly first: S0) {}',
    '  tenant() { return this.first.tenant; }',
    '  thread() { return threadId; }',
    '  kill() { process.exit(1); }',
    '}',
  ],
  'comlink-worker.js': [
    "import { parentPort } from 'node:worker_threads';",
    "import { expose } from 'comlink';",
    "import nodeEndpoint from 'comlink/dist/umd/node-adapter.js';",
    `class Desk ${DESK}`,
    'expose(new Desk(), nodeEndpoint(parentPort));',
  ],
};

export function shopFolder() {
  const files = Object.fromEntries(Object.entries(FILES).map(([path, lines]) => [path, lines.join('\n')]));
  const options = { version: JSON.stringify(files), packages: ['comlink'] };
  return workspace('hosting', (folder) => writeFiles(folder, files), options);
}
