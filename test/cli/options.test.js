import { join } from 'node:path';
import test from 'ava';
import { command, node, project } from '../support/project.js';

const APPLICATION = {
  'beans/sign.ts': `
    import { Component, type Value } from 'roastery';
    @Component() export class Sign { constructor(readonly text: Value<string, '\${name} \${id}'>) {} }`,
  'main.ts': `
    import { createContext } from 'roastery';
    console.log((await createContext()).getBean('sign').text);`,
};

const SAVED_BY_A_PERSON = `// the shop\r
{\r
  "scan": ["beans",], /* all of them */\r
  "workers": 0, "cache": false,\r
  "properties": { "name": "Café", "id": 12345678901234567890 },\r
}\r\n`;

function run(t, config, ...args) {
  return node([command, ...args], { cwd: project(t, { ...APPLICATION, 'roastery.config.json': config }) });
}

test('the config file may be UTF-16 with comments and trailing commas, and loses no digit', async (t) => {
  const { stdout, stderr } = await run(t, Buffer.from(`\uFEFF${SAVED_BY_A_PERSON}`, 'utf16le'), 'run', 'main.ts');
  t.is(stdout, 'Café 12345678901234567890\n', stderr);
});

test('a flag wins over the config file, and leaves its other properties', async (t) => {
  const { stdout, stderr } = await run(t, SAVED_BY_A_PERSON, 'run', '--set', 'id=a=b', 'main.ts');
  t.is(stdout, 'Café a=b\n', stderr);
});

test('every unknown or mistyped option is reported at once, with the nearest name', async (t) => {
  const config = { profile: ['dev'], scan: 'beans', config: ['a.xml', null], workers: -1, cache: true, lazy: 'yes' };
  const { status, stderr } = await run(t, { ...config, serve: { tenantProperties: { bean: 'a' } } }, 'check');
  t.is(status, 2);
  t.deepEqual(stderr.trimEnd().split('\n  '), [
    'roastery.config.json cannot be used:',
    "There is no option 'profile'. Did you mean 'profiles'?",
    "'scan' must be a list: [ … ].",
    "'config[1]' must be text that is not empty.",
    "'workers' must be a whole number from 0.",
    "'cache' must be false, or text that is not empty.",
    "'lazy' must be true or false.",
    "'serve.tenantProperties' lacks 'method'.",
  ]);
});

test('a syntax error in the config file is reported by its place, without its text', async (t) => {
  const { status, stderr } = await run(t, '{\n  "properties": { "password": hunter2 }\n}', 'check');
  t.is(status, 2);
  t.regex(stderr, /not valid JSON[^]*roastery\.config\.json:2/);
  t.notRegex(stderr, /hunter2/);
});

test('a config file in a legacy encoding is refused, not garbled', async (t) => {
  const { status, stderr } = await run(t, Buffer.from(SAVED_BY_A_PERSON, 'latin1'), 'check');
  t.is(status, 2);
  t.regex(stderr, /Save it as UTF-8/);
});

test('a root that is not a folder is wrong use', async (t) => {
  const { status, stderr } = await node([command, 'check', '--root', join(project(t), 'missing')]);
  t.is(status, 2);
  t.regex(stderr, /^--root names .*missing, which is not a folder/);
});
