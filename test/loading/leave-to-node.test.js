import test from 'ava';
import { failure, project, start, writeFiles } from '../support/project.js';
import { application, COMMONJS, installed, printed, printsColdAndWarm, WAYS } from './launch.js';

const ES = { type: 'module', main: 'index.js' };

/** Notes each evaluation, and whether it was Node's loader that called the module. */
const noting = (name) =>
  `(globalThis.runs ??= []).push('${name}' + (/node:internal/.test(new Error().stack.split('\\n')[2]) ? ' by Node' : ''));`;

function files(imports, expression, leaveToNode) {
  return { ...application(imports, expression, { leaveToNode }), 'roastery.config.json': { leaveToNode } };
}

for (const way of WAYS) {
  test.serial(
    `a name, a scope or a star leaves just those packages to Node, also with a warm cache (${way})`,
    async (t) => {
      const names = ['one', 'one-more', '@kit/a', '@kit/b'];
      const packages = names.map((name) => installed(name, {}, { 'index.js': noting(name) }));
      const root = project(t, Object.assign({}, COMMONJS, ...packages));
      const imports = names.map((name) => `import '${name}';`).join('');
      for (const [leaveToNode, left] of [
        [[], []],
        [
          ['one', '@kit/*'],
          ['one', '@kit/a', '@kit/b'],
        ],
        [['*'], names],
      ]) {
        writeFiles(root, files(imports, '(globalThis as any).runs', leaveToNode));
        const expected = names.map((name) => (left.includes(name) ? `${name} by Node` : name));
        t.deepEqual(await printed(root, { way }), expected, `[${leaveToNode}]`);
      }
    },
  );

  for (const [kind, settings] of Object.entries({ ES: {}, CommonJS: COMMONJS })) {
    test.serial(`a package that is left to Node shares its neighbours with the rest (${kind}, ${way})`, async (t) => {
      const root = project(t, {
        ...settings,
        ...files(
          "import * as left from 'left'; import { token, add } from 'shared'; import { old } from 'old';",
          `[left.token === token, left.old === old, (add(), left.count), (await left.late()) === (await import('late')).late,
            (globalThis as any).runs.map((run: string) => run.startsWith('left') ? run : run.split(' ')[0])]`,
          ['left'],
        ),
        ...installed('left', ES, {
          'index.js': `export { token, count } from 'shared'; export { old } from 'old'; ${noting('left')}
            export const late = async () => (await import('late')).late;`,
        }),
        ...installed('shared', ES, {
          'index.js': `${noting('shared')} export const token = {}; export let count = 0; export const add = () => count++;`,
        }),
        ...installed('old', {}, { 'index.js': `${noting('old')} exports.old = {};` }),
        ...installed('late', ES, { 'index.js': `${noting('late')} export const late = {};` }),
      });
      await printsColdAndWarm(t, root, [true, true, 1, true, ['shared', 'old', 'left by Node', 'late']], { way });
    });
  }
}

test.serial('a cycle between a package that is left to Node and a packed one runs each once', async (t) => {
  const root = project(t, {
    ...files("import { ping } from 'packed';", '[ping(), (globalThis as any).runs.length]', ['left']),
    ...installed('packed', ES, {
      'index.js': `import { pong } from 'left'; ${noting('packed')} export const word = 'ball', ping = () => pong();`,
    }),
    ...installed('left', ES, {
      'index.js': `import { word } from 'packed'; ${noting('left')} export const pong = () => word;`,
    }),
  });
  await printsColdAndWarm(t, root, ['ball', 2]);
});

test.serial('`leaveToNode` must be a list of names', async (t) => {
  const { message } = await failure(t, 'INVALID_DEFINITION', start(t, { 'src/a.ts': '' }, { leaveToNode: [1] }));
  t.regex(message, /leaveToNode/);
});

test("what is no package's name is refused", async (t) => {
  for (const name of ['./lib', 'lodash/fp', '@kit']) {
    const error = await failure(t, 'INVALID_DEFINITION', start(t, { 'src/a.ts': '' }, { leaveToNode: [name] }));
    t.true(error.message.includes(`'${name}' is not the name of a package`));
  }
});
