import { mkdirSync, renameSync, rmSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import ava from 'ava';
import { project, writeFiles } from '../support/project.js';
import { component } from '../support/sources.js';
import { STAYS_UP, watching } from './watching.js';

// They stop the watcher by a signal, which Windows does not have.
const test = process.platform === 'win32' ? ava.serial.skip : ava.serial;

const exporting = (word) => `export const word = '${word}';`;
const printing = (specifier) => `import { word } from '${specifier}'; console.log(word); ${STAYS_UP}`;
const talker = (word, name = 'Talker') =>
  component(
    name,
    `constructor() { console.log('${word}'); ${STAYS_UP} } @PreDestroy() end() { console.log('closed'); }`,
    "import { PreDestroy } from 'roastery';",
  );
const opening = (options) => `import { createContext } from 'roastery'; await createContext(${options}); ${STAYS_UP}`;
const move = (root, from, to) => renameSync(join(root, from), join(root, to));
const remove = (root, path) => rmSync(join(root, path), { recursive: true });

test('--watch closes the application and starts it again after an edit', async (t) => {
  const root = project(t, { 'src/a.ts': talker('first') });
  const { prints, printed, stop } = watching(t, root, ['--scan', 'src']);
  await prints('first');
  writeFiles(root, { 'src/a.ts': talker('second') });
  await prints('second');
  t.deepEqual(await stop(), [0, null]);
  t.deepEqual(printed, ['first', 'closed', 'second', 'closed']);
});

const REPLACEMENTS = {
  'removed and made anew'(root, folder, files) {
    remove(root, folder);
    writeFiles(join(root, folder), files);
  },
  'swapped for another'(root, folder, files) {
    writeFiles(join(root, '.next'), files);
    move(root, folder, '.old');
    move(root, '.next', folder);
  },
};
const FOLDERS = {
  'a folder of sources': ['app/src/words', 'deep/word.ts', './src/words/deep/word.js'],
  'a folder outside the root': ['words', 'word.ts', '../words/word.js'],
  'a folder above an imported file outside the root': ['lib', 'src/words/word.ts', '../lib/src/words/word.js'],
};
for (const [how, replace] of Object.entries(REPLACEMENTS)) {
  for (const [what, [folder, file, specifier]] of Object.entries(FOLDERS)) {
    test(`${what} that is ${how} is followed`, async (t) => {
      const root = project(t, { 'app/main.ts': printing(specifier), [`${folder}/${file}`]: exporting('one') });
      const { prints } = watching(t, join(root, 'app'), ['main.ts']);
      await prints('one');
      for (const [word, change] of [
        ['two', (files) => writeFiles(join(root, folder), files)],
        ['three', (files) => replace(root, folder, files)],
        ['four', (files) => writeFiles(join(root, folder), files)],
      ]) {
        change({ [file]: exporting(word) });
        await prints(word);
      }
    });
  }

  for (const [what, folder, file] of [
    ['the scanned folder', 'app/src', 'a.ts'],
    ['the root itself', 'app', 'src/a.ts'],
  ]) {
    test(`${what} may be ${how}`, async (t) => {
      const root = project(t, { 'app/src/a.ts': talker('one') });
      const { prints } = watching(t, join(root, 'app'), ['--scan', 'src']);
      await prints('one');
      replace(root, folder, { [file]: talker('two') });
      await prints('two');
      writeFiles(root, { 'app/src/more/b.ts': talker('three', 'Other') });
      await prints('three');
    });
  }
}

test('a link to a folder of sources is followed, also when it is moved or gives way to a folder', async (t) => {
  const root = project(t, {
    'main.ts': printing('./src/word.js'),
    '.a/word.ts': exporting('one'),
    '.b/word.ts': exporting('two'),
  });
  symlinkSync('.a', join(root, 'src'));
  const { prints } = watching(t, root, ['main.ts']);
  await prints('one');
  symlinkSync('.b', join(root, '.link'));
  move(root, '.link', 'src');
  await prints('two');
  for (const word of ['three', 'four', 'five']) {
    if (word === 'four') remove(root, 'src');
    writeFiles(root, { 'src/word.ts': exporting(word) });
    await prints(word);
  }
});

test("an editor's atomic saves are followed, and so is a file that is deleted and comes back", async (t) => {
  const root = project(t, { 'main.ts': printing('./word.js'), 'word.ts': exporting('one') });
  const { prints, logs } = watching(t, root, ['main.ts']);
  await prints('one');
  for (const word of ['two', 'three']) {
    writeFiles(root, { 'word.ts.tmp': exporting(word) });
    move(root, 'word.ts.tmp', 'word.ts');
    await prints(word);
  }
  remove(root, 'word.ts');
  await logs('The application has failed; waiting for a change.');
  writeFiles(root, { 'word.ts': exporting('four') });
  await prints('four');
});

for (const [how, type, load] of [
  ['imported', 'module', "import menu from './data/menu.json' with { type: 'json' };"],
  ['required', 'commonjs', "const menu = require('./data/menu.json');"],
]) {
  test(`JSON that is ${how} is followed, also while it is missing or broken`, async (t) => {
    const root = project(t, { 'package.json': { type }, 'main.ts': `${load} console.log(menu.special);` });
    const { prints, logs } = watching(t, root, ['main.ts']);
    for (const special of ['mocha', 'latte']) {
      await logs(/has failed/);
      writeFiles(root, { 'data/menu.json': { special } });
      await prints(special);
      await logs(/has finished/);
      writeFiles(root, { 'data/menu.json': '{' });
    }
  });
}

test('what the application writes does not start it for ever', async (t) => {
  const main = (word) => `import { writeFileSync } from 'node:fs';
    writeFileSync('state.json', String(process.pid)); writeFileSync('openapi.yaml', 'paths: {}');
    setTimeout(() => console.log('${word}'), 1000); ${STAYS_UP}`;
  const root = project(t, { 'main.ts': main('settled') });
  const { prints, logged } = watching(t, root, ['main.ts']);
  await prints('settled');
  writeFiles(root, { 'main.ts': main('edited') });
  await prints('edited');
  t.notRegex(logged.join(), /state\.json/);
});

test('a workspace package that the entry scans is followed, with the files that are added to it', async (t) => {
  const root = project(t, {
    'package.json': { workspaces: ['apps/*', 'packages/*'] },
    'apps/api/package.json': { name: 'api', type: 'module' },
    'apps/api/main.ts': opening("{ scan: ['@shop/till'] }"),
    'packages/till/package.json': { name: '@shop/till', type: 'module' },
    'packages/till/src/a.ts': talker('one'),
  });
  mkdirSync(join(root, 'node_modules/@shop'));
  symlinkSync(join(root, 'packages/till'), join(root, 'node_modules/@shop/till'));
  const { prints } = watching(t, join(root, 'apps/api'), ['main.ts']);
  await prints('one');
  writeFiles(root, { 'packages/till/src/new/b.ts': talker('two', 'Other') });
  await prints('two');
  writeFiles(root, { 'packages/till/src/a.ts': talker('three') });
  await prints('three');
});

test('a bean file that the entry names, a hidden module and a tsconfig above the root are followed', async (t) => {
  const beans = (value) => ({ beans: { echo: { class: '../app/echo.ts#Echo', args: [value] } } });
  const paths = (name) => ({ compilerOptions: { paths: { word: [`./app/.generated/${name}.ts`] } } });
  const root = project(t, {
    'tsconfig.json': paths('a'),
    'app/main.ts': opening("{ config: ['../wiring/beans.json'] }"),
    'app/echo.ts':
      "import { word } from 'word'; export class Echo { constructor(text: string) { console.log(word, text); } }",
    'app/.generated/a.ts': exporting('a'),
    'app/.generated/b.ts': exporting('b'),
    'wiring/beans.json': beans('one'),
  });
  const { prints } = watching(t, join(root, 'app'), ['main.ts']);
  await prints('a one');
  for (const [files, line] of [
    [{ 'wiring/beans.json': beans('two') }, 'a two'],
    [{ 'app/.generated/a.ts': exporting('edited') }, 'edited two'],
    [{ 'tsconfig.json': paths('b') }, 'b two'],
  ]) {
    writeFiles(root, files);
    await prints(line);
  }
});

test('JSON that only a thread of the application imports is followed', async (t) => {
  const root = project(t, {
    'main.ts': "import { Worker } from 'node:worker_threads'; new Worker('./thread.ts');",
    'thread.ts': `import word from './word.json' with { type: 'json' }; console.log(word); ${STAYS_UP}`,
    'word.json': '"one"',
  });
  const { prints } = watching(t, root, ['main.ts']);
  await prints('one');
  writeFiles(root, { 'word.json': '"two"' });
  await prints('two');
});

test("each start reads the configuration and Node's own files anew", async (t) => {
  const root = project(t, { '.env': 'WORD=one', 'main.ts': `console.log(process.env.WORD); ${STAYS_UP}` });
  writeFiles(root, { 'env.cjs': "process.env.WORD = require('fs').readFileSync('.env', 'utf8').slice(5);" });
  const { prints, logs } = watching(t, root, ['main.ts'], { nodeFlags: ['--require', './env.cjs'] });
  await prints('one');
  writeFiles(root, { '.env': 'WORD=two' });
  await prints('two');
  writeFiles(root, { 'roastery.config.json': { scna: [] } });
  await logs(/roastery.config.json cannot be used/);
});
