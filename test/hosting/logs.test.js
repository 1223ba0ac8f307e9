import { pathToFileURL } from 'node:url';
import test from 'ava';
import { pino } from 'pino';
import { startShop } from './shop.js';

/** Plain JavaScript, so that the test can make the very same calls on pino itself. */
const CALLS = `
  class Card {
    number = '4111';
    holder = 'Ada';
    get brand() { return 'Visa'; }
    toJSON() { return { holder: this.holder }; }
    toString() { return 'a card'; }
  }
  class PayError extends Error {
    status = 402;
    paid = { at: new Date(0), card: new Card() };
    toJSON() { return { short: true }; }
  }
  const stackless = (error) => Object.assign(error, { stack: 'somewhere' });
  const failure = () => stackless(new PayError('declined', { cause: stackless(new TypeError('no funds')) }));

  export const calls = {
    toJson: (log) => log.info({ paid: [new Card()], link: new URL('http://localhost/a'), bytes: Buffer.from('a') }, 'm'),
    redaction: (log) => log.info({ password: 'p', user: { token: 't', name: 'ada', greet() {} } }, 'm'),
    placeholders: (log) => log.info('%s %d %i %j %o %% %x %s %s', new Card(), '2.5', 2.5, 'a', new Card(), 1, null),
    redactedPlaceholder: (log) => log.info('as %o', { password: 'p', name: 'ada' }),
    surplus: (log) => log.info('%s sure', 'quite', { password: 'p' }, 'more'),
    noMessage: (log) => (log.info({ a: 1 }), log.info({ msg: 'own' }), log.info(null, 'n'), log.info(undefined, 'u'), log.info(7)),
    errors: (log) => (log.error(failure()), log.error({ err: failure() }), log.error(failure(), 'with %s', 'text')),
    otherErrors: (log) => log.error({ error: failure(), plain: stackless(new Error('e')), err: 'text' }, 'm'),
    aggregate: (log) => log.error(stackless(new AggregateError([failure()], 'all'))),
    oddValues: (log) => log.info({ n: 2n, x: NaN, m: new Map([[1, 2]]), f() {}, s: Symbol(), u: undefined, l: [, () => {}] }),
    cycle: (log) => { const ring = { name: 'ring', list: [] }; ring.list.push(ring); log.info({ ring }, 'm'); },
    touchy: (log) => log.info({ bad: { get part() { throw new Error('no'); } }, good: 1 }, 'm'),
    serializer: (log) => log.info({ card: new Card() }, 'm'),
    request: (log) => log.info({ method: 'GET', url: '/a', headers: { host: 'a' }, socket: { remotePort: 1 } }, 'm'),
    children: (log) => log.child({ a: 1, password: 'p' }).child({ paid: new Card() }, { msgPrefix: '[b] ' }).info({ c: 3 }, 'm'),
    childRedaction: (log) => log.child({}, { redact: { paths: ['pin'], censor: '*' } }).child({}).info({ pin: 1 }, 'm'),
    childSerializer: (log) => log.child({}, { serializers: { it: (card) => card.brand } }).info({ it: new Card() }, 'm'),
    levels: (log) => {
      log.debug('hidden');
      log.silent('hidden');
      log.audit('own level');
      log.fatal('fatal');
      const chatty = log.child({}, { level: 'trace' });
      chatty.child({}).trace('shown');
      chatty.level = 'error';
      chatty.warn('hidden');
      log.info({ level: undefined, is: [log.level, log.levelVal, log.isLevelEnabled('debug'), log.isLevelEnabled('audit')] });
    },
  };`;

const files = {
  'src/calls.js': CALLS,
  'src/diary.ts': `
    import { ApplicationContext, Component } from 'roastery';
    import { calls } from './calls.js';
    @Component() export class Diary {
      constructor(private readonly context: ApplicationContext) {}
      make(call: string) { calls[call](this.context.logger); }
      flood() {
        let [deep, wide]: unknown[] = [{}, {}];
        for (let level = 0; level < 20_000; level++) deep = { deep };
        for (let level = 0; level < 60; level++) wide = [wide, wide];
        for (const value of [deep, wide, new Array(2 ** 31), Array(100_000).fill('x'.repeat(100_000))]) {
          this.context.logger.warn({ value }, 'large');
        }
      }
    }`,
};

function recordingPino(options) {
  const lines = [];
  const settings = {
    base: undefined,
    timestamp: false,
    redact: ['password', 'user.token'],
    customLevels: { audit: 35 },
    serializers: { card: ({ brand, number }) => `${brand} ${number.slice(-1)}` },
    ...options,
  };
  return { lines, logger: pino(settings, { write: (line) => lines.push(JSON.parse(line)) }) };
}

for (const [place, dedicated, options] of [
  ['a thread', false, {}],
  ['a child process', 'process', {}],
  ['a thread, with keys of its own', false, { messageKey: 'text', nestedKey: 'data', msgPrefix: '> ' }],
]) {
  test(`pino writes the same for a tenant in ${place} as when it is called directly`, async (t) => {
    const [hosted, direct] = [recordingPino(options), recordingPino(options)];
    const { host, root } = await startShop(t, { files, logger: hosted.logger });
    const diary = (await host.open('acme', { dedicated })).bean('diary');
    const { calls } = await import(pathToFileURL(`${root}/src/calls.js`));
    for (const [name, call] of Object.entries(calls)) {
      hosted.lines.length = direct.lines.length = 0;
      call(direct.logger.child({ tenant: 'acme' }));
      await diary.make(name);
      t.not(direct.lines.length, 0);
      t.deepEqual(hosted.lines, direct.lines, name);
    }
  });
}

test('a logger that is not pino gets an object and a finished message', async (t) => {
  const { host, logs } = await startShop(t, { files });
  const diary = (await host.open('acme')).bean('diary');
  logs.length = 0;
  for (const call of ['surplus', 'errors', 'toJson']) await diary.make(call);
  t.deepEqual(
    logs.map(({ message }) => message),
    ['quite sure', 'declined', 'declined', 'with text', 'm'],
  );
  t.true(logs[1].err instanceof Error);
  t.like(logs[1], { tenant: 'acme', err: { status: 402, cause: { name: 'TypeError' } } });
  t.deepEqual(logs[4].paid, [{ holder: 'Ada' }]);
});

test('an entry that is too deep or too large is cut short, and ends nothing', async (t) => {
  const { logger, lines } = recordingPino({ level: 'warn' });
  const { host } = await startShop(t, { files, logger });
  for (const dedicated of [false, 'process'])
    await (await host.open(`${dedicated}`, { dedicated })).bean('diary').flood();
  t.is(lines.length, 8);
  for (const text of lines.map((line) => JSON.stringify(line))) {
    t.true(text.includes('[Truncated]') && text.includes('"msg":"large"'));
    t.true(text.length < 5_000_000);
  }
  t.is(host.status().failures, 0);
});

test('an entry that a serializer throws on is reported, and fails no call', async (t) => {
  const { logger, lines } = recordingPino({ level: 'info', serializers: { card: (card) => card.toJSON() } });
  const { host } = await startShop(t, { files, logger });
  await (await host.open('acme')).bean('diary').make('serializer');
  t.like(lines.at(-1), {
    tenant: 'acme',
    msg: "An entry of a tenant's log could not be written",
    err: { type: 'TypeError' },
  });
});
