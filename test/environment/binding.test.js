import test from 'ava';
import { failure, start } from '../support/project.js';
import { setVariables } from './support.js';

/** The bean of a class with this body, bound to `prefix`. */
async function bind(t, prefix, body, { declarations = '', files, ...options } = {}) {
  const source = `import { Autowired, Component, ConfigurationProperties } from 'roastery';
    ${declarations}
    @Component() @ConfigurationProperties('${prefix}') export class Settings { ${body} }`;
  return (await start(t, { 'src/settings.ts': source, ...files }, options)).getBean('settings');
}

const plain = (value) => structuredClone(value);

test('fields are bound by relaxed names and declared types, and keep their defaults', async (t) => {
  const yaml =
    'my-shop:\n  max-seats: 40\n  open_late: yes\n  ROAST: extra-dark\n  motto: at ${my-shop.max-seats}\n  unknown: 1\n';
  const body =
    'maxSeats!: number; openLate = false; roast!: Roast; motto?: string; tables = 5; owner?: string; note!: string | undefined;';
  const declarations = "export enum Roast { ExtraDark = 'XD' }";
  const settings = await bind(t, 'myShop', body, { declarations, files: { 'application.yaml': yaml } });
  t.like(settings, {
    maxSeats: 40,
    openLate: true,
    roast: 'XD',
    motto: 'at 40',
    tables: 5,
    owner: undefined,
    unknown: undefined,
  });
});

test('classes, interfaces, lists and maps nest', async (t) => {
  const declarations = `export class Pool { size = 2; idle!: number; }
    export class Range { constructor(readonly from: number, readonly to = 24) {} }
    interface Server { host: string; port?: number }`;
  const body = `pool!: Pool; hours!: Range; spare?: Pool; servers!: Server[]; tags!: Set<string>; tls!: { on: boolean };
    levels: Record<string, number> = { root: 1 }; byCity!: Map<string, Server>; extra: unknown;`;
  const q = {
    pool: { idle: 9 },
    hours: { from: 8 },
    servers: [{ host: 'a', port: 1 }, { host: 'b' }],
    tags: 'x, y',
    tls: { on: 'true' },
    levels: { 'shop.web': 2 },
    byCity: { Porto: { host: 'p' } },
    extra: { list: [{ a: 1 }] },
  };
  const settings = await bind(t, 'q', body, { declarations, files: { 'application.json': { q } } });
  t.deepEqual([settings.pool.constructor.name, settings.hours.constructor.name], ['Pool', 'Range']);
  t.deepEqual(plain(settings), {
    pool: { size: 2, idle: 9 },
    hours: { from: 8, to: 24 },
    spare: undefined,
    servers: q.servers,
    tags: new Set(['x', 'y']),
    tls: { on: true },
    levels: { root: 1, 'shop.web': 2 },
    byCity: new Map([['Porto', { host: 'p' }]]),
    extra: { list: [{ a: '1' }] },
  });
});

test('variables reach nested fields, items and entries, and replace a list as a whole', async (t) => {
  setVariables(t, {
    VARS_POOL_MAX_SIZE: '7',
    VARS_POOLNAME: '${raw}',
    VARS_HOSTS_0_NAME: 'c',
    VARS_PORTS: '1,2',
    VARS_LIMITS_FREE_TIER: '3',
  });
  const body =
    'pool!: { maxSize: number }; poolName!: string; hosts!: { name: string }[]; ports!: number[]; limits!: Record<string, number>;';
  const vars = {
    pool: { 'max-size': 1 },
    hosts: [{ name: 'a' }, { name: 'b' }],
    ports: [7, 8, 9],
    limits: { 'free-tier': 1, paid: 9 },
  };
  const settings = await bind(t, 'vars', body, { files: { 'application.json': { vars } } });
  t.deepEqual(plain(settings), {
    pool: { maxSize: 7 },
    poolName: '${raw}',
    hosts: [{ name: 'c' }],
    ports: [1, 2],
    limits: { 'free-tier': 3, paid: 9 },
  });
});

test('setters are used, and what the container injects is left alone', async (t) => {
  const declarations = '@Component() export class Clock {}';
  const body = `@Autowired() clock!: Clock; seconds = 0; label = '';
    constructor(readonly other: Clock) {}
    setMinutes(minutes: number) { this.seconds = minutes * 60; }
    set title(title: string) { this.label = title.toUpperCase(); }`;
  t.like(await bind(t, 'q', body, { declarations, properties: { q: { minutes: 2, title: 'tea' } } }), {
    seconds: 120,
    label: 'TEA',
  });
});

test('a union takes the member that fits, and a type may hold itself', async (t) => {
  const declarations = `type Store = { kind: 'disk'; path: string } | { kind: 'memory'; size: number };
    interface Node { name: string; next?: Node }`;
  const q = { store: { kind: 'memory', size: 4 }, chain: { name: 'a', next: { name: 'b' } } };
  t.deepEqual(plain(await bind(t, 'q', 'store!: Store; chain!: Node;', { declarations, properties: { q } })), q);
});

test('all missing and wrong values are reported at once, and no secret among them', async (t) => {
  const body =
    'url!: string; port!: number; pool!: { size: number }; password!: number; copy!: number; hosts: string[] = []; motto = "";';
  const files = {
    'application.properties': 'q.password=hunter2\nq.copy=${q.password}\nq.hosts[1]=b\nq.motto=${q.absent}',
  };
  const error = await failure(t, 'INVALID_PROPERTY', bind(t, 'q', body, { files, properties: { 'q.port': 'eighty' } }));
  const rows = error.fault.summary.split('\n').map((row) => row.trim());
  t.deepEqual(
    rows.slice(1).map((row) => row.split(':')[0]),
    ['q.url', 'q.port', 'q.pool.size', 'q.password', 'q.copy', 'q.hosts[0]', 'q.motto'],
  );
  t.is(rows[1], 'q.url: is missing (string; as a variable, Q_URL).');
  t.regex(rows[2], /'eighty' to number.*the `properties` option/);
  t.notRegex(error.stack, /hunter2/);
  t.deepEqual(error.path, ['settings']);
});

test('values that are only wrong are a type mismatch', async (t) => {
  await failure(t, 'TYPE_MISMATCH', bind(t, 'q', 'port = 80;', { properties: { 'q.port': 'eighty' } }));
});

test('a key named __proto__ pollutes nothing', async (t) => {
  const properties = { 'q.extra.__proto__.polluted': 'yes', 'q.__proto__.polluted': 'yes' };
  const settings = await bind(t, 'q', 'extra!: Record<string, unknown>;', { properties });
  t.is({}.polluted, undefined);
  t.is(settings.polluted, undefined);
  t.is(settings.extra.polluted, undefined);
});
