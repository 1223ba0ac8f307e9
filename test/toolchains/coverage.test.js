// Coverage and breakpoints, for the modules that roastery compiles.
import { join, relative } from 'node:path';
import { pathToFileURL } from 'node:url';
import test from 'ava';
import { command, node, project } from '../support/project.js';
import { installCopy, tool } from './support.js';

const GREETER = `import { Service } from 'roastery';
import type { Clock } from './clock.js';

export interface Greeting {
  readonly text: string;
}

@Service()
export class Greeter {
  constructor(private readonly clock: Clock) {}

  greet(name: string): Greeting {
    const hour: number = this.clock.now();
    if (hour > 12) {
      return { text: 'Good evening' };
    }
    return { text: 'Hi ' + name };
  }

  part(): string {
    return 'Bye';
  }
}
`;
const LINE = { hour: 13, evening: 15, hi: 17, bye: 21 };

const files = (type) => ({
  'package.json': { type },
  'tsconfig.json': { compilerOptions: { module: 'nodenext', target: 'es2022' } },
  'src/greeter.ts': GREETER,
  'src/clock.ts':
    "import { Service } from 'roastery';\n@Service() export class Clock { now(): number { return 7; } }\nexport const unused = 1;",
  'main.ts': `import { createContext } from 'roastery';
    createContext({ scan: ['src'] }).then((context) => context.getBean<any>('greeter').greet('Ada'));`,
  'plain.mjs': `import { createContext } from 'roastery';
    (await createContext({ scan: ['src'] })).getBean('greeter').greet('Ada');`,
});

function expectCoverage(t, root, lcov, checksLines = true) {
  const records = new Map(
    lcov
      .split('SF:')
      .slice(1)
      .map((record) => [relative(root, join(root, record.split('\n')[0])), record]),
  );
  t.true(records.has('src/clock.ts'), [...records.keys()].join());
  t.regex(records.get('src/greeter.ts'), /^FNDA:1,greet\nFNDA:0,part$/m);
  t.notRegex(records.get('src/clock.ts'), /^FNDA:0/m);
  if (!checksLines) return;
  const isRun = (line) => !records.get('src/greeter.ts').includes(`\nDA:${line},0\n`);
  const ran = Object.keys(LINE).filter((name) => isRun(LINE[name]));
  t.deepEqual(ran, ['hour', 'hi']);
}

for (const [name, type, args] of [
  ['roastery/register', 'module', ['--import', 'roastery/register', 'main.ts']],
  ['roastery run', 'commonjs', [command, 'run', 'main.ts']],
  ['plain node', 'module', ['plain.mjs']],
]) {
  test.serial(`c8 counts the lines of the sources under ${name}, also from a warm cache`, async (t) => {
    const cwd = project(t, files(type));
    await node(args, { cwd });
    const c8 = [tool('c8/bin/c8.js'), '--reporter=text-lcov', process.execPath];
    const { status, stdout, stderr } = await node([...c8, ...args], { cwd });
    t.is(status, 0, stderr);
    expectCoverage(t, cwd, stdout);
  });
}

for (const type of ['module', 'commonjs']) {
  test.serial(`Node's own coverage counts the lines of the sources of a ${type} package`, async (t) => {
    const cwd = installCopy(project(t, files(type)));
    const flags = ['--test', '--experimental-test-coverage', '--enable-source-maps', '--test-reporter=lcov'];
    const { status, stdout, stderr } = await node(['--import', 'roastery/register', ...flags, 'main.ts'], { cwd });
    t.is(status, 0, stdout + stderr);
    // Node 20 forgets the line breaks when it follows a source map, whoever made that.
    expectCoverage(t, cwd, stdout, !process.version.startsWith('v20.'));
  });
}

// As an editor does, it sets the breakpoint where the script's source map leads.
const DEBUGGER = `const { Session } = require('node:inspector');
  const { SourceMap } = require('node:module');
  const session = new Session();
  session.connect();
  session.on('Debugger.scriptParsed', ({ params: { scriptId, url, sourceMapURL, endLine } }) => {
    if (!url.endsWith('greeter.ts')) return;
    const map = new SourceMap(JSON.parse(Buffer.from(sourceMapURL.split(',')[1], 'base64')));
    const lines = Array.from({ length: endLine }, (_, line) => line);
    const lineNumber = lines.find((line) => map.findEntry(line, 1000).originalLine === ${LINE.hi - 1});
    session.post('Debugger.setBreakpointByUrl', { url, lineNumber });
    session.on('Debugger.paused', ({ params: { callFrames: [{ callFrameId, location }] } }) => {
      const { originalSource, originalLine, originalColumn } = map.findEntry(location.lineNumber, location.columnNumber);
      session.post('Debugger.evaluateOnCallFrame', { callFrameId, expression: 'name + hour' }, (_, { result }) =>
        console.log(originalSource, originalLine + 1, originalColumn + 1, result.value));
    });
  });
  session.post('Debugger.enable');`;

for (const type of ['module', 'commonjs']) {
  for (const [how, flags, opening] of [
    ['--inspect', ['--inspect=127.0.0.1:0'], ''],
    ['inspector.open', [], "require('node:inspector').open(0, '127.0.0.1');"],
  ]) {
    test.serial(`a breakpoint holds in a source of a ${type} package under ${how}`, async (t) => {
      const cwd = project(t, { ...files(type), 'debugger.cjs': opening + DEBUGGER });
      const args = ['--import', 'roastery/register', 'main.ts'];
      await node(args, { cwd });
      const { stdout, stderr } = await node([...flags, '-r', './debugger.cjs', ...args], { cwd });
      t.is(stdout, `${pathToFileURL(join(cwd, 'src/greeter.ts'))} ${LINE.hi} 5 Ada7\n`, stderr);
    });
  }
}
