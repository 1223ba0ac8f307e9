import { rmSync } from 'node:fs';
import { join } from 'node:path';
import test from 'ava';
import { command, node, project, writeFiles } from '../support/project.js';

/** A package with these declaration files. The first is its entry. */
function installed(name, declarations) {
  const files = {
    'package.json': { name, main: 'index.js', types: Object.keys(declarations)[0] },
    'index.js': '',
    ...declarations,
  };
  return Object.fromEntries(Object.entries(files).map(([path, text]) => [`node_modules/${name}/${path}`, text]));
}

const STORE = installed('store', {
  'index.d.ts': "export type { Client } from './client';",
  'client.d.ts': 'export interface Client { get(): string }',
});

/** The imports, the type of the right bean and of a primary decoy, the parameter's type, and the other files. */
const CASES = {
  'blocks of one module in several files': [
    "import type { Table, Query, Types } from 'store';",
    ['Table<Types.Id>', 'Table<Types.Key>', 'Query<Types.Id>'],
    installed('store', {
      'index.d.ts': `/// <reference path="a.d.ts" />\n/// <reference path="b.d.ts" />\ndeclare module 'store' { interface Table<T> { row: T } }`,
      'a.d.ts':
        "declare module 'store' { interface Table<T> extends Query<T> {} namespace Types { class Id { private id } } }",
      'b.d.ts':
        "declare module 'store' { interface Query<T> { run(): T } namespace Types { class Key { private key } } }",
    }),
  ],
  'one name in two blocks of a file': [
    "import type { Options } from 'store'; import type { Options as Other } from 'store/admin';",
    ['Options', 'Other', 'Options'],
    installed('store', {
      'index.d.ts':
        "declare module 'store/admin' { interface Options { a: 1 } } declare module 'store' { interface Options { b: 1 } }",
    }),
  ],
  'a namespace behind `export =` that several files add to': [
    "import Store, { type Page } from 'store';",
    ['Page<Store.User>', 'Store.Page<Store.Order>', 'Store.Page<Store.User>'],
    installed('store', {
      'index.d.ts': `/// <reference path="users.d.ts" />
        declare module 'store' { class Store {} namespace Store { interface Page<T> { all: T[] } interface Order { a: 1 } } export = Store; }`,
      'users.d.ts': "declare module 'store' { namespace Store { interface User { b: 1 } } }",
    }),
  ],
  "an interface that a source adds to a package's": [
    "import type { Client, Cache } from 'store';",
    ['Client', 'Date', 'Cache'],
    {
      ...STORE,
      'src/types.ts':
        "export {}; declare module 'store' { interface Cache { hit(): void } interface Client extends Cache {} }",
    },
  ],
  'a member that a declaration file among the sources adds': [
    "import type { Client } from 'store'; import type { Mill } from './mill.js';",
    ['Mill', 'Client', "Client['mill']"],
    {
      ...STORE,
      'src/mill.ts': 'export interface Mill { grind(): void }',
      'src/types.d.ts':
        "import type { Mill } from './mill.js'; declare module 'store' { interface Client { mill: Mill } }",
    },
  ],
  'a type that an imported plug-in adds': [
    "import 'plugin'; import type { Client, Extra } from 'store';",
    ['Extra', 'Client', 'Extra'],
    {
      ...STORE,
      ...installed('plugin', {
        'index.d.ts': "import 'store'; declare module 'store' { interface Extra extends Client {} }",
      }),
    },
  ],
  'an addition to a module of the application': [
    "import type { Port, Closeable } from './ports.js';",
    ['Port', 'Date', 'Closeable'],
    {
      'src/ports.ts': 'export interface Port { a: 1 } export interface Closeable { close(): void }',
      'src/z.ts': "export {}; declare module './ports.js' { interface Port extends Closeable {} }",
    },
  ],
  "globals and a package's types that the project declares": [
    "import type { Mailer } from 'untyped';",
    ['Mailer', 'App.Log', 'App.Sender'],
    {
      'tsconfig.json': { include: ['src', 'types'] },
      'node_modules/untyped/package.json': { name: 'untyped' },
      'node_modules/untyped/index.js': '',
      'types/app.d.ts': 'declare namespace App { interface Sender { send(): void } }',
      'types/log.d.ts': 'export {}; declare global { namespace App { interface Log { info(): void } } }',
      'types/untyped.d.ts': "declare module 'untyped' { interface Mailer extends App.Sender {} }",
    },
  ],
};

function filesOf([imports, [right, decoy, wanted], others]) {
  const head = `import { Bean, Configuration, Primary, Service } from 'roastery'; ${imports}`;
  return {
    ...others,
    'src/beans.ts': `${head} @Configuration() export class Beans {
      @Bean() @Primary() decoy(): ${decoy} { return { name: 'decoy' } as never; }
      @Bean() right(): ${right} { return { name: 'right' } as never; } }`,
    'src/taker.ts': `${head} @Service() export class Taker { constructor(readonly it: ${wanted}) {} }`,
    // No plan that was kept serves the second bean, so its types are linked at each start.
    'main.ts': `import { createContext } from 'roastery';
      const root = await createContext({ scan: ['src'] });
      root.registerBeanDefinition('again', { beanClass: './src/taker.ts#Taker', autowire: 'constructor' });
      console.log(root.getBean<any>('taker').it.name, root.getBean<any>('again').it.name);`,
  };
}

for (const [name, parts] of Object.entries(CASES)) {
  test(`${name}: followed cold, warm and in a build`, async (t) => {
    const cwd = project(t, filesOf(parts));
    const right = { stdout: 'right right\n', stderr: '' };
    for (const _ of ['cold', 'warm']) t.like(await node([command, 'run', 'main.ts'], { cwd }), right);
    t.like(await node([command, 'build', 'main.ts', '--out', 'out'], { cwd }), { status: 0 });
    rmSync(join(cwd, 'src'), { recursive: true });
    t.like(await node(['out/main.js'], { cwd }), right);
  });
}

test('a declaration file that is added among the sources counts at the next start', async (t) => {
  const cwd = project(t, {
    'src/app.ts': `import { Service } from 'roastery'; export interface Part {}
      @Service() export class Mill {} @Service() export class Bar { constructor(readonly parts: Part[]) {} }`,
    'main.ts': `import { createContext } from 'roastery';
      console.log((await createContext({ scan: ['src'] })).getBean<any>('bar').parts.length);`,
  });
  t.is((await node([command, 'run', 'main.ts'], { cwd })).stdout, '0\n');
  writeFiles(cwd, { 'src/more.d.ts': "export {}; declare module './app.js' { interface Mill extends Part {} }" });
  t.is((await node([command, 'run', 'main.ts'], { cwd })).stdout, '1\n');
});
