import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import test from 'ava';
import { source } from '../components/support.js';
import { project } from '../support/project.js';
import { application, roastery, roasteryJson, SHOP } from './support.js';

const TANGLE = String.raw`export class Absent {}
  @Service() export class Hen { @Autowired() egg!: Egg; }
  @Service() export class Egg { @Autowired() hen!: Hen; }
  @Service('<b>"odd"] & \\') export class Odd { constructor(hen: Lazy<Hen>, absent: Absent) {} }`;

test('the JSON has the beans, their edges, cycles and faults', async (t) => {
  const graph = await roasteryJson(project(t, application(TANGLE)), 'graph');
  t.like(graph, {
    status: 0,
    beans: [{ name: 'hen', type: 'Hen', scope: 'singleton', lazy: false, package: 'src', location: 'src/app.ts:2' }],
    edges: [{ from: 'hen', to: 'egg', label: "field 'egg'", deferred: false }, { from: 'egg' }, { deferred: true }],
    faults: [{ code: 'NO_SUCH_BEAN', beans: ['<b>"odd"] & \\'] }],
  });
  t.deepEqual(graph.cycles, [['hen', 'egg']]);
});

test('DOT marks cycles and faults, and keeps names as text', async (t) => {
  const { stdout, stderr } = await roastery(project(t, application(TANGLE)), 'graph');
  t.regex(stdout, /^digraph beans \{\n.*\n\}\n$/s);
  t.regex(stdout, /"hen" -> "egg" \[.*penwidth=2\];/);
  t.true(stdout.includes(String.raw`"<b>\"odd\"] & \\" [label="<b>\"odd\"] &amp; \\\nOdd", color="#c62828"`));
  t.regex(stdout, /-> "hen" \[.*style=dashed\];/);
  t.regex(stderr, /1 fault/);
});

test('Mermaid is chosen by the extension, and keeps names as text', async (t) => {
  const root = project(t, application(TANGLE));
  t.is((await roastery(root, 'graph', '--out', 'docs/beans.mmd')).stdout, '');
  const lines = readFileSync(join(root, 'docs/beans.mmd'), 'utf8').split('\n');
  t.deepEqual(lines.slice(0, 9), [
    'flowchart LR',
    '  subgraph p0["src"]',
    '    b0["hen"]:::cycle',
    '    b1["egg"]:::cycle',
    '    b2["#60;b#62;#34;odd#34;#93; #38; #92;"]:::fault',
    '  end',
    '  b0 ==> b1',
    '  b1 ==> b0',
    '  b2 -.-> b0',
  ]);
});

test("a bean's neighbourhood holds what it needs and its users, and a lazy link closes no cycle", async (t) => {
  const { beans, cycles } = await roasteryJson(project(t, application(SHOP)), 'graph', 'checkout', '--depth', '1');
  t.deepEqual(
    beans.map(({ name }) => name),
    ['card', 'checkout', 'orders'],
  );
  t.deepEqual(cycles, []);
});

test('beans are grouped by their npm packages where there are several', async (t) => {
  const root = project(t, {
    'packages/a/package.json': { name: '@shop/a', type: 'module' },
    'packages/a/src/deep/a.ts': source('@Service() export class A {}'),
    'packages/b/package.json': { name: '@shop/b', type: 'module' },
    'packages/b/b.ts': source('@Service() export class B {}'),
  });
  const { beans } = await roasteryJson(root, 'graph', '--scan', 'packages');
  t.deepEqual(
    beans.map((bean) => bean.package),
    ['@shop/a', '@shop/b'],
  );
});

test('a format that does not exist, or a file that cannot be written, is wrong use', async (t) => {
  const root = project(t, application(SHOP));
  const runs = [roastery(root, 'graph', '--format', 'png'), roastery(root, 'graph', '--out', 'src')];
  for (const { status } of await Promise.all(runs)) t.is(status, 2);
});
