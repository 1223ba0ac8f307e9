import test from 'ava';
import { command, node, project } from '../support/project.js';
import { component } from '../support/sources.js';

const run = (root, ...args) => node([command, 'run', ...args], { cwd: root });
const talker = (word, more = '') =>
  component(
    'Talker',
    `constructor(name: Value<string, '\${name:nobody}'>) { console.log('${word}', name); ${more} }
     @PreDestroy() end() { console.log('closed'); }`,
    "import { PreDestroy, type Value } from 'roastery';",
  );

test('with no entry the configured context starts, and closes when it has nothing left to do', async (t) => {
  const root = project(t, { 'roastery.config.json': { scan: ['src'] }, 'src/a.ts': talker('hello') });
  t.like(await run(root, '--set', 'name=Ada'), { status: 0, stdout: 'hello Ada\nclosed\n' });
});

test("an entry gets its arguments, and its contexts get the file's options and the flags", async (t) => {
  const root = project(t, {
    'roastery.config.json': { scan: ['src'] },
    'src/a.ts': talker('hello'),
    'main.ts': `import { createContext } from 'roastery';
      await createContext({ properties: { name: 'code' } }); console.log(process.argv.slice(2).join());`,
  });
  t.like(await run(root, 'main.ts', '--set', 'name=flag', '--', '--port', '1'), {
    status: 0,
    stdout: 'hello flag\n--port,1\n',
  });
});

test('a missing entry, or nothing to run, is wrong use', async (t) => {
  const root = project(t);
  t.like(await run(root, 'gone.ts'), { status: 2, stderr: 'There is no module gone.ts to run.\n' });
  t.like(await run(root), { status: 2 });
});

const AWAITS_CONTEXT =
  "import { createContext } from 'roastery';\nexport const context = await createContext({ scan: ['src'] });";
const DEADLOCKS = {
  'is declared in': { 'src/main.ts': component('Ay') + AWAITS_CONTEXT },
  'is in a module that imports': {
    'src/main.ts': AWAITS_CONTEXT,
    'src/a.ts': component('Ay', 'get = () => context;', "import { context } from './main.js';"),
  },
};
for (const [relation, files] of Object.entries(DEADLOCKS)) {
  test(`a component that ${relation} the awaiting entry gets an error, not a hang`, async (t) => {
    const { status, stderr } = await run(project(t, files), 'src/main.ts');
    t.is(status, 1);
    t.true(stderr.includes(`Ay ${relation} the entry`), stderr);
  });
}
