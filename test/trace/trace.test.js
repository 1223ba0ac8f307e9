import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import test from 'ava';
import { ApplicationContext, createContext } from 'roastery';
import { command, failure, node, project } from '../support/project.js';

const SHOP = {
  'src/beans.ts': `
    import { Component, Lazy, PostConstruct } from 'roastery';
    @Component() export class Till { constructor(readonly pool: Pool) {} }
    @Component() export class Pool { @PostConstruct() open() {} }
    @Component() @Lazy() export class Report {}`,
};

/** Gives what is printed to stderr during the test. */
function captureSummaries(t) {
  const printed = [];
  const { error } = console;
  console.error = (text) => printed.push(text);
  t.teardown(() => (console.error = error));
  return printed;
}

function readTrace(file) {
  const { traceEvents, otherData } = JSON.parse(readFileSync(file, 'utf8'));
  const spans = traceEvents.filter(({ ph }) => ph === 'X');
  return { ...otherData, spans, span: (name) => spans.find((span) => span.name === name) };
}

const contains = (outer, inner) => outer.ts <= inner.ts && inner.ts + inner.dur <= outer.ts + outer.dur;
const overlap = (a, b) => a.ts < b.ts + b.dur && b.ts < a.ts + a.dur;

async function traceInCode(t, register) {
  const trace = join(project(t), 'trace.json');
  const context = new ApplicationContext({ trace });
  register(context);
  const error = await context.refresh().catch((thrown) => thrown);
  await context.close();
  return { ...readTrace(trace), error };
}

test.serial("a trace holds the steps, and each bean's import, construction and init inside it", async (t) => {
  const printed = captureSummaries(t);
  const root = project(t, SHOP);
  const trace = join(root, 'new folder/trace.json');
  const context = await createContext({ root, scan: ['src'], cache: false, trace });
  await context.close();

  const { spans, span, criticalPath } = readTrace(trace);
  t.true(spans.some((step) => step.cat === 'step' && contains(step, span('till'))));
  t.true(spans.some(({ cat }) => cat === 'import'));
  for (const part of ['construct pool', 'init pool']) t.true(contains(span('pool'), span(part)), part);
  t.true(contains(span('till'), span('pool')));
  t.is(new Set(spans.map(({ tid }) => tid)).size, 1);
  t.deepEqual(criticalPath, ['till', 'pool']);
  t.is(printed.length, 1);
  t.regex(printed[0], /^Trace of 2 beans[^]*Slowest beans:[^]*Critical path.*\n.* till\n.* pool$/);
});

test.serial('beans that wait at the same time lie on tracks of their own', async (t) => {
  captureSummaries(t);
  const { spans, span } = await traceInCode(t, (context) => {
    context.registerBean('slow', { factory: () => sleep(20, {}) });
    context.registerBean('quick', { factory: () => sleep(1, {}) });
    context.registerBean('user', { factory: () => ({}), deps: ['quick', 'slow'] });
  });
  t.true(overlap(span('slow'), span('quick')));
  t.not(span('slow').tid, span('quick').tid);
  const tangled = spans.filter((a) =>
    spans.some((b) => a.tid === b.tid && overlap(a, b) && !contains(a, b) && !contains(b, a)),
  );
  t.deepEqual(tangled, []);
});

test.serial('the critical path follows the dependency that was waited for longest', async (t) => {
  const printed = captureSummaries(t);
  const { criticalPath } = await traceInCode(t, (context) => {
    context.registerBean('quick', { factory: () => ({}) });
    context.registerBean('slow', { factory: () => sleep(100, {}) });
    context.registerBean('user', { factory: () => ({}), deps: ['quick', 'slow'] });
  });
  t.deepEqual(criticalPath, ['user', 'slow']);
  t.regex(printed[0], /Slowest beans:\n.* ms {2}slow /);
});

test.serial('a start that fails is traced too', async (t) => {
  captureSummaries(t);
  const { span, error } = await traceInCode(t, (context) => {
    context.registerBean('broken', { factory: () => Promise.reject(new Error('boom')) });
  });
  t.is(error.code, 'BEAN_CREATION_FAILED');
  t.truthy(span('broken'));
});

test('a trace that cannot be written fails the start', async (t) => {
  const trace = join(project(t), 'package.json/trace.json');
  const error = await failure(t, 'RESOURCE_NOT_FOUND', createContext({ trace }));
  t.regex(error.message, /The trace cannot be written to/);
});

test('--trace also records a lazy bean of an application that never closes', async (t) => {
  const root = project(t, {
    ...SHOP,
    'main.ts': `
      import { createContext } from 'roastery';
      (await createContext({ scan: ['src'] })).getBean('report');`,
  });
  const { stdout, stderr } = await node([command, 'run', '--trace', 'trace.json', 'main.ts'], { cwd: root });
  t.is(stdout, '');
  t.regex(stderr, /Trace of 3 beans: trace.json/);
  t.truthy(readTrace(join(root, 'trace.json')).span('construct report'));
});
