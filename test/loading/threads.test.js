// Threads and processes that an application starts run its TypeScript too.
import { join } from 'node:path';
import test from 'ava';
import { project } from '../support/project.js';
import { application, COMMONJS, printed, printsColdAndWarm } from './launch.js';

const IMPORTS = `import { fork } from 'node:child_process'; import { once } from 'node:events';
  import { join } from 'node:path'; import { Worker } from 'node:worker_threads';
  const answer = async (child: any) => (await once(child, 'message'))[0];`;

/** Node cannot strip the types from an enum, so only the loader can run this. */
const UNIT = { 'src/unit.ts': "export enum Unit { Gram = 'g' }" };

const KINDS = {
  ES: { settings: {}, folder: 'import.meta.dirname', isMain: 'process.argv[1] === import.meta.filename' },
  CommonJS: { settings: COMMONJS, folder: '__dirname', isMain: 'require.main === module' },
};

for (const way of ['command', 'register']) {
  for (const [kind, { settings, folder, isMain }] of Object.entries(KINDS)) {
    test.serial(
      `a thread runs a source, by its own name or its output's, with its options (${kind}, ${way})`,
      async (t) => {
        const root = project(t, {
          ...settings,
          ...UNIT,
          ...application(
            IMPORTS,
            `[await answer(new Worker(join(${folder}, 'worker.ts'), { workerData: 1, argv: ['a'], env: { MODE: 'x' } })),
            await answer(new Worker('./src/worker.js', { workerData: 'nest' }))]`,
          ),
          'src/worker.ts': `import { parentPort, Worker, workerData } from 'node:worker_threads'; import { Unit } from './unit.js';
          const send = (value: unknown) => parentPort!.postMessage(value);
          if (workerData === 'nest') new Worker(${folder} + '/worker.js', { workerData: 2 }).on('message', send);
          else send([workerData + Unit.Gram, process.argv.slice(2), process.env.MODE ?? '', ${isMain}]);`,
        });
        await printsColdAndWarm(
          t,
          root,
          [
            ['1g', ['a'], 'x', true],
            ['2g', [], '', true],
          ],
          { way },
        );
      },
    );

    test.serial(
      `a fork runs a source, by its own name or its output's, with its options (${kind}, ${way})`,
      async (t) => {
        const root = project(t, {
          ...settings,
          ...UNIT,
          ...application(
            IMPORTS,
            `[await answer(fork(join(${folder}, 'child.ts'), ['a'], { env: { MODE: 'x' } })),
            await answer(fork('src/child.js'))]`,
          ),
          'src/child.ts': `import { Unit } from './unit.js';
          const added = Object.keys(process.env).filter((name) => name === 'ROASTERY_LAUNCH');
          process.send!([Unit.Gram, process.argv.slice(2), process.env.MODE ?? '', added, ${isMain}]);`,
        });
        const plain = ['g', [], '', [], true];
        t.deepEqual(await printed(root, { way }), [['g', ['a'], 'x', [], true], plain]);
      },
    );
  }

  test.serial(`what a thread throws reaches its parent, and a missing file fails as under Node (${way})`, async (t) => {
    const root = project(t, {
      ...application(
        `${IMPORTS} const errorOf = async (file: string) => (await once(new Worker(file), 'error'))[0];`,
        "[(await errorOf('./src/bad.ts')).stack, (await errorOf('./src/absent.js')).code]",
      ),
      'src/bad.ts': "interface Gone {\n}\nthrow new RangeError('too hot');",
    });
    const [stack, code] = await printed(root, { way });
    t.regex(stack, /^RangeError: too hot\n.*bad\.ts:3:7/);
    t.regex(code, /MODULE_NOT_FOUND$/);
  });

  test.serial(`a pool from a package, a subclass and a thread of text keep working (${way})`, async (t) => {
    const files = {
      ...UNIT,
      ...application(
        `${IMPORTS} import { Piscina } from 'piscina';
        const pool = new Piscina({ filename: join(import.meta.dirname, 'task.ts'), minThreads: 1, maxThreads: 1 });
        class Named extends Worker { label = 'mine'; }
        const named = new Named(new URL('./echo.js', import.meta.url)), echoed = answer(named);`,
        `[await pool.run(3), named.label, named instanceof Worker, await echoed,
          await answer(new Worker("import('worker_threads').then((w) => w.parentPort.postMessage('text'))", { eval: true }))]`,
      ),
      'src/task.ts': "import { Unit } from './unit.js'; export default (amount: number) => amount + Unit.Gram;",
      'src/echo.ts': "import { parentPort } from 'node:worker_threads'; parentPort!.postMessage(process.argv[1]);",
    };
    const root = project(t, files, { packages: ['piscina'] });
    t.deepEqual(await printed(root, { way }), ['3g', 'mine', true, join(root, 'src/echo.ts'), 'text']);
  });

  test.serial(`a cluster's worker runs the entry again (${way})`, async (t) => {
    const root = project(t, {
      ...UNIT,
      'src/main.ts': `import cluster from 'node:cluster'; import { Unit } from './unit.js';
        if (cluster.isPrimary) cluster.fork().on('message', (value) => (console.log(JSON.stringify(value)), cluster.disconnect()));
        else process.send!(Unit.Gram);`,
    });
    t.is(await printed(root, { way }), 'g');
  });
}

test.serial("a fork's relative path starts at the `cwd` that it is given", async (t) => {
  const root = project(t, {
    ...UNIT,
    ...application(IMPORTS, "await answer(fork('child.js', { cwd: 'src' }))"),
    'child.ts': "process.send!('the namesake beside the parent');",
    'src/child.ts': "import { Unit } from './unit.js'; process.send!(Unit.Gram);",
  });
  t.is(await printed(root), 'g');
});
