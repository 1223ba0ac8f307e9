import test from 'ava';
import { answer, serve, withRouterOptions } from './support.js';

const SOURCE = `export enum Roast { Dark = 'dark', Light = 'light' }
  interface Line { drink: string; cups: number; roast?: Roast }
  type Payment = { kind: 'cash' } | { kind: 'card'; last4: string };
  interface Purchase { id: number; lines: Line[]; due?: Date; note?: string | null; payment?: Payment; tips?: Record<string, number> }
  type Tree = { left?: Tree; a: string } | { left?: Tree; b: string };
  export class Customer { vip = false; private admin = false; constructor(readonly name: string) {} greet() { return 'Hi ' + this.name; } }

  @Controller() export class Input {
    @GetMapping('/path/:id/:file-name')
    path(id: PathVariable<number>, file: PathVariable<string, 'file'>) { return { id, file }; }
    @GetMapping('/query')
    query(hot: RequestParam<boolean>, ids?: RequestParam<number[]>, size: RequestParam<'s' | 'l', 'cup-size'> = 's', page?: RequestParam<number>) {
      return { hot, ids, size, page };
    }
    @GetMapping('/filter') filter(filter: RequestParam<{ roast: Roast; max?: number }>) { return filter; }
    @GetMapping('/header') header(xTableNumber: RequestHeader<number>, agent?: RequestHeader<string, 'User-Agent'>) { return { xTableNumber, agent }; }
    @PostMapping('/purchase') purchase(body: RequestBody<Omit<Purchase, 'id'>>) { return { ...body, year: body.due?.getUTCFullYear() }; }
    @PostMapping('/customer') customer(body: RequestBody<Customer>) { return { ...body, greeting: body.greet() }; }
    @PostMapping('/tree') tree(body: RequestBody<Tree>) { return 'ok'; }
  }`;

const post = (url, payload) => ({ method: 'POST', url, payload, headers: { 'content-type': 'application/json' } });

async function refusal(app, request) {
  const [status, { field, message }] = await answer(app, request);
  return [status, field, message];
}

test('path, query and headers are converted to their declared types', async (t) => {
  const { app } = await serve(t, SOURCE);
  t.deepEqual(await answer(app, '/path/7/007-name'), [200, { id: 7, file: '007' }]);
  t.deepEqual(await answer(app, '/query?hot=false&ids=1,2&page='), [200, { hot: false, ids: [1, 2], size: 's' }]);
  t.deepEqual(await answer(app, '/query?hot=1&ids=1&ids=2&cup-size=l&page=0'), [
    200,
    { hot: true, ids: [1, 2], size: 'l', page: 0 },
  ]);
  t.deepEqual(await answer(app, '/filter?roast=dark&max=3&other=x'), [200, { roast: 'dark', max: 3 }]);
  t.deepEqual(await answer(app, { url: '/header', headers: { 'x-table-number': '4', 'user-agent': 'till' } }), [
    200,
    { xTableNumber: 4, agent: 'till' },
  ]);
});

test('a bad path, query or header gets a 400 that names it', async (t) => {
  const { app } = await serve(t, SOURCE);
  for (const id of ['seven', '1%202', '0x10', 'Infinity', '1e999', '9007199254740993']) {
    t.deepEqual(await refusal(app, `/path/${id}/a-name`), [400, 'id', "The path variable 'id' must be a number."], id);
  }
  const expected = {
    '/query': ['hot', "The query parameter 'hot' is required."],
    '/query?hot=1&hot=0': ['hot', "The query parameter 'hot' must be true or false."],
    '/query?hot=1&ids=1,x': ['ids[1]', "The query parameter 'ids[1]' must be a number."],
    '/query?hot=1&cup-size=m': ['cup-size', "The query parameter 'cup-size' must be 's' or 'l'."],
    '/filter?roast=burnt': ['roast', "The query parameter 'roast' must be one of dark, light."],
    '/header': ['x-table-number', "The header 'x-table-number' is required."],
  };
  for (const [url, details] of Object.entries(expected)) t.deepEqual(await refusal(app, url), [400, ...details]);
});

test('a body is converted, and loses the fields that are not declared', async (t) => {
  const { app } = await serve(t, SOURCE);
  const payment = { kind: 'card', last4: '0042' };
  const sent = {
    id: 1,
    lines: [{ drink: 'tea', cups: '2', free: true }],
    due: '2030-01-02',
    note: null,
    payment,
    tips: { ada: 1 },
  };
  const received = {
    lines: [{ drink: 'tea', cups: 2 }],
    due: '2030-01-02T00:00:00.000Z',
    year: 2030,
    note: null,
    payment,
    tips: { ada: 1 },
  };
  t.deepEqual(await answer(app, post('/purchase', sent)), [200, received]);
});

test('a body of a class is an instance, whose private fields no client can set', async (t) => {
  const { app } = await serve(t, SOURCE);
  t.deepEqual(await answer(app, post('/customer', { name: 'Ada', admin: true, greet: 1 })), [
    200,
    { name: 'Ada', vip: false, admin: false, greeting: 'Hi Ada' },
  ]);
});

test('a bad body gets a 400 that names the field', async (t) => {
  const { app } = await serve(t, SOURCE);
  const bad = [
    [{}, 'lines', 'is required'],
    [{ lines: 'tea' }, 'lines', 'must be a list'],
    [{ lines: [null] }, 'lines[0]', 'is required'],
    [{ lines: [{ drink: 5, cups: 1 }] }, 'lines[0].drink', 'must be text'],
    [{ lines: [{ drink: 'tea', cups: true }] }, 'lines[0].cups', 'must be a number'],
    [{ lines: [], tips: { ada: 'x' } }, 'tips.ada', 'must be a number'],
    [{ lines: [], payment: { kind: 'card' } }, 'payment.last4', 'is required'],
    [{ lines: [], payment: { kind: 'gold' } }, 'payment.kind', "must be 'cash' or 'card'"],
    [{ lines: [], due: '02/01/2030' }, 'due', 'must be a date such as 2030-12-31 or 2030-12-31T08:30:00Z'],
  ];
  for (const [body, field, problem] of bad)
    t.deepEqual(await refusal(app, post('/purchase', body)), [400, field, `The body field '${field}' ${problem}.`]);
  t.deepEqual(await refusal(app, post('/purchase', [])), [400, 'body', 'The body must be an object.']);
  t.deepEqual(await refusal(app, { method: 'POST', url: '/purchase' }), [400, 'body', 'The body is required.']);
  t.is((await app.inject(post('/purchase', '{"lines":'))).statusCode, 400);
});

test('a body may be neither larger than 1 MB nor nested without end', async (t) => {
  const { app } = await serve(t, SOURCE);
  const [status, { code }] = await answer(app, post('/purchase', { note: 'x'.repeat(1024 * 1024) }));
  t.deepEqual([status, code], [413, 'LIMIT_EXCEEDED']);
  const tree = (depth) => `${'{"b":"x","left":'.repeat(depth)}{"a":"x"}${'}'.repeat(depth)}`;
  t.deepEqual(await answer(app, post('/tree', tree(200))), [200, 'ok']);
  t.regex((await refusal(app, post('/tree', tree(20_000))))[2], /nested more than 256 deep/);
});

test('a class takes the whole query as an interface does, with its defaults', async (t) => {
  const { app } = await serve(
    t,
    `export class Filter { customer?: string; page = 1; tags: string[] = []; describe() { return this.customer + ' ' + this.page; } }
    export class Range { constructor(readonly from: number, readonly to = 10) {} }
    @Controller() export class Orders {
      @GetMapping('/orders') list(filter?: RequestParam<Filter>) { return { ...filter, text: filter.describe() }; }
      @GetMapping('/range') range(range: RequestParam<Range>) { return range; }
      @GetMapping('/either') either(by?: RequestParam<{ id: number } | { name: string }>) { return by; }
    }`,
  );
  t.deepEqual(await answer(app, '/orders?customer=ada&tags=a,b&other=1'), [
    200,
    { customer: 'ada', page: 1, tags: ['a', 'b'], text: 'ada 1' },
  ]);
  t.like(await answer(app, '/orders?page=3'), [200, { page: 3 }]);
  t.like(await answer(app, '/orders?page=x'), [400, { message: "The query parameter 'page' must be a number." }]);
  t.deepEqual(await answer(app, '/range?from=2'), [200, { from: 2, to: 10 }]);
  t.like(await answer(app, '/range'), [400, { field: 'from' }]);
  t.deepEqual(await answer(app, '/either?name=ada'), [200, { name: 'ada' }]);
});

test('an object type takes all headers, or all variables of the path', async (t) => {
  const { app } = await serve(
    t,
    `export class Client { userAgent = ''; xRetries = 0; }
    @Controller() export class Orders {
      @GetMapping('/client') client(client?: RequestHeader<Client>) { return client; }
      @GetMapping('/headers') headers(all: RequestHeader<Record<string, string>>) { return all['x-shop']; }
      @GetMapping('/:shop/:till') till(ids: PathVariable<{ shop: string; till: number }>) { return ids; }
      @GetMapping('/by/:a/:b') map(all: PathVariable<Map<string, number>>) { return [...all]; }
    }`,
  );
  const headers = { 'User-Agent': 'curl', 'X-Retries': '2', 'X-Shop': 'north' };
  t.deepEqual(await answer(app, { url: '/client', headers }), [200, { userAgent: 'curl', xRetries: 2 }]);
  t.deepEqual(await answer(app, { url: '/headers', headers }), [200, 'north']);
  t.deepEqual(await answer(app, '/north/3'), [200, { shop: 'north', till: 3 }]);
  t.like(await answer(app, '/north/three'), [400, { field: 'till' }]);
  t.deepEqual(await answer(app, '/by/1/2'), [
    200,
    [
      ['a', 1],
      ['b', 2],
    ],
  ]);
});

test('a class with a converter is made of one value, wherever that is', async (t) => {
  const { app } = await serve(
    t,
    `import { Bean, Configuration, type Converter } from 'roastery';
    export class Money { cents = 0; }
    export class Code { text = ''; }
    @Component() export class ToMoney implements Converter<Money> {
      convert(text: string) { return Object.assign(new Money(), { cents: Number(text) * 100 }); }
    }
    @Configuration() export class Setup {
      @Bean() toCode(): Converter<Code> { return { convert: (text) => Object.assign(new Code(), { text }) }; }
    }
    @Controller() export class Orders {
      @GetMapping('/:least') find(least: PathVariable<Money>, most?: RequestParam<Money>, code?: RequestHeader<Code>) {
        return [least.cents, most?.cents ?? 'none', code?.text ?? 'none'];
      }
    }`,
  );
  t.deepEqual(await answer(app, { url: '/1?most=2', headers: { code: 'x' } }), [200, [100, 200, 'x']]);
  t.deepEqual(await answer(app, '/1?cents=5'), [200, [100, 'none', 'none']]);
});

test("a class is also read from the object that the application's query parser nests under its name", async (t) => {
  const { app } = await serve(
    t,
    `export class Filter { page = 1; }
    @Controller() export class Orders { @GetMapping('/') list(filter: RequestParam<Filter>) { return filter; } }`,
    { server: withRouterOptions({ querystringParser: (page) => ({ filter: { page } }) }) },
  );
  t.deepEqual(await answer(app, '/?4'), [200, { page: 4 }]);
});
