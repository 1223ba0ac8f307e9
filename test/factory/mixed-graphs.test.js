import { readFileSync } from 'node:fs';
import test from 'ava';
import fc from 'fast-check';
import { mixedGraphs, sourcesOf } from '../support/mixed-graphs.js';
import { node, project } from '../support/project.js';

const graphs = fc.sample(mixedGraphs, {
  seed: Number(process.env.MIXED_GRAPHS_SEED ?? 20_261_224),
  numRuns: Number(process.env.MIXED_GRAPHS ?? 40),
});

const SCOPES = `import { Component, type BeanFactoryPostProcessor } from 'roastery';
  @Component() export class Shifts implements BeanFactoryPostProcessor {
    postProcessBeanFactory(factory: any): void { factory.registerScope('shift', (globalThis as any).shiftScope()); }
  }`;

let cold, warm, withoutGeneratedCode;

test.before(async (t) => {
  const files = graphs.flatMap((graph, index) =>
    Object.entries(sourcesOf(graph)).map(([path, text]) => [`app${index}/${path}`, text]),
  );
  const removals = [];
  const root = project(
    { teardown: (remove) => removals.push(remove) },
    {
      ...Object.fromEntries(files),
      'scopes/shifts.ts': SCOPES,
      'observe.js': readFileSync(new URL('../support/observe-graphs.js', import.meta.url)),
    },
  );
  const observe = async (...flags) => {
    const args = [...flags, 'observe.js', root, ...graphs.map(({ failingCall }) => failingCall)];
    const { status, stdout, stderr } = await node(args, { cwd: root, maxBuffer: Infinity });
    t.deepEqual({ status, stderr }, { status: 0, stderr: '' });
    return JSON.parse(stdout);
  };
  try {
    cold = await observe();
    warm = await observe();
    withoutGeneratedCode = await observe('--disallow-code-generation-from-strings');
  } finally {
    for (const remove of removals) remove();
  }
});

/** A test of what each application did with an empty cache. */
function eachApplication(title, check) {
  test(title, (t) => {
    for (const [index, seen] of cold.entries()) {
      check(seen, (actual, expected) => t.deepEqual(actual, expected, `${index}: ${JSON.stringify(graphs[index])}`));
    }
  });
}

eachApplication('every mixed application starts, and makes its first bean', ({ direct }, same) => {
  same(direct.error, undefined);
  same(direct.events.includes('new b0'), true);
});

eachApplication('a bean is made alike before and after its plan is compiled', ({ requests }, same) => {
  for (const request of requests) same(request, requests[0]);
});

eachApplication('a compiled plan fails as an interpreted one does', (seen, same) => {
  same(seen.hotRequestFailing, seen.requestFailing);
});

eachApplication("a blueprint's contexts, early and late, do what a context of its own does", (seen, same) => {
  for (const context of seen.contexts) same(context, seen.direct);
  same(seen.hotContextWithOtherSetting, seen.otherSetting);
  same(seen.hotContextFailing, seen.directFailing);
});

eachApplication('a lazy context gives the beans of an eager one', ({ lazy, direct }, same) => {
  same(lazy.outcome, direct.outcome);
});

eachApplication('a post-processor that does nothing changes nothing', ({ idleProcessor, direct }, same) => {
  same(idleProcessor, direct);
});

test('a warm start does what a cold one did', (t) => {
  for (const [index, seen] of warm.entries()) t.deepEqual(seen, cold[index]);
});

test('all is the same where code may not be generated', (t) => {
  for (const [index, seen] of withoutGeneratedCode.entries()) t.deepEqual(seen, cold[index]);
});

test('the applications reach advice, replacements, waits and failures', (t) => {
  const all = JSON.stringify(cold.map(({ requests, hotRequestFailing }) => [requests[0], hotRequestFailing]));
  for (const word of ['advised', 'replaced', 'has waited', 'boom']) t.true(all.includes(word), word);
});
