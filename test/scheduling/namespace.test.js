import ava from 'ava';
import { failure, start } from '../support/project.js';
import { beanFile, run } from './support.js';

const test = ava.serial;

const JOB = `export class Job {
  async first() { note('first'); await sleep(30); }
  async second() { note('second'); await sleep(30); }
  sized(size: number) {}
}`;
const tasks = (body, more = '') =>
  `<bean id="job" class="demo.Job"/><task:scheduled-tasks ${more}>${body}</task:scheduled-tasks>`;
const BOTH =
  '<task:scheduled ref="job" method="first" fixed-rate="${rate:100}"/><task:scheduled ref="job" method="second" fixed-delay="#{50 * 2}" initial-delay="10"/>';

test('tasks with no scheduler run beside each other', async (t) => {
  const { notes, pass } = await run(t, beanFile(tasks(BOTH), JOB));
  await pass(140);
  t.deepEqual(notes, ['first@0', 'second@10', 'first@100', 'second@140']);
});

test('a scheduler runs as many tasks at once as its pool has places, and close drops those that wait', async (t) => {
  const { context, notes, pass } = await run(
    t,
    beanFile(`<task:scheduler id="one"/>${tasks(BOTH, 'scheduler="one"')}`, JOB),
  );
  await pass(30);
  t.deepEqual(notes.splice(0), ['first@0', 'second@30']);
  await Promise.all([context.close(), pass(200)]);
  t.deepEqual(notes, []);
});

test('annotation-driven enables @Scheduled, on the only scheduler', async (t) => {
  const source = JOB.replaceAll('async', '@Scheduled({ fixedRate: 100 }) async');
  const { linesOf, notes, pass } = await run(
    t,
    beanFile('<task:annotation-driven/><task:scheduler id="one" pool-size="1"/><bean class="demo.Job"/>', source),
  );
  await pass(50);
  t.deepEqual(notes, ['first@0', 'second@30']);
  t.deepEqual(linesOf('warn'), []);
});

test('a trigger bean decides each time, and ends its task with no date', async (t) => {
  const source = `${JOB} export class Twice implements Trigger {
    left = 2;
    nextExecutionTime(context: TriggerContext) { return this.left-- > 0 ? new Date(Number(context.lastCompletionTime() ?? new Date()) + 20) : null; }
  }`;
  const body = `<bean id="twice" class="demo.Twice"/>
    <bean id="periodic" class="org.springframework.scheduling.support.PeriodicTrigger" c:_0="150" p:fixedRate="true" p:initialDelay="10"/>
    <bean id="cron" class="org.springframework.scheduling.support.CronTrigger" c:_0="1 * * * * *"/>
    ${tasks(['twice', 'periodic', 'cron'].map((name) => `<task:scheduled ref="job" method="${name === 'twice' ? 'first' : 'second'}" trigger="${name}"/>`).join(''))}`;
  const { notes, pass } = await run(t, beanFile(body, source));
  await pass(1000);
  t.deepEqual(
    notes.filter((note) => note.startsWith('first')),
    ['first@20', 'first@70'],
  );
  t.deepEqual(notes.slice(-3), ['second@760', 'second@910', 'second@1000']);
});

test('YAML has the same elements', async (t) => {
  const yaml =
    'beans: { job: demo.Job }\ntask:scheduled-tasks:\n  scheduled:\n    - { ref: job, method: first, fixed-rate: 100 }';
  const { notes, pass } = await run(t, { 'beans.yaml': yaml, 'demo.ts': beanFile('', JOB)['demo.ts'] });
  await pass(100);
  t.deepEqual(notes, ['first@0', 'first@100']);
});

async function startExecutor(t, attributes) {
  const source =
    "export class User { constructor(readonly executor: TaskExecutor) {} @PreDestroy() close() { note('destroyed'); } }";
  const started = await run(
    t,
    beanFile(`<task:executor id="pool" ${attributes}/><bean id="user" class="demo.User"/>`, source),
  );
  const slow = (name) => () => new Promise((resolve) => (globalThis.note(name), setTimeout(resolve, 20, name)));
  return { ...started, slow, executor: started.context.getBean('user').executor };
}

test('an executor queues jobs, grows when its queue is full, and then refuses', async (t) => {
  const { executor, slow, notes, pass } = await startExecutor(t, 'pool-size="1-2" queue-capacity="1" keep-alive="5"');
  const results = Promise.all(['a', 'b', 'c'].map((name) => executor.submit(slow(name))));
  await failure(t, 'LIMIT_EXCEEDED', () => executor.execute(slow('d')));
  await pass(40);
  t.deepEqual(notes, ['a@0', 'c@0', 'b@20']);
  t.deepEqual(await results, ['a', 'b', 'c']);
});

for (const [policy, expected] of [
  ['CALLER_RUNS', ['c@0', 'a@0', 'b@20']],
  ['DISCARD', ['a@0', 'b@20']],
  ['DISCARD_OLDEST', ['a@0', 'c@20']],
]) {
  test(`a full executor follows the policy ${policy}`, async (t) => {
    const { executor, slow, notes, pass } = await startExecutor(
      t,
      `pool-size="1" queue-capacity="1" rejection-policy="${policy}"`,
    );
    for (const name of ['a', 'b', 'c']) executor.execute(slow(name));
    await Promise.resolve().then(() => new Promise(setImmediate));
    await pass(60);
    t.deepEqual(notes, expected);
  });
}

test('close waits for the jobs of an executor, whose failures are logged', async (t) => {
  const { context, executor, slow, notes, pass, linesOf } = await startExecutor(t, '');
  executor.execute(() => Promise.reject(new Error('boom')));
  executor.execute(slow('a'));
  await Promise.all([context.close(), new Promise(setImmediate).then(() => pass(30))]);
  t.deepEqual(notes, ['a@0', 'destroyed@20']);
  t.is(linesOf('error')[0].err.message, 'boom');
  await failure(t, 'ILLEGAL_STATE', () => executor.execute(slow('late')));
});

for (const [fault, body, code, message] of [
  [
    'an unknown method',
    tasks('<task:scheduled ref="job" method="frist" fixed-rate="5"/>'),
    'INVALID_DEFINITION',
    /Did you mean 'first'/,
  ],
  [
    'a method with parameters',
    tasks('<task:scheduled ref="job" method="sized" fixed-rate="5"/>'),
    'INVALID_DEFINITION',
    /has parameters/,
  ],
  ['a missing scheduler', tasks(BOTH, 'scheduler="none"'), 'NO_SUCH_BEAN', /'none'/],
  ['a scheduler that is none', tasks(BOTH, 'scheduler="job"'), 'BEAN_NOT_OF_TYPE', /task:scheduler/],
  ['a missing executor', '<task:annotation-driven executor="none"/>', 'NO_SUCH_BEAN', /'executor'/],
  [
    'a range with no queue',
    '<task:executor id="pool" pool-size="2-4"/>',
    'INVALID_DEFINITION',
    /needs a queue-capacity/,
  ],
]) {
  test(`${fault} fails the refresh`, async (t) => {
    const error = await failure(t, code, start(t, beanFile(body, JOB), { config: ['beans.xml'] }));
    t.regex(error.message, message);
    t.regex(error.message, /beans\.xml:2/);
  });
}
