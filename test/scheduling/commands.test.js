import { readFileSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import test from 'ava';
import { buildAndMove } from '../build/support.js';
import { command, node, project, writeFiles } from '../support/project.js';
import { app, beanFile } from './support.js';

const MAIN = "import { createContext } from 'roastery'; await createContext({ scan: ['src'] });";
const closing = (options) => `@Component() export class Job {
  constructor(private context: ApplicationContext) {}
  @Scheduled(${options}) async run() {
    console.log('ran');
    await this.context.close();
  }
}`;

test('check reports every fault of the tasks, and runs nothing', async (t) => {
  const root = project(t, {
    ...app(`console.log('evaluated'); @Component() export class Report {
      @Scheduled({ cron: '\${when:0 0 25 * * *}' }) late() {}
      @Scheduled({ fixedRate: '\${absent}' }) unfilled() {}
      @Scheduled({ fixedRate: '#{report.rate}' }) undecided() {}
      @Scheduled({ fixedDelay: 5 }) sized(size: number) {}
    }`),
    ...beanFile(
      `<bean id="job" class="demo.Job"/><task:scheduled-tasks>
        <task:scheduled ref="job" method="rnu" cron="daily"/>
        <task:scheduled ref="jbo" method="run" fixed-rate="5"/>
      </task:scheduled-tasks>`,
      'export class Job { run() {} }',
    ),
    'roastery.config.json': { scan: ['src'], config: ['beans.xml'] },
  });
  const { status, stdout, stderr } = await node([command, 'check'], { cwd: root });
  const output = stdout + stderr;
  t.is(status, 1);
  for (const fault of [
    /'0 0 25 \* \* \*'/,
    /'absent'/,
    /report\.sized\(\) has parameters/,
    /no method 'rnu'/,
    /'daily'/,
    /no bean 'jbo'/,
  ])
    t.regex(output, fault);
  t.notRegex(output, /evaluated|undecided\(\)/);
});

test('a task keeps the process alive until the context is closed, and only cron loads its library', async (t) => {
  const report = `import { createRequire } from 'node:module';
    process.on('exit', () => console.log(Object.keys(createRequire(import.meta.url).cache).some((file) => file.includes('croner'))));`;
  const root = project(t, { ...app(closing('{ fixedDelay: 1, initialDelay: 50 }')), 'main.ts': report + MAIN });
  for (const _start of ['cold', 'warm'])
    t.like(await node([command, 'run', 'main.ts'], { cwd: root }), { status: 0, stdout: 'ran\nfalse\n' });
});

test('a build runs cron tasks, and holds the library only if it has one', async (t) => {
  const holdsLibrary = ({ folder }) =>
    readdirSync(folder, { recursive: true }).some(
      (name) => /\.c?js$/.test(name) && readFileSync(join(folder, name), 'utf8').includes('CronPattern'),
    );
  for (const [options, isHeld] of [
    ["{ cron: '* * * * * *' }", true],
    ['{ fixedRate: 1 }', false],
  ]) {
    const built = await buildAndMove(t, { ...app(closing(options)), 'main.ts': MAIN });
    t.like(await built.run(), { status: 0, stdout: 'ran\n' });
    t.is(holdsLibrary(built), isHeld);
  }
});

test('a build runs the tasks of a bean file', async (t) => {
  const { run } = await buildAndMove(t, {
    ...beanFile(
      '<bean id="job" class="demo.Job"/><task:scheduled-tasks><task:scheduled ref="job" method="run" cron="* * * * * *"/></task:scheduled-tasks>',
      closing('').replace(/@\w+\(\)/g, ''),
    ),
    'main.ts': MAIN.replace("scan: ['src']", "config: ['beans.xml']"),
  });
  t.like(await run(), { status: 0, stdout: 'ran\n' });
});

test("a host's shared bean runs its tasks once, from the start of the host until its close", async (t) => {
  const root = project(
    t,
    app(`@Component() export class Rates {
      @Scheduled({ fixedDelay: 60_000 }) async reload(): Promise<void> { console.log('load'); await sleep(100); console.log('loaded'); }
      @PreDestroy() drop(): void { console.log('drop'); }
    }`),
  );
  const main = `import { createHost } from 'roastery/host';
    const host = await createHost({ scan: ['src'], threads: 1, shared: ['rates'], cache: false });
    await host.open('acme');
    await host.open('globex');
    await host.close();`;
  writeFiles(root, { 'main.js': main });
  const { stdout, stderr } = await node(['main.js'], { cwd: root });
  t.is(stdout, 'load\nloaded\ndrop\n', stderr);
});
