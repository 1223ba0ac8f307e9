import test from 'ava';
import { failure } from '../support/project.js';
import { openTill, startShop } from './shop.js';

const files = {
  'application-export.properties': 'currency=USD',
  'src/wrapping.ts': `import { Component, Profile } from 'roastery';
    @Component('wrapping') @Profile('export') export class Crate { kind() { return 'crate'; } }
    @Component('wrapping') @Profile('!export') export class Bag { kind() { return 'bag'; } }`,
};
const describe = (tenant) => Promise.all([tenant.bean('wrapping').kind(), tenant.bean('till').getCurrency()]);

test('an option of a context or of the host is refused for a tenant, by name', async (t) => {
  const { host } = await startShop(t);
  const options = {
    profiles: ['export'],
    overrides: { till: {} },
    parent: {},
    lazy: true,
    logger: {},
    scan: ['other'],
    args: ['--currency=USD'],
    allowCircularReferences: false,
    shared: ['till'],
    threads: 2,
    maxHeapMb: 64,
    callTimeoutMs: 100,
    idleTimeoutMs: 100,
  };
  for (const [name, value] of Object.entries(options)) {
    const { message } = await failure(t, 'INVALID_DEFINITION', host.open('a', { [name]: value }));
    t.true(message.includes(`cannot have the option \`${name}\``), message);
  }
  t.deepEqual(host.list(), []);
});

test("a misspelt option of a tenant is refused, and the caller's own fields are left alone", async (t) => {
  const { host } = await startShop(t);
  const { message } = await failure(t, 'INVALID_DEFINITION', host.open('a', { propertes: { currency: 'USD' } }));
  t.regex(message, /Did you mean .properties./);
  const till = await openTill(host, 'a', { owner: 'Ada', profiles: undefined, properties: { currency: 'USD' } });
  t.is(await till.getCurrency(), 'USD');
});

test('the refusal of profiles names the property that chooses them, wherever the tenant lives', async (t) => {
  const { host } = await startShop(t, { files });
  const { message } = await failure(t, 'INVALID_DEFINITION', host.open('a', { profiles: ['export'] }));
  t.regex(message, /roastery\.profiles\.active/);
  for (const dedicated of [false, true, 'process']) {
    const tenant = await host.open(`${dedicated}`, { dedicated, properties: { 'roastery.profiles.active': 'export' } });
    t.deepEqual(await describe(tenant), ['crate', 'USD']);
  }
});

test("the host's profiles reach its tenants", async (t) => {
  const { host } = await startShop(t, { files, profiles: ['export'] });
  t.deepEqual(await describe(await host.open('a')), ['crate', 'USD']);
  t.deepEqual(await describe(await host.open('b', { properties: { currency: 'JPY' } })), ['crate', 'JPY']);
});

test('many tenants of one thread each have their own profiles and properties', async (t) => {
  const { host } = await startShop(t, { files });
  const rounds = Array.from({ length: 40 }, (_, round) => ({
    isExport: round % 2 === 1,
    currency: round % 3 === 0 ? undefined : `C${round}`,
  }));
  const tenants = await Promise.all(
    rounds.map(({ isExport, currency }, round) => {
      const properties = { ...(currency && { currency }), ...(isExport && { 'roastery.profiles.active': 'export' }) };
      return host.open(`shop${round}`, { properties });
    }),
  );
  t.deepEqual(
    await Promise.all(tenants.map(describe)),
    rounds.map(({ isExport, currency }) => (isExport ? ['crate', currency ?? 'USD'] : ['bag', currency ?? 'EUR'])),
  );
});
