// A CommonJS project is CommonJS, and may still use what only an ES module can.
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import test from 'ava';
import { project } from '../support/project.js';
import { component } from '../support/sources.js';
import { application, COMMONJS, installed, launch, printsColdAndWarm, WAYS } from './launch.js';

const PAUSE = 'await new Promise((resolve) => setImmediate(resolve));';
const IMPORT_ONLY = { type: 'module', exports: { import: './index.js' } };

for (const way of WAYS) {
  test.serial(`a module with top-level await is done before those that import it run (${way})`, async (t) => {
    const root = project(t, {
      ...COMMONJS,
      ...application(
        "import { doubled } from './middle'; import { ready } from './barrel'; const early = [doubled, ready];",
        "[early, (await import('./late')).late]",
      ),
      'src/slow.ts': `export let ready = 0; ${PAUSE} ready = 21;`,
      'src/barrel.ts': "export * from './slow';",
      'src/middle.ts': "import { ready } from './barrel'; export const doubled = ready * 2;",
      'src/late.ts': `${PAUSE} export const late = typeof require;`,
    });
    await printsColdAndWarm(t, root, [[42, 21], 'function'], { way });
  });

  test.serial(`modules that await in a cycle run once each, and without a warning (${way})`, async (t) => {
    const root = project(t, {
      ...COMMONJS,
      ...application("import { hen } from './hen'; import { log } from './log';", '[hen(), log]'),
      'src/log.ts': 'export const log: string[] = [];',
      'src/hen.ts': `import { log } from './log'; import { egg } from './egg';
        ${PAUSE} log.push('hen'); export const breed = 'silkie'; export const hen = () => egg();`,
      'src/egg.ts': `import { log } from './log'; import { breed } from './hen';
        ${PAUSE} log.push('egg'); export const egg = () => breed;`,
    });
    await printsColdAndWarm(t, root, ['silkie', ['egg', 'hen']], { way });
    t.is((await launch(root, { way })).stderr, '');
  });

  test.serial(`import.meta and packages that offer only \`import\` work beside require (${way})`, async (t) => {
    const root = project(t, {
      ...COMMONJS,
      ...application(
        "import where from './where'; import greet, { kind } from 'modern'; import { waited } from 'patient';",
        "[where, greet(), kind, waited, (await import('modern')).kind]",
      ),
      'src/where.ts': 'export default [import.meta.url, import.meta.dirname === __dirname, typeof require];',
      ...installed('modern', IMPORT_ONLY, { 'index.js': "export default () => 'hello'; export const kind = 'es';" }),
      ...installed('patient', IMPORT_ONLY, { 'index.js': `${PAUSE} export const waited = true;` }),
    });
    const where = [pathToFileURL(join(root, 'src/where.ts')).href, true, 'function'];
    await printsColdAndWarm(t, root, [where, 'hello', 'es', true, 'es'], { way });
  });

  test.serial(`\`require\` of a module that awaits fails with ERR_REQUIRE_ASYNC_MODULE (${way})`, async (t) => {
    const root = project(t, {
      ...COMMONJS,
      ...application(
        'const codeOf = (name: string) => { try { require(name); } catch (error: any) { return error.code; } };',
        "[['./slow', './above', './slow-es.mjs', 'patient'].map(codeOf), (await import('./above')).value]",
      ),
      'src/slow.ts': `${PAUSE} export const value = 1;`,
      'src/above.ts': "export { value } from './slow';",
      'src/slow-es.mts': `${PAUSE} export {};`,
      ...installed('patient', { type: 'module', main: 'index.js' }, { 'index.js': PAUSE }),
    });
    await printsColdAndWarm(t, root, [Array(4).fill('ERR_REQUIRE_ASYNC_MODULE'), 1], { way });
  });

  test.serial(`a dual package is one copy for sources, libraries and the container (${way})`, async (t) => {
    const root = project(t, {
      ...COMMONJS,
      ...installed(
        'clock',
        { exports: { types: './index.d.ts', import: './index.mjs', require: './index.cjs' } },
        {
          'index.d.ts': 'export declare class Clock { build: string }',
          'index.mjs': "export class Clock { build = 'import'; }",
          'index.cjs': "class Clock { build = 'require'; }\nexports.Clock = Clock;",
        },
      ),
      ...installed('alarm', {}, { 'index.js': "exports.Used = require('clock').Clock;" }),
      ...application(
        `import { createContext } from 'roastery'; import { Clock } from 'clock'; import { Used } from 'alarm';
        const bean = async () => (await createContext({ config: ['beans.xml'] })).getBean(Clock);`,
        '[Used === Clock, (await bean()).constructor === Clock, new Clock().build]',
      ),
      'beans.xml': '<beans><bean id="clock" class="clock#Clock"/></beans>',
    });
    await printsColdAndWarm(t, root, [true, true, 'require'], { way });
  });
}

for (const way of ['command', 'register']) {
  for (const [kind, pause] of Object.entries({ 'an entry': '', 'an entry that awaits': PAUSE })) {
    test.serial(`require.main is ${kind}, and no other module (${way})`, async (t) => {
      const root = project(t, {
        ...COMMONJS,
        'src/main.ts': `import { isMain, main } from './other'; import { named } from 'asker'; ${pause}
          console.log(JSON.stringify([require.main === module, module.id, isMain, main, named, process.argv[1]]));`,
        'src/other.ts': 'export const isMain = require.main === module, main = require.main?.filename;',
        ...installed('asker', {}, { 'index.js': 'exports.named = require.main?.filename;' }),
      });
      const entry = join(root, 'src/main.ts');
      await printsColdAndWarm(t, root, [true, '.', false, entry, entry, entry], { way });
    });
  }

  test.serial(`an entry awaits its context, whose bean's module awaits too (${way})`, async (t) => {
    const root = project(t, {
      ...COMMONJS,
      'src/main.ts': `import { createContext } from 'roastery';
        const context = await createContext({ scan: ['beans'], lazy: true });
        const pool = context.getBean('pool');
        console.log(JSON.stringify([pool.size, pool instanceof (await import('../beans/pool')).Pool]));`,
      'beans/pool.ts': component('Pool', 'size = size;', `${PAUSE} const size = 4;`),
    });
    await printsColdAndWarm(t, root, [4, true], { way });
  });

  test.serial(`a failure after a top-level await ends the process and names its line (${way})`, async (t) => {
    const root = project(t, {
      ...COMMONJS,
      'src/main.ts': "import './slow'; console.log('ran');",
      'src/slow.ts': `export {}; ${PAUSE}\nthrow new Error('no database');`,
    });
    const { status, stdout, stderr } = await launch(root, { way });
    t.deepEqual([status, stdout], [1, '']);
    t.regex(stderr, /no database[^]*slow\.ts:2:7/);
  });
}
