import fc from 'fast-check';
import { sql } from 'kysely';
import { Database } from 'roastery/data';
import { failure } from '../support/project.js';
import { IMPORTS, onEachEngine, onServer, pglite, setTimeZone, startOn } from './engines.js';

const EARLIEST = Date.parse('-004700-01-01T00:00:00Z');
const DAY_MS = 86_400_000;

/** Early versions of PGlite drop it from the start of any text that they read. */
const BYTE_ORDER_MARK = '\uFEFF';
const [{ mark }] = (await pglite.query(`select '${BYTE_ORDER_MARK}' as mark`)).rows;

const text = fc
  .string({
    unit: fc.oneof(
      fc.constantFrom(...'"\\{},\' \uFEFF[]'),
      fc.constant('NULL'),
      fc.string({ unit: 'binary', minLength: 1, maxLength: 1 }),
    ),
  })
  .filter((it) => !it.includes('\0') && (mark !== '' || !it.startsWith(BYTE_ORDER_MARK)));
const moment = fc.oneof(
  fc.date({ min: new Date(EARLIEST), noInvalidDate: true }),
  fc.date({ min: new Date('1850'), max: new Date('2100'), noInvalidDate: true }),
);
const day = moment.map((date) => new Date(Math.floor(date / DAY_MS) * DAY_MS));
const recent = fc.date({ min: new Date('1850'), max: new Date('2100'), noInvalidDate: true });
const int64 = fc.bigInt({ min: -(2n ** 63n), max: 2n ** 63n - 1n });
const finite = fc.double({ noNaN: true, noDefaultInfinity: true }).map((it) => it + 0);
const { json } = fc.letrec((tie) => ({
  json: fc.oneof(
    { maxDepth: 3 },
    text,
    finite,
    fc.boolean(),
    fc.array(tie('part')),
    fc.dictionary(text, tie('part'), { noNullPrototype: true }),
  ),
  part: fc.oneof({ maxDepth: 3 }, fc.constant(null), tie('json')),
}));
const grind = fc.constantFrom('fine', 'very coarse');

/** The field, its declared type, its column's type, and its values. */
const FIELDS = [
  ['words', 'string', 'text', text],
  ['code', 'string', 'char(8)', fc.stringMatching(/^[a-z]{0,8}$/)],
  ['at', 'Date', 'timestamp', moment],
  ['zoned', 'Date', 'timestamptz', moment],
  ['day', 'Date', 'date', day],
  ['dayText', 'string', 'date', recent.map((date) => date.toISOString().slice(0, 10))],
  ['atText', 'string', 'timestamp', recent.map((date) => date.toISOString())],
  ['epoch', 'number', 'timestamptz', recent.map(Number)],
  ['moments', 'Date[]', 'timestamp[]', fc.array(moment)],
  ['big', 'bigint', 'bigint', int64],
  ['bigText', 'string', 'bigint', int64.map(String)],
  ['bigs', 'bigint[]', 'bigint[]', fc.array(int64)],
  ['safe', 'number', 'bigint', fc.maxSafeInteger()],
  ['price', 'number', 'numeric(12, 2)', fc.integer().map((cents) => cents / 100)],
  ['amount', 'number', 'numeric', finite],
  ['amounts', 'string[]', 'numeric[]', fc.array(int64.map((whole) => `${whole}.0123456789`))],
  ['ratio', 'number', 'double precision', fc.oneof(fc.double(), fc.constant(1e23))],
  ['flag', 'boolean', 'boolean', fc.boolean()],
  ['flagText', 'boolean', 'text', fc.boolean()],
  ['anything', 'unknown', 'jsonb', json],
  ['documents', 'unknown[]', 'json[]', fc.array(json)],
  ['label', 'string', 'jsonb', text.map((it) => `a${it}`)],
  ['tags', 'string[]', 'jsonb', fc.array(text)],
  [
    'log',
    '{ at: Date; seen: Set<string>; total: bigint; by: Map<number, Date> }[]',
    'jsonb',
    fc.array(
      fc.record(
        {
          at: moment,
          seen: fc.array(text).map((it) => new Set(it)),
          total: int64,
          by: fc.array(fc.tuple(fc.nat(), moment)).map((it) => new Map(it)),
        },
        { noNullPrototype: true },
      ),
      { maxLength: 2 },
    ),
  ],
  ['names', '(string | null)[]', 'text[]', fc.array(fc.option(text))],
  ['grid', 'number[][]', 'int[][]', fc.array(fc.tuple(fc.integer(), fc.integer()))],
  ['grind', 'Grind', 'sample_grind', grind],
  ['grinds', 'Set<Grind>', 'sample_grind[]', fc.array(grind).map((it) => new Set(it))],
  ['level', 'Level', 'bigint', fc.constantFrom(0, 1)],
  ['stamps', 'Date[]', 'sample_stamp[]', fc.array(day)],
  ['buffer', 'Buffer', 'bytea', fc.uint8Array().map((it) => Buffer.from(it))],
  ['chunks', 'Uint8Array[]', 'bytea[]', fc.array(fc.uint8Array())],
];

const columnOf = (name) => name.replace(/[A-Z]/g, (capital) => `_${capital.toLowerCase()}`);

function filesFor(fields, methods = '') {
  return {
    'src/app.ts': `${IMPORTS}
      export type Grind = 'fine' | 'very coarse';
      export enum Level { Light, Dark }
      export interface Sample { id?: number; ${fields.map(([name, type]) => `${name}?: ${type}`).join('; ')} }
      export interface Samples extends CrudRepository<Sample, number> {\n${methods}\n}`,
    'src/schema.sql': `drop table if exists sample; drop type if exists sample_grind; drop domain if exists sample_stamp;
      create type sample_grind as enum ('fine', 'very coarse');
      create domain sample_stamp as timestamp(0);
      create table sample (id bigserial primary key, ${fields.map(([name, , column]) => `"${columnOf(name)}" ${column}`)})`,
  };
}

async function open(t, engine, fields, { methods, properties } = {}) {
  const context = await startOn(t, engine, filesFor(fields, methods), properties);
  const database = context.getBean(Database);
  const run = async (statement) => (await sql.raw(statement).execute(database.kysely())).rows;
  return { samples: context.getBean('samples'), database, run };
}

const ZONES = ['UTC', 'America/New_York', 'Asia/Kathmandu'];

onEachEngine('any entity comes back as it was saved, whichever time zone saves and reads it', async (t, engine) => {
  const { samples } = await open(t, engine, FIELDS);
  setTimeZone(t, 'UTC');
  const entities = fc.record(Object.fromEntries(FIELDS.map(([name, , , values]) => [name, values])), {
    noNullPrototype: true,
  });
  for (const [at, entity] of fc.sample(entities, { seed: 15, numRuns: Number(process.env.ENTITIES ?? 90) }).entries()) {
    process.env.TZ = ZONES[at % 3];
    const { id, ...saved } = await samples.save(entity);
    t.deepEqual(saved, entity);
    process.env.TZ = ZONES[Math.floor(at / 3) % 3];
    t.deepEqual(await samples.save(await samples.findById(id)), { id, ...entity });
  }
});

onEachEngine('what a column cannot hold exactly is refused, and no row is written', async (t, engine) => {
  const cases = [
    ['number', 'numeric(10, 2)', 1.005, /rounded to 2 decimal/],
    ['string[]', 'numeric(10, 2)[]', ['1.50', '0.001'], /rounded to 2 decimal/],
    ['number', 'real', 16_777_217, /rounded/],
    ['bigint', 'double precision', 2n ** 53n + 1n, /rounded/],
    ['number', 'bigint', 2 ** 53, /rounded already/],
    ['Date', 'date', new Date('2030-01-15T08:00:00Z'), /midnight UTC/],
    ['string', 'date', '2030-01-14T23:00:00.000Z', /midnight UTC/],
    ['Date', 'timestamptz(0)', new Date(1500), /seconds would be rounded/],
    ['Date[]', 'sample_stamp[]', [new Date(1)], /seconds would be rounded/],
    ['Date', 'timestamp', new Date(NaN), /invalid Date/],
    ['string', 'text', 'half \uD83D', /half of a character/],
    ['string', 'varchar(3)', 'tea ', /cut off/],
    ['string', 'char(5)', 'tea ', /another value/],
    ['string', 'name', 'é'.repeat(32), /cut to 63 bytes/],
    ['string', 'money', '1.005', /rounded to 2 decimal/],
    ['string', 'interval(0)', '00:00:01.6', /seconds would be rounded/],
    ['string', 'time', '10:00:00+02', /offset/],
    ['unknown', 'jsonb', { at: new Date(0) }, /another value/],
    ['unknown', 'jsonb', [NaN], /another value/],
    ['unknown', 'jsonb', { seen: new Set([1]) }, /another value/],
    ['unknown', 'jsonb', () => {}, /no form/],
    ['unknown', 'text', { a: 1 }, /another value/],
    ['number[][]', 'int[][]', [[]], /empty/],
  ];
  const { samples } = await open(
    t,
    engine,
    cases.map(([type, column], at) => [`f${at}`, type, column]),
  );
  for (const [at, [, , value, reason]] of cases.entries()) {
    const { message } = await failure(t, 'TYPE_MISMATCH', samples.save({ [`f${at}`]: value }));
    t.regex(message, new RegExp(`'f${at}' of Sample`));
    t.regex(message, reason);
  }
  t.is(await samples.count(), 0);
});

onEachEngine('a value that its field cannot hold is refused, and never rounded', async (t, engine) => {
  const { samples, run } = await open(t, engine, [
    ['amount', 'number', 'numeric'],
    ['note', 'unknown', 'jsonb'],
  ]);
  await run(`insert into sample values (1, 0.12345678901234567890, null), (2, null, '[12345678901234567890]'),
    (9007199254740993, 1, null), (3, 1.2500, '[1.50, "12345678901234567890"]')`);
  for (const id of [1, 2]) await failure(t, 'TYPE_MISMATCH', samples.findById(id));
  await run('delete from sample where id < 3');
  t.regex((await failure(t, 'TYPE_MISMATCH', samples.findAll())).message, /column 'id'.*number/);
  await failure(t, 'TYPE_MISMATCH', samples.deleteById(Number('9007199254740993')));
  t.deepEqual(await samples.findById(3), { id: 3, amount: 1.25, note: [1.5, '12345678901234567890'] });

  await run("select setval('sample_id_seq', 9007199254740994)");
  await failure(t, 'TYPE_MISMATCH', samples.save({}));
  t.is(await samples.count(), 2);
});

onEachEngine(
  'saving leaves the microseconds of a timestamp alone, and now() goes by the same clock',
  async (t, engine) => {
    setTimeZone(t, 'Asia/Tokyo');
    const { samples, run } = await open(t, engine, [
      ['at', 'Date', 'timestamp default now()'],
      ['zoned', 'Date', 'timestamptz default now()'],
    ]);
    const { at, zoned } = await samples.save({});
    t.deepEqual(at, zoned);
    await run("update sample set at = '2030-01-15 08:00:00.123456'");
    await samples.save(await samples.findById(1));
    t.deepEqual(await run('select at::text from sample'), [{ at: '2030-01-15 08:00:00.123456' }]);
  },
);

onEachEngine('derived queries, written ones and Kysely send values as save does', async (t, engine) => {
  setTimeZone(t, 'America/New_York');
  const fields = [
    ['at', 'Date', 'timestamp'],
    ['tags', 'string[]', 'jsonb'],
    ['grinds', 'Grind[]', 'sample_grind[]'],
  ];
  const methods = `findByAtInAndTagsAndGrinds(moments: Date[], tags: string[], grinds: Grind[]): Promise<Sample[]>;
    /** @query update sample set tags = :tags where at in (:moments) and grinds && :grinds */
    retag(tags: string[], moments: Set<Date>, grinds: Grind[]): Promise<number>;
    /** @query update sample set tags = jsonb_set(tags, '{0}', :json) returning * */
    setFirstTag(json: string): Promise<Sample>;`;
  const { samples, database } = await open(t, engine, fields, { methods });
  const sample = { at: new Date('2030-11-03T06:30:00Z'), tags: [], grinds: ['fine'] };
  await database.kysely().insertInto('sample').values(sample).execute();
  t.deepEqual(await database.kysely().selectFrom('sample').select(['at', 'tags']).execute(), [
    { at: sample.at, tags: [] },
  ]);
  t.deepEqual(await samples.findByAtInAndTagsAndGrinds([sample.at], [], ['fine']), [{ id: 1, ...sample }]);
  t.is(await samples.retag(['a', 'b'], new Set([sample.at]), ['fine']), 1);
  t.like(await samples.setFirstTag('"c"'), { tags: ['c', 'b'] });
  await samples.delete({ id: 1 });
  t.is(await samples.count(), 0);
});

onEachEngine('a column that is altered is written by its new type', async (t, engine) => {
  const fields = [
    ['price', 'number', 'numeric(5, 1)'],
    ['label', 'string', 'text'],
  ];
  const { samples } = await open(t, engine, fields);
  const { run } = await open(t, engine, fields);
  await failure(t, 'TYPE_MISMATCH', samples.save({ price: 1.25 }));
  await run('alter table sample alter price type numeric(5, 2)');
  t.like(await samples.save({ price: 1.25 }), { price: 1.25 });
});

onEachEngine('rows of the first release still read', async (t, engine) => {
  setTimeZone(t, 'Europe/Berlin');
  const fields = [
    ['settings', 'string', 'jsonb'],
    ['steps', '{ grams: number }[]', 'text'],
    ['event', '{ at: Date }', 'jsonb'],
    ['zoned', 'Date', 'timestamptz'],
  ];
  const { samples, run } = await open(t, engine, fields);
  await run(
    `insert into sample values (1, '{"a": 1}', '[{"grams":5}]', '{"at": "1970-01-01T00:00:00.000Z"}', '1970-01-01T01:00:00+01:00')`,
  );
  const read = await samples.save(await samples.findById(1));
  t.deepEqual(read, {
    id: 1,
    settings: '{"a":1}',
    steps: [{ grams: 5 }],
    event: { at: new Date(0) },
    zoned: new Date(0),
  });
  t.deepEqual(await run("select settings->>'a' as a from sample"), [{ a: '1' }]);
});

onServer(
  'times that the first release wrote to a server by the local clock read after either upgrade step',
  async (t, engine) => {
    setTimeZone(t, 'Europe/Berlin');
    const fields = [
      ['at', 'Date', 'timestamp'],
      ['day', 'Date', 'date'],
    ];
    const utc = await open(t, engine, fields);
    const local = await open(t, engine, fields, { properties: { 'datasource.time-zone': 'local' } });
    const saved = { id: 1, at: new Date('2030-07-15T08:00:00Z'), day: new Date(2030, 6, 15) };
    await local.run("insert into sample values (1, '2030-07-15T10:00:00.000+02:00', '2030-07-15T00:00:00.000+02:00')");
    t.deepEqual(await local.samples.save(await local.samples.findById(1)), saved);
    // The clocks go back at 01:00 UTC, so the local 02:30 comes twice.
    await failure(t, 'TYPE_MISMATCH', local.samples.save({ at: new Date('2030-10-27T01:30:00Z') }));

    await utc.run("update sample set at = at at time zone 'Europe/Berlin' at time zone 'UTC'");
    t.deepEqual(await utc.samples.findById(1), { ...saved, day: new Date('2030-07-15') });
  },
);

onEachEngine('values of less usual types and declarations come back as they were saved', async (t, engine) => {
  const at = new Date('2030-01-31T12:00:00.123Z');
  const cases = [
    ['string[]', 'box[]', ['(1,1),(0,0)', '(3,3),(2,2)']],
    ['string', 'bytea', Buffer.from('deadbeef', 'hex')],
    ["{ is: 'time'; it: Date } | { is: 'text'; it: string }", 'jsonb', { is: 'time', it: at }],
    ["{ is: 'time'; it: Date } | { is: 'text'; it: string }", 'jsonb', { is: 'text', it: at.toJSON() }],
    ['any', 'timestamptz', { toJSON: () => at.toJSON(), toString: () => at.toUTCString() }, at],
    ['string[]', 'jsonb', '["a"]', ['a']],
  ];
  const { samples } = await open(
    t,
    engine,
    cases.map(([type, column], index) => [`f${index}`, type, column]),
  );
  for (const [index, [, , value, back = value]] of cases.entries())
    t.deepEqual((await samples.save(await samples.save({ [`f${index}`]: value })))[`f${index}`], back);
});

onEachEngine('keys and times that SQL puts into JSON are read as their columns are', async (t, engine) => {
  setTimeZone(t, 'Europe/Berlin');
  const query = '/** @query select json_agg(sample) as all from sample */';
  const methods = `${query}\nexact(): Promise<{ all: { id: bigint; at: Date; share: number }[] }>;
    ${query}\nrounded(): Promise<{ all: { id: number }[] }>;`;
  const fields = [
    ['at', 'Date', 'timestamp'],
    ['share', 'string', 'numeric'],
  ];
  const { samples, run } = await open(t, engine, fields, { methods });
  await run("insert into sample values (9007199254740993, '2030-01-31 12:00', 1 / 3.0)");
  t.deepEqual(await samples.exact(), {
    all: [{ id: 9007199254740993n, at: new Date('2030-01-31T12:00Z'), share: 1 / 3 }],
  });
  await failure(t, 'TYPE_MISMATCH', samples.rounded());
});

onServer('a statement may have as many parameters as the protocol allows', async (t, engine) => {
  const { samples, database } = await open(t, engine, [
    ['at', 'Date', 'timestamp'],
    ['tags', 'string[]', 'jsonb'],
  ]);
  const rows = Array.from({ length: 17_000 }, (_, at) => ({ at: new Date(at), tags: ['a'] }));
  await database.kysely().insertInto('sample').values(rows).execute();
  t.deepEqual(await samples.findById(17_000), { id: 17_000, ...rows.at(-1) });
});
