import { AsyncLocalStorage } from 'node:async_hooks';
import ava from 'ava';
import { loadBlueprint } from 'roastery';
import { failure, project, start } from '../support/project.js';
import { app, fakeClock, run } from './support.js';

const test = ava.serial;
const DAY = 86_400_000;

const job = (body, decorators = '') => `@Component() ${decorators} export class Job { ${body} }`;

test('a fixed delay counts from the end of a run, and a fixed rate from its start', async (t) => {
  const { notes, pass } = await run(
    t,
    app(
      job(`
    @Scheduled({ fixedDelay: 100 }) async delay() { note('delay'); await sleep(30); }
    @Scheduled({ fixedRate: '\${rate}', initialDelay: '#{2 * 5}' }) async rate() { note('rate'); await sleep(30); }`),
    ),
    { properties: { rate: '100' } },
  );
  t.deepEqual(notes, []);
  await pass(270);
  t.deepEqual(notes, ['delay@0', 'rate@10', 'rate@110', 'delay@130', 'rate@210', 'delay@260']);
});

test('a task never overlaps itself, and a fixed rate catches up after a slow run', async (t) => {
  const { notes, pass } = await run(
    t,
    app(
      job(`runs = 0;
    @Scheduled({ fixedRate: 100 }) async run() { note('run'); if (this.runs++ === 0) await sleep(250); }`),
    ),
  );
  await pass(400);
  t.deepEqual(notes, ['run@0', 'run@260', 'run@270', 'run@300', 'run@400']);
});

test('a failure is logged, and the task goes on', async (t) => {
  const { linesOf, pass } = await run(
    t,
    app(
      job(`
    @Scheduled({ fixedDelay: 100 }) throws() { throw new Error('at once'); }
    @Scheduled({ fixedDelay: 100, initialDelay: 10 }) async rejects() { throw new Error('later'); }`),
    ),
  );
  await pass(110);
  const pair = ['job.throws() at once', 'job.rejects() later'];
  t.deepEqual(
    linesOf('error').map(({ task, err }) => `${task} ${err.message}`),
    [...pair, ...pair],
  );
});

test('@Scheduled may be repeated and inherited, and an override drops it', async (t) => {
  const { notes, pass } = await run(
    t,
    app(`export class Base {
      @Scheduled({ fixedRate: 100, initialDelay: 10 }) @Scheduled({ fixedRate: 100, initialDelay: 20 }) kept() { note('kept'); }
      @Scheduled({ fixedRate: 100 }) dropped() {}
    }
    @Component() export class Job extends Base { override dropped() { note('dropped'); } }`),
  );
  await pass(50);
  t.deepEqual(notes, ['kept@10', 'kept@20']);
});

test('a delay that no timer can hold is waited out', async (t) => {
  const { notes, pass } = await run(t, app(job(`@Scheduled({ fixedDelay: ${30 * DAY} }) run() { note('run'); }`)));
  await pass(31 * DAY, DAY);
  t.deepEqual(notes, ['run@0', `run@${30 * DAY}`]);
});

for (const [cron, zone, hours] of [
  ['0 0 6 ? * sat,7', 'UTC', [54, 78, 222, 246]],
  ['0 0 0 1-7 * MON', 'UTC', [96]],
  ['0 0 0 */5 JAN ?', 'UTC', [96, 216]],
  ['0 0 0 0,3-5 * 3/2', 'UTC', [72]],
  ['0 0 9/6 2 * *', 'Asia/Tokyo', [24, 30, 36]],
  ['0 0 0 3 * *', 'GMT-02:00', [50]],
]) {
  test(`the cron expression '${cron}' in ${zone} selects what it does in Spring`, async (t) => {
    const { notes, pass } = await run(
      t,
      app(job(`@Scheduled({ cron: '${cron}', zone: '${zone}' }) run() { note(''); }`)),
    );
    await pass(11 * DAY, DAY / 24);
    t.deepEqual(
      notes,
      hours.map((hour) => `@${(hour * DAY) / 24}`),
    );
  });
}

test('a run goes through the advice of its bean, also in a cycle', async (t) => {
  const { notes, pass } = await run(
    t,
    app(`
    ${job("@Autowired() other!: Other; @Scheduled({ fixedDelay: 100 }) run() { note('run'); }")}
    @Component() export class Other { @Autowired() job!: Job; @Scheduled({ fixedDelay: 100, initialDelay: 10 }) run() { note('other'); } }
    @Component() @Aspect() export class Watch { @Around('execution(* run(..))') watch(point: ProceedingJoinPoint) { note('advice'); return point.proceed(); } }`),
  );
  await pass(10);
  t.deepEqual(notes, ['advice@0', 'run@0', 'advice@10', 'other@10']);
});

test('the tasks of a lazy bean start when it is made, outside the call that made it', async (t) => {
  const { context, notes, pass } = await run(
    t,
    app(
      job(`probe?: () => unknown; @Scheduled({ fixedDelay: 100 }) run() { note(\`\${this.probe!()}\`); }`, '@Lazy()'),
    ),
  );
  await pass(50);
  const request = new AsyncLocalStorage();
  request.run('in a request', () => context.getBean('job')).probe = () => request.getStore();
  await pass(0);
  t.deepEqual(notes, ['undefined@50']);
});

test('the option lazy does not put off a bean that has tasks', async (t) => {
  const { notes, pass } = await run(t, app(job("@Scheduled({ fixedDelay: 100 }) run() { note('run'); }")), {
    lazy: true,
  });
  await pass(0);
  t.deepEqual(notes, ['run@0']);
});

test('each prototype has its own tasks, and those of a scoped bean end with it', async (t) => {
  const { context, notes, pass } = await run(
    t,
    app(`
    ${job("@Scheduled({ fixedDelay: 100 }) run() { note('prototype'); }", "@Scope('prototype')")}
    @Component() @Scope('request', { proxy: true }) export class Visit { touch() {} @Scheduled({ fixedDelay: 100 }) run() { note('request'); } }`),
  );
  context.getBean('job');
  context.getBean('job');
  await context.runInScope('request', () => (context.getBean('visit').touch(), pass(0)));
  await pass(100);
  t.deepEqual(notes, ['prototype@0', 'prototype@0', 'request@0', 'prototype@100', 'prototype@100']);
});

test('what a @Bean method returns is scheduled by its real class', async (t) => {
  const { notes, pass } = await run(
    t,
    app(`export interface Work {}
    export class Job implements Work { @Scheduled({ fixedDelay: 100 }) run() { note('run'); } }
    @Configuration() export class Jobs { @Bean() job(): Work { return new Job(); } }`),
  );
  await pass(0);
  t.deepEqual(notes, ['run@0']);
});

test('close waits for a running task before it destroys any bean, and starts no other', async (t) => {
  const { context, notes, pass } = await run(
    t,
    app(`
    ${job("@Scheduled({ fixedRate: 10 }) async run() { await sleep(50); note('ended'); }")}
    @Component() export class Unrelated { @PreDestroy() close() { note('destroyed'); } }`),
  );
  await pass(10);
  await Promise.all([context.close(), pass(200)]);
  t.deepEqual(notes, ['ended@50', 'destroyed@50']);
});

test('a task may close its own context', async (t) => {
  const { notes, pass } = await run(
    t,
    app(
      job(`constructor(private context: ApplicationContext) {}
    @Scheduled({ fixedRate: 10 }) async run() { await this.context.close(); await sleep(20); note('ended'); }
    @PreDestroy() close() { note('destroyed'); }`),
    ),
  );
  await pass(100);
  t.deepEqual(notes, ['ended@20', 'destroyed@20']);
});

test('a second refresh ends the tasks of the first', async (t) => {
  const { context, notes, pass } = await run(
    t,
    app(job("@Scheduled({ fixedRate: 100, initialDelay: 50 }) run() { note('run'); }")),
  );
  await pass(20);
  await context.refresh();
  await pass(100);
  t.deepEqual(notes, ['run@70']);
});

test('each context of a blueprint has its own tasks and settings', async (t) => {
  const { notes, pass } = fakeClock(t);
  const root = project(t, app(job("@Scheduled({ fixedRate: 100, initialDelay: '${wait}' }) run() { note('run'); }")));
  const blueprint = await loadBlueprint({ root, scan: ['src'], cache: false, workers: 0 });
  const contexts = [];
  for (let at = 0; at < 40; at++) contexts.push(await blueprint.createContext({ properties: { wait: `${10 * at}` } }));
  for (const context of contexts.filter((_, at) => at !== 1 && at !== 39)) await context.close();
  await pass(390);
  t.deepEqual(notes, ['run@10', 'run@110', 'run@210', 'run@310', 'run@390']);
});

test('@Scheduled with no enabler is reported, and nothing runs', async (t) => {
  const { linesOf, notes, pass } = await run(t, app(job("@Scheduled({ fixedRate: 10 }) run() { note('run'); }"), ''));
  await pass(20);
  t.deepEqual(notes, []);
  t.regex(linesOf('warn')[0].message, /@Scheduled has no effect on 'job', because nothing has @EnableScheduling/);
});

for (const [fault, written, message] of [
  ['no trigger', '{ initialDelay: 5 }) run(', /has none/],
  ['two triggers', "{ fixedRate: 5, cron: '* * * * * *' }) run(", /has fixedRate and cron/],
  ['a parameter', '{ fixedRate: 5 }) run(size: number', /has parameters/],
  ['a rate of 0', '{ fixedRate: 0 }) run(', /fixedRate of the task job.run\(\) cannot be '0'/],
  ['a delay that is no number', "{ fixedDelay: '5s' }) run(", /cannot be '5s'/],
  ['five cron fields', "{ cron: '* * * * *' }) run(", /needs 6 fields, and has 5/],
  ['an hour out of range', "{ cron: '0 0 24 * * *' }) run(", /hour/],
  ['a day that never comes', "{ cron: '0 0 0 30 2 *' }) run(", /no such day/],
  ['an unknown zone', "{ cron: '0 0 0 * * *', zone: 'Europe/Rom' }) run(", /Europe\/Rome/],
  ['an initial delay for cron', "{ cron: '0 0 0 * * *', initialDelay: 5 }) run(", /initial delay/],
]) {
  test(`a task with ${fault} fails the refresh`, async (t) => {
    const error = await failure(t, 'INVALID_DEFINITION', start(t, app(job(`@Scheduled(${written}) {}`))));
    t.regex(error.message, message);
    t.regex(error.location.file, /app\.ts$/);
  });
}

test('a post-processor, and a bean that it needs, have their tasks too', async (t) => {
  const { context, notes, pass } = await run(
    t,
    app(`import type { BeanPostProcessor } from 'roastery';
    @Component() export class Metrics { @Scheduled({ fixedDelay: 1000 }) flush(): void { note('flush'); } }
    @Component() export class Meter implements BeanPostProcessor {
      constructor(readonly metrics: Metrics) {}
      postProcessAfterInitialization(bean: unknown): unknown { return bean; }
      @Scheduled({ fixedDelay: 1000 }) read(): void { note('read'); }
    }`),
  );
  await pass(10);
  await context.close();
  t.deepEqual(notes.sort(), ['flush@0', 'read@0']);
});
