import { spawn } from 'node:child_process';
import { once } from 'node:events';
import test from 'ava';
import { command, node, project } from '../support/project.js';
import { buildAndMove } from './support.js';

const SHOP = {
  'src/cart.ts': `import { isMainThread } from 'node:worker_threads';
    import { Service, type Value } from 'roastery';
    import { Rates } from './rates.js';
    @Service() export class Cart {
      constructor(private readonly rates: Rates, private readonly currency: Value<string, '\${currency}'>) {}
      async total(cups: number) { return [cups * (await this.rates.next()), this.currency, isMainThread].join(' '); }
    }`,
  'src/rates.ts': `import { Service } from 'roastery';
    @Service() export class Rates { rate = 0; async next() { return ++this.rate; } }`,
  'application.yaml': 'currency: EUR',
};

test('a host runs its tenants in threads and processes, with a shared bean', async (t) => {
  const { run } = await buildAndMove(t, {
    ...SHOP,
    'main.ts': `import { createHost } from 'roastery/host';
      console.log('entry');
      const host = await createHost({ scan: ['src'], threads: 1, shared: ['rates'] });
      const plain = await host.open('plain');
      const apart = await host.open('apart', { dedicated: 'process', properties: { currency: 'USD' } });
      console.log(await plain.bean('cart').total(2), await apart.bean('cart').total(3));
      await host.close();`,
  });
  t.like(await run(), { status: 0, stderr: '', stdout: 'entry\n2 EUR false 6 USD true\n' });
});

test('--serve builds the server of the configuration, which takes its flags as it starts', async (t) => {
  const { folder } = await buildAndMove(
    t,
    { ...SHOP, 'roastery.config.json': { scan: ['src'], serve: { expose: { cart: ['total'] } } } },
    { entry: '--serve', packages: ['fastify'] },
  );
  const flags = ['--port', '0', '--threads', '1', '--json', '--set', 'currency=CHF'];
  const server = spawn(process.execPath, ['main.js', ...flags], { cwd: folder, stdio: ['ignore', 'pipe', 'inherit'] });
  t.teardown(() => server.kill('SIGKILL'));
  const { url } = JSON.parse(await once(server.stdout, 'data'));
  const send = (method, path, body) =>
    fetch(url + path, { method, headers: { 'content-type': 'application/json' }, body: JSON.stringify(body) });
  t.is((await send('PUT', '/tenants/acme', {})).status, 201);
  t.deepEqual(await (await send('POST', '/tenants/acme/beans/cart/total', { args: [2] })).json(), { result: '2 CHF false' });
  t.is((await send('POST', '/tenants/acme/beans/cart/total', { args: ['two'] })).status, 400);
  t.truthy((await (await fetch(`${url}/openapi.json`)).json()).paths['/tenants/{id}/beans/cart/total']);
  server.kill('SIGTERM');
  t.deepEqual(await once(server, 'exit'), [0, null]);

  t.like(await node(['main.js', '--port', 'x'], { cwd: folder }), { status: 2 });
  t.regex((await node([command, 'serve'], { cwd: folder })).stderr, /This folder is a build.*node main\.js/);
});

test('a build needs an entry or --serve, and not both', async (t) => {
  const cwd = project(t, { 'main.ts': '' });
  for (const args of [[], ['main.ts', '--serve']]) {
    const { status, stderr } = await node([command, 'build', ...args, '--out', 'out'], { cwd });
    t.is(status, 2);
    t.regex(stderr, /either the entry to build, or --serve/);
  }
});
