import test from 'ava';
import { ApplicationContext, InitializingBean } from 'roastery';
import { failure, start } from '../support/project.js';

const FILES = {
  'src/pool.ts': `import { Bean, Configuration, Lazy } from 'roastery';
    export class Pool {}
    @Configuration() export class Pools { @Bean() @Lazy() async pool(): Promise<Pool> { return new Pool(); } }`,
  'jobs/job.ts': `import { Autowired, type BeanNameAware } from 'roastery';
    import { Pool } from '../src/pool.js';
    export class Job { constructor(readonly pool: Pool) {} }
    export class Step implements BeanNameAware { name = ''; setBeanName(name: string) { this.name = name; } }
    export interface Oven { heat(): void }
    export class Bake { @Autowired() oven!: Oven; }`,
};

async function open(t) {
  const context = await start(t, FILES);
  return { context, load: (name) => context.types.loadClass(context.types.find(`./jobs/job.ts#${name}`)) };
}

test('an object that needs an async bean is made by createBeanAsync, and is no bean', async (t) => {
  const { context, load } = await open(t);
  const { message } = await failure(t, 'BEAN_IS_ASYNC', () => context.createBean(load('Job')));
  t.regex(message, /createBeanAsync/);
  const job = await context.createBeanAsync(load('Job'));
  t.is(job.pool, context.getBean('pool'));
  t.not(context.createBean(load('Job')), job);
  t.deepEqual(context.getBeanNamesForType(load('Job')), []);
});

test('initializeBean tells an object the name that it is given', async (t) => {
  const { context, load } = await open(t);
  const Step = load('Step');
  t.deepEqual(
    ['a', 'b'].map((name) => context.initializeBean(new Step(), name).name),
    ['a', 'b'],
  );
});

test('what an outside object lacks is an error with its place', async (t) => {
  const { context, load } = await open(t);
  const { message } = await failure(t, 'NO_SUCH_BEAN', () => context.autowireBean(new (load('Bake'))()));
  t.regex(message, /job\.ts:6/);
});

test('a context takes outside objects only while it is open, and only objects', async (t) => {
  const context = new ApplicationContext();
  class Cup {}
  await failure(t, 'ILLEGAL_STATE', () => context.createBean(Cup));
  await context.refresh();
  t.true(context.createBean(Cup) instanceof Cup);
  await failure(t, 'INVALID_DEFINITION', () => context.autowireBean('cup'));
  await failure(t, 'INVALID_DEFINITION', () => context.createBean(InitializingBean));
  await context.close();
  await failure(t, 'ILLEGAL_STATE', () => context.createBean(Cup));
});
