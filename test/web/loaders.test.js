import { cpSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import test from 'ava';
import { checkout, node, project } from '../support/project.js';

const MAIN = `import Fastify from 'fastify';
  import { createContext } from 'roastery';
  import { controllers } from 'roastery/web';
  const context = await createContext({ scan: ['src'], cache: false });
  const app = Fastify().register(controllers, { context });
  for (const cups of [1, 0]) {
    const { statusCode, body } = await app.inject({ method: 'POST', url: '/', payload: { cups } });
    console.log(statusCode, body);
  }`;

test('under tsx, bodies and errors are of the classes that the application imports', async (t) => {
  const files = {
    'main.ts': MAIN,
    'src/model.ts': 'export class Order { cups!: number } export class Empty extends Error {}',
    'src/orders.ts': `import { Controller } from 'roastery';
      import { ExceptionHandler, PostMapping, type RequestBody } from 'roastery/web';
      import { Empty, Order } from './model.js';
      @Controller() export class Orders {
        @PostMapping() place(order: RequestBody<Order>) { if (order.cups === 0) throw new Empty(); return order instanceof Order; }
        @ExceptionHandler(422) empty(error: Empty) { return 'empty'; }
      }`,
  };
  const { stdout, stderr } = await node(['--import', 'tsx', 'main.ts'], {
    cwd: project(t, files, { packages: ['fastify', 'tsx'] }),
  });
  t.is(stdout, '200 true\n422 empty\n', stderr);
});

test('a session bean with @fastify/session not installed gives the command that installs it', async (t) => {
  const basket = `import { Component, Scope } from 'roastery';
    @Component() @Scope('session') export class Basket {}`;
  const { dependencies } = JSON.parse(readFileSync(join(checkout, 'package.json'), 'utf8'));
  const root = project(
    t,
    { 'main.js': MAIN, 'src/basket.ts': basket },
    { packages: ['fastify', ...Object.keys(dependencies)] },
  );
  // A link would lead back to this checkout, where the package is installed.
  const installed = join(root, 'node_modules/roastery');
  rmSync(installed);
  for (const name of ['dist', 'package.json']) cpSync(join(checkout, name), join(installed, name), { recursive: true });
  t.regex((await node(['main.js'], { cwd: root })).stderr, /npm install @fastify\/session/);
});
