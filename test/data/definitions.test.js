// A lazy context checks its repositories without opening a database.
import { createServer } from 'node:net';
import test from 'ava';
import fc from 'fast-check';
import { ContainerError } from 'roastery';
import { failure, start } from '../support/project.js';

function startWith(t, method, options = { lazy: true }) {
  const source = `import { Configuration } from 'roastery'; import { type CrudRepository, EnableRepositories } from 'roastery/data';
    @Configuration() @EnableRepositories() export class App {}
    type Lot = { id: number; name: string; orderId: number; termsAndConditions: string };
    export interface Lots extends CrudRepository<Lot, number> {
      ${method}
    }`;
  return start(t, { 'src/app.ts': source }, options);
}

for (const [method, message] of [
  ['findByNmae(name: string): Promise<Lot[]>', /Did you mean 'name'/],
  ['findByNameAnd(name: string): Promise<Lot[]>', /ends where a field should follow/],
  ['findByNameOrderByPrice(name: string): Promise<Lot[]>', /has 'Price'/],
  ['deleteBy(): Promise<void>', /ends where a field should follow/],
  ['fetchEverything(): Promise<Lot[]>', /No query can be derived/],
  ['findByNameAndId(name: string): Promise<Lot[]>', /2 value\(s\), but the method has 1/],
  ['delete(id: number): Promise<void>', /delete\(entity: Lot\)/],
  ['findByName(name: string): Lot[]', /returns a promise/],
  ['/** @query select :nmae */ one(name: string): Promise<string>', /Did you mean 'name'/],
  ['/** @query select * from ${table} */ all(table: string): Promise<Lot[]>', /never spliced/],
]) {
  test(`${method} fails the refresh at its line`, async (t) => {
    const error = await failure(t, 'INVALID_DEFINITION', startWith(t, method));
    t.regex(error.message, message);
    t.is(error.location.line, 5);
  });
}

test('the name of a field may hold the words of a query', async (t) => {
  const context = await startWith(
    t,
    'findByOrderIdOrTermsAndConditionsOrderByOrderId(id: number, terms: string): Promise<Lot[]>',
  );
  t.deepEqual(context.getBeanNamesForType('app.Lots'), ['lots']);
});

test('any name is a query or a ContainerError', async (t) => {
  const word = fc.constantFrom(
    ...'By And Or OrderBy Name Id OrderId In Is Not Null Desc Asc Top 3 All IgnoreCase x _'.split(' '),
  );
  const name = fc
    .tuple(fc.constantFrom('find', 'findBy', 'countBy', 'delete', 'x'), fc.array(word))
    .map((parts) => parts.flat().join(''));
  const settles = (method) =>
    startWith(t, `${method}(value: string): Promise<Lot[]>`).then(
      () => true,
      (error) => error instanceof ContainerError,
    );
  await t.notThrowsAsync(fc.assert(fc.asyncProperty(name, settles), { seed: 9, numRuns: 60 }));
});

test('a very long name is read to its end', async (t) => {
  const error = await failure(
    t,
    'INVALID_DEFINITION',
    startWith(t, `findBy${'NameAnd'.repeat(20_000)}Id(): Promise<Lot[]>`),
  );
  t.regex(error.message, /compares with 20001 value/);
});

test('a server that cannot be used fails the refresh, and its password is not shown', async (t) => {
  const server = createServer((socket) => socket.destroy());
  await new Promise((resolve) => server.listen(0, '127.0.0.1', resolve));
  t.teardown(() => server.close());
  const properties = { 'datasource.url': `postgres://shop:hunter2@127.0.0.1:${server.address().port}/shop` };
  const { message } = await failure(t, 'BEAN_CREATION_FAILED', startWith(t, '', { properties }));
  t.regex(message, /datasource\.url/);
  t.notRegex(message, /hunter2/);
});
