import { setImmediate as tick } from 'node:timers/promises';
import fc from 'fast-check';
import { sql } from 'kysely';
import { Database } from 'roastery/data';
import { failure } from '../support/project.js';
import { gate, IMPORTS, onEachEngine, onServer, startOn } from './engines.js';

const FILES = {
  'src/schema.sql': `drop table if exists ledger_entry;
    create table ledger_entry (id serial primary key, name text, unique (name) deferrable initially immediate)`,
  'src/app.ts': `${IMPORTS}
    import { Cacheable, CacheEvict, CachePut, EnableCaching } from 'roastery/caching';
    @Configuration() @EnableCaching() export class Caching {}
    export interface LedgerEntry { id?: number; name: string }
    export interface Entries extends CrudRepository<LedgerEntry, number> { existsByName(name: string): Promise<boolean> }
    type Work = () => Promise<unknown>;

    @Service() export class Ledger {
      reads = 0;
      constructor(private readonly entries: Entries) {}
      @Transactional() async required(work: Work) { return work(); }
      @Transactional({ propagation: 'requiresNew' }) async requiresNew(work: Work) { return work(); }
      @Transactional({ propagation: 'notSupported' }) async notSupported(work: Work) { return work(); }
      @Cacheable('names') async has(name: string) { this.reads++; return this.entries.existsByName(name); }
      @CachePut('names') async put(name: string) { await this.entries.save({ name }); return true; }
      @CacheEvict('names') async add(name: string) { await this.entries.save({ name }); }
      @CacheEvict('names', { allEntries: true }) async addAndClear(name: string) { await this.entries.save({ name }); }
    }

    export class Plain { async above(work: Work) { return work(); } }
    @Transactional() export class Marked extends Plain {
      @Transactional({ propagation: 'notSupported' }) async leaves(work: Work) { return work(); }
    }
    export class Middle extends Marked {}
    @Service() export class Heir extends Middle {
      async added(work: Work) { return work(); }
      override async leaves(work: Work) { return work(); }
    }
    export class Template { @Transactional() async run(work: Work) { return work(); } }
    @Service() export class Overrider extends Template {
      override async run(work: Work) { return work(); }
      async other(work: Work) { return work(); }
    }`,
};

const fail = () => Promise.reject(new Error('spilt'));
const SPILT = { message: 'spilt' };

async function open(t, engine, properties) {
  const context = await startOn(t, engine, FILES, properties);
  const [database, entries, ledger] = [Database, 'entries', 'ledger'].map((key) => context.getBean(key));
  return {
    context,
    database,
    ledger,
    save: (name) => entries.save({ name }),
    names: async () => (await entries.findAll()).map(({ name }) => name).sort(),
    run: (statement) => sql.raw(statement).execute(database.kysely()),
  };
}

onEachEngine('work that began in a transaction which rolled back is refused, however it asks', async (t, engine) => {
  const { database, ledger, save, names, run } = await open(t, engine);
  const over = gate();
  let late;
  const whole = ledger.required(async () => {
    const kysely = database.kysely();
    const ways = [
      () => save('a'),
      () => run("insert into ledger_entry (name) values ('b')"),
      () => kysely.insertInto('ledger_entry').values({ name: 'c' }).execute(),
      () => ledger.required(() => save('d')),
      names,
    ];
    late = [...ways.map((way) => over.then(way)), ledger.required(() => over)];
    await fail();
  });
  await t.throwsAsync(whole, SPILT);
  over.open();
  for (const { cause } of await Promise.all(late.map((work) => failure(t, 'ILLEGAL_STATE', work))))
    t.like(cause, SPILT);
  t.deepEqual(await names(), []);
});

onEachEngine('work may leave a transaction on purpose', async (t, engine) => {
  const { ledger, save, names } = await open(t, engine);
  const over = gate();
  let late;
  const whole = ledger.required(async () => {
    late = [ledger.notSupported(() => save('left')), over.then(() => ledger.requiresNew(() => save('own')))];
    await save('undone').then(fail);
  });
  await t.throwsAsync(whole, SPILT);
  over.open();
  await Promise.all(late);
  t.deepEqual(await names(), ['left', 'own']);
});

onEachEngine('work that outlives a commit goes on, unless it is a method that had joined', async (t, engine) => {
  const { ledger, save, names } = await open(t, engine);
  const over = gate();
  let plain, afterPart, joined;
  await ledger.required(async () => {
    plain = over.then(() => ledger.required(() => save('plain')));
    await ledger.required(async () => void (afterPart = over.then(() => save('after a part'))));
    joined = ledger.required(() => over.then(() => save('joined')));
  });
  over.open();
  await Promise.all([plain, afterPart, failure(t, 'ILLEGAL_STATE', joined)]);
  t.deepEqual(await names(), ['after a part', 'plain']);
});

onEachEngine('a statement that nobody awaits is part of the outcome', async (t, engine) => {
  const { ledger, save, names } = await open(t, engine);
  await ledger.required(async () => void save('a'));
  const clashing = ledger.required(async () => {
    await save('b');
    save('a').catch(() => {});
  });
  t.like((await failure(t, 'ILLEGAL_STATE', clashing)).cause, { code: '23505' });
  t.deepEqual(await names(), ['a']);
});

onEachEngine('a commit that the database refuses rejects with its reason', async (t, engine) => {
  const { ledger, save, names, run } = await open(t, engine);
  const deferring = ledger.required(() =>
    run('set constraints all deferred').then(() => Promise.all([save('a'), save('a')])),
  );
  await t.throwsAsync(deferring, { code: '23505' });
  t.deepEqual(await names(), []);
});

onEachEngine('a savepoint undoes a failure, but no statement may end the transaction', async (t, engine) => {
  const { database, ledger, save, names, run } = await open(t, engine);
  await ledger.required(async () => {
    await save('a');
    await run('savepoint s');
    await ledger.put('undone');
    await save('a').catch(() => run('-- undo\nrollback to savepoint s'));
    t.false(await ledger.has('undone'));
    const ends = ['begin', 'commit', '/* a /* b */ c */ ROLLBACK', "select ';'; end", 'commit and chain'];
    for (const statement of ends) await failure(t, 'ILLEGAL_STATE', run(statement));
    await run("select 'x; commit', $$; end$$, case when true then 1 end -- ; rollback");
    await run('create function pg_temp.one() returns int begin atomic select 1; end');
    t.true(database.kysely().withSchema('public').isTransaction);
  });
  t.deepEqual([await names(), await ledger.has('undone')], [['a'], false]);
});

onEachEngine('a Kysely that was asked for earlier joins the transaction too', async (t, engine) => {
  const { database, ledger, names } = await open(t, engine);
  const kysely = database.kysely();
  const insert = (into, name) => into.insertInto('ledger_entry').values({ name }).execute();
  await t.throwsAsync(
    ledger.required(() => insert(kysely, 'undone').then(fail)),
    SPILT,
  );
  await kysely.transaction().execute((own) => insert(own, 'kept'));
  const nested = (name, then) => kysely.transaction().execute((own) => insert(own, name).then(then));
  await ledger.required(() => nested('joined'));
  await t.throwsAsync(
    ledger.required(() => nested('with the whole').then(fail)),
    SPILT,
  );
  await failure(
    t,
    'ILLEGAL_STATE',
    ledger.required(() => nested('by itself', fail).catch(() => {})),
  );
  t.deepEqual(await names(), ['joined', 'kept']);
});

onEachEngine('a transaction that a statement leaves open is never lent to another caller', async (t, engine) => {
  const { save, names, run } = await open(t, engine, { 'datasource.pool-size': 1 });
  const insert = (name) => `insert into ledger_entry (name) values ('${name}')`;
  await t.throwsAsync(run(`begin; ${insert('failed')}; select 1/0; commit`), { code: '22012' });
  await failure(t, 'ILLEGAL_STATE', run(`begin; ${insert('open')}`));
  await run(`begin; ${insert('whole')}; commit`);
  await run(insert('later'));
  await save('saved');
  t.deepEqual(await names(), ['later', 'saved', 'whole']);

  const files = { ...FILES, 'src/data.sql': `begin; ${insert('seed')};` };
  const { message } = await t.throwsAsync(startOn(t, engine, files));
  t.regex(message, /data\.sql could not be applied: A statement began a transaction that was not ended/);
});

onServer('what a transaction has read from an older snapshot is not kept', async (t, engine) => {
  const { ledger, names, run } = await open(t, engine);
  const readAfter = (name, meanwhile) =>
    ledger.required(async () => {
      await run('set transaction isolation level repeatable read');
      await names();
      await ledger.notSupported(meanwhile);
      return ledger.has(name);
    });
  t.deepEqual([await readAfter('a', () => ledger.add('a')), await ledger.has('a')], [false, true]);
  t.deepEqual([await readAfter('b', names), await ledger.has('b'), ledger.reads], [false, false, 3]);
});

onEachEngine('@Transactional is inherited by subclasses and by overriding methods', async (t, engine) => {
  const { context, database } = await open(t, engine);
  const [heir, overrider] = [context.getBean('heir'), context.getBean('overrider')];
  const isInside = async () => database.kysely().isTransaction;
  t.deepEqual([await heir.added(isInside), await overrider.run(isInside)], [true, true]);
  t.deepEqual(
    [await heir.above(isInside), await heir.leaves(isInside), await overrider.other(isInside)],
    [false, false, false],
  );
});

onEachEngine('a transaction that waits for a connection which only it can free is told so', async (t, engine) => {
  const properties = { 'datasource.pool-size': 1, 'datasource.connection-timeout': 2000 };
  const { ledger, save, names } = await open(t, engine, properties);
  await failure(
    t,
    'TIMEOUT',
    ledger.required(() => ledger.notSupported(() => save('a'))),
  );
  t.deepEqual(await names(), []);
});

onEachEngine('closing refuses those who wait in vain, and lets a running transaction finish', async (t, engine) => {
  const { context, ledger, save } = await open(t, engine, { 'datasource.pool-size': 1 });
  const [begun, mayEnd] = [gate(), gate()];
  const running = ledger.required(() => (begun.open(), mayEnd.then(() => save('finished'))));
  await begun;
  const waiting = save('waiting');
  const closed = context.close();
  await failure(t, 'ILLEGAL_STATE', waiting);
  mayEnd.open();
  t.like(await running, { name: 'finished' });
  await closed;
  await failure(t, 'ILLEGAL_STATE', save('too late'));
});

onEachEngine('closing undoes a transaction that does not end in time', async (t, engine) => {
  const other = await open(t, engine);
  const { context, ledger, save } = await open(t, engine, { 'datasource.connection-timeout': 2000 });
  const closing = ledger.required(() => save('stuck').then(() => context.close()));
  await failure(t, 'ILLEGAL_STATE', closing);
  t.deepEqual(await other.names(), []);
});

onEachEngine('a cache shows a transaction its own writes, and others only what was committed', async (t, engine) => {
  const { ledger } = await open(t, engine);
  const [written, mayEnd] = [gate(), gate()];
  const names = ['put', 'evicted'];
  const hasEach = () => Promise.all(names.map((name) => ledger.has(name)));
  await hasEach();
  const whole = ledger.required(async () => {
    await Promise.all([ledger.put('put'), ledger.add('evicted')]);
    t.deepEqual(await hasEach(), [true, true]);
    written.open();
    await mayEnd;
  });
  await written;
  t.deepEqual(await hasEach(), [false, false]);
  mayEnd.open();
  await whole;
  t.deepEqual([await hasEach(), ledger.reads], [[true, true], 3]);
});

onEachEngine('a cached call in a transaction does not wait for one outside', async (t, engine) => {
  const { ledger } = await open(t, engine, { 'datasource.pool-size': 1 });
  const [begun, asked] = [gate(), gate()];
  const inside = ledger.required(() => (begun.open(), asked.then(() => ledger.has('a'))));
  await begun;
  const outside = ledger.has('a');
  asked.open();
  t.deepEqual(await Promise.all([inside, outside]), [false, false]);
});

onServer('what a transaction has read is not kept if it was changed meanwhile', async (t, engine) => {
  const { ledger } = await open(t, engine);
  await ledger.required(async () => {
    t.false(await ledger.has('a'));
    await ledger.requiresNew(() => ledger.add('a'));
    t.true(await ledger.has('a'));
    t.false(await ledger.has('b'));
    await ledger.notSupported(() => ledger.addAndClear('b'));
  });
  t.true(await ledger.has('b'));
});

// A tree of calls. Its children run one after another, or all at once as in Promise.all.
const { tree } = fc.letrec((tie) => ({
  tree: fc.record({
    wrap: fc.constantFrom('plain', 'required', 'required', 'requiresNew', 'notSupported'),
    isParallel: fc.boolean(),
    catches: fc.nat(3).map((it) => it === 0),
    steps: fc.array(fc.oneof({ maxDepth: 3 }, tie('step'), tie('step'), tie('tree')), { minLength: 1, maxLength: 4 }),
  }),
  step: fc.constantFrom('put', 'put', 'add', 'add', 'addAndClear', 'read', 'read', 'pause', 'throw'),
}));

onEachEngine(
  'any tree of transactional, cached and failing calls leaves the rows of a simple model',
  async (t, engine) => {
    const { ledger, names } = await open(t, engine, { 'datasource.pool-size': 40 });
    // The model: a row is kept if its write resolved, and so did the call that began its transaction, if it had one.
    const writes = [];
    const calls = [];
    const track = (call) => (calls.push(call.catch(() => {})), call);

    async function step(what, unit) {
      if (what === 'pause') return tick().then(tick);
      if (what === 'throw') return fail();
      if (what === 'read')
        return Promise.all(
          [...writes.slice(-3).map(({ name }) => name), `row ${writes.length}`].map((name) => track(ledger.has(name))),
        );
      const write = { name: `row ${writes.length}`, unit };
      writes.push(write);
      await ledger[what](write.name);
      write.hasResolved = true;
    }

    async function call({ wrap: wanted, isParallel, catches, steps }, outer) {
      // PGlite has no second connection for these to await.
      const wrap = engine === 'PGlite' && outer && wanted !== 'plain' ? 'required' : wanted;
      const begins = wrap === 'requiresNew' || (wrap === 'required' && !outer);
      const unit = begins ? {} : wrap === 'notSupported' ? undefined : outer;
      const each = (what) => track(typeof what === 'string' ? step(what, unit) : call(what, unit));
      const work = async () => {
        if (!isParallel) for (const what of steps) await each(what);
        // A caught failure would leave branches running past a commit, where the order of events decides.
        else if (catches) await Promise.allSettled(steps.map(each));
        else
          await Promise.all(steps.map(each)).catch(
            (error) => (unit && (unit.hasStragglers = true), Promise.reject(error)),
          );
      };
      try {
        await (wrap === 'plain' ? work() : ledger[wrap](work));
        if (begins) unit.hasResolved = true;
      } catch (error) {
        if (!catches) throw error;
      }
    }

    const forests = fc.sample(fc.array(tree, { minLength: 1, maxLength: 3 }), {
      seed: 15,
      numRuns: Number(process.env.TREES ?? 120),
    });
    for (const forest of forests) {
      for (const root of forest) track(call(root, undefined));
      while (calls.length > 0) await calls.pop();
    }
    // A straggler may also write after a commit, in a transaction of its own.
    const decided = writes.filter(({ unit }) => !(unit?.hasStragglers && unit.hasResolved));
    const rows = new Set(await names());
    const isKept = ({ hasResolved, unit }) => Boolean(hasResolved && (unit === undefined || unit.hasResolved));
    t.deepEqual(
      decided.filter((write) => rows.has(write.name) !== isKept(write)),
      [],
    );
    t.true(
      decided.filter(isKept).length > 50 && decided.filter((write) => write.hasResolved && !isKept(write)).length > 20,
    );
    for (const { name } of writes) t.is(await ledger.has(name), rows.has(name), name);
  },
);

onEachEngine(
  'weaving brings a transaction to a call on this, but that of a class to no private method',
  async (t, engine) => {
    const context = await startOn(t, engine, {
      ...FILES,
      'src/woven.ts': `import { Configuration, EnableLoadTimeWeaving, Service } from 'roastery';
      import { Transactional } from 'roastery/data';
      import type { Entries } from './app.js';
      @Configuration() @EnableLoadTimeWeaving() export class Weave {}
      @Transactional({ propagation: 'requiresNew' }) @Service() export class Clerk {
        constructor(private readonly entries: Entries) {}
        start(): unknown { return this.book(); }
        async book() { await this.write(); throw new Error('spilt'); }
        private async write() { await this.entries.save({ name: 'tea' }); }
      }`,
    });
    await t.throwsAsync(context.getBean('clerk').start(), SPILT);
    t.deepEqual(await context.getBean('entries').findAll(), []);
  },
);
