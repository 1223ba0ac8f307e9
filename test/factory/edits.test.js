// A start after an edit keeps the plans of the start before, unless the edit could have changed one.
import test from 'ava';
import { command, node, project, writeFiles } from '../support/project.js';

const MAIN = `import { createContext } from 'roastery';
  createContext({ scan: ['src'] }).then(
    (context) => console.log(context.getBean<any>('bar').serve()),
    (error) => console.log(error.code, error.location?.line),
  );`;

const BREWS = `import { Component } from 'roastery';
  export interface Brew { name: string }
  @Component() export class Filter implements Brew { name = 'filter'; }
  @Component() export class Ristretto implements Brew { name = 'ristretto'; }`;

const bar = ({ before = '', parameter = 'filter: Brew', body = 'return this.brew.name;' } = {}) => `${before}
  import { Component, Qualifier, Value } from 'roastery';
  import type { Brew } from './brews.js';
  @Component() export class Bar {
    serve() { ${body} }
    brew: any;
    constructor(${parameter}) { this.brew = arguments[0]; }
  }`;

/** What the application prints at first, and then after each edit. */
async function printsOf(t, files, ...edits) {
  const cwd = project(t, { 'main.ts': MAIN, 'src/brews.ts': BREWS, 'src/bar.ts': bar(), ...files });
  const prints = [];
  for (const edit of [{}, ...edits]) {
    writeFiles(cwd, edit);
    const { stdout, stderr } = await node([command, 'run', 'main.ts'], { cwd });
    prints.push((stdout + stderr).trim());
  }
  return prints;
}

test('an edited method runs as it is now, and a later edit of a parameter still counts', async (t) => {
  const body = '\n\nreturn this.brew.name.toUpperCase();';
  const edits = [bar({ body }), bar({ body }), bar({ body, parameter: 'ristretto: Brew' })];
  t.deepEqual(await printsOf(t, {}, ...edits.map((text) => ({ 'src/bar.ts': text }))), [
    'filter',
    'FILTER',
    'FILTER',
    'RISTRETTO',
  ]);
});

test('a number in a decorator is not taken for a line or a column', async (t) => {
  const [first, second] = [1, 2].map((cups) => ({
    'src/bar.ts': bar({
      before: `const CUPS = ${cups};`,
      parameter: '@Value(`${CUPS}`) cups: number',
      body: 'return this.brew;',
    }),
  }));
  t.deepEqual(await printsOf(t, first, second), ['1', '2']);
});

test('an edit of a file that is not scanned counts, if a bean rests on it', async (t) => {
  const choice = (name) => ({ 'choice.ts': `export const CHOICE = '${name}';` });
  const text = bar({ before: "import { CHOICE } from '../choice.js';", parameter: '@Qualifier(CHOICE) brew: Brew' });
  t.deepEqual(await printsOf(t, { ...choice('filter'), 'src/bar.ts': text }, choice('ristretto')), [
    'filter',
    'ristretto',
  ]);
});

test('a module that comes to wait at its top level is imported ahead, though it declares the same', async (t) => {
  const files = { 'slow.ts': 'await null;' };
  for (const before of ['await null;', "import '../slow.js';"])
    t.deepEqual(await printsOf(t, files, { 'src/bar.ts': bar({ before }) }), ['filter', 'filter']);
});

test('a fault is reported at the line where it stands after the edit', async (t) => {
  const [first, second] = ['', '\n\n'].map((before) => ({ 'src/bar.ts': bar({ before, parameter: 'brew: Brew' }) }));
  t.deepEqual(await printsOf(t, first, second), ['NO_UNIQUE_BEAN 7', 'NO_UNIQUE_BEAN 9']);
});

test('check gives the same report from kept plans, and sees a fault that an edit brings or mends', async (t) => {
  const cwd = project(t, { 'roastery.config.json': { scan: ['src'] }, 'src/brews.ts': BREWS });
  const reports = [];
  for (const parameter of ['filter: Brew', 'filter: Brew', 'brew: Brew', 'brew: Brew', 'filter: Brew']) {
    writeFiles(cwd, { 'src/bar.ts': bar({ parameter }) });
    reports.push(JSON.parse((await node([command, 'check', '--json'], { cwd })).stdout));
  }
  const [sound, , faulty] = reports;
  t.deepEqual([sound.ok, faulty.ok], [true, false]);
  t.deepEqual(reports, [sound, sound, faulty, faulty, sound]);
});
