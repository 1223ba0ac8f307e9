import test from 'ava';
import { failure } from '../support/project.js';
import { startShop, whoLogged } from './shop.js';

const files = {
  'src/ledger.ts': `
    import { isMainThread } from 'node:worker_threads';
    import {
      ApplicationContext, Component, EventListener, ContextRefreshedEvent, PostConstruct, PreDestroy, type Remote, Scope,
      type ApplicationListener, ContextClosedEvent, type SmartLifecycle,
    } from 'roastery';

    export interface Numbers { next(): Promise<number> }

    @Component() export class Ledger implements Numbers {
      private last = 0;
      constructor(private readonly context: ApplicationContext) {}
      @PostConstruct() async load() {
        this.context.logger.info({ isMainThread }, 'ledger made');
        await new Promise((done) => setTimeout(done, 30));
      }
      @PreDestroy() save() { this.context.logger.info({ last: this.last }, 'ledger saved'); }
      @EventListener() onRefresh(event: ContextRefreshedEvent) { this.last += 100; }
      async next() { return ++this.last; }
      refuse() { throw Object.assign(new Error('closed for audit'), { code: 'E_AUDIT' }); }
    }

    @Component() export class Clerk {
      constructor(private readonly numbers: Numbers, private readonly ledger: Remote<Ledger>) {}
      issue() { return this.numbers.next(); }
      tryRefused() { return this.ledger.refuse(); }
      @PreDestroy() leave() { return this.numbers.next(); }
    }

    @Component() export class Pump implements SmartLifecycle, ApplicationListener<ContextClosedEvent> {
      onApplicationEvent() { this.running = false; }
      private running = false;
      start() { this.running = true; }
      stop() { this.running = false; }
      isRunning() { return this.running; }
    }

    @Component() @Scope('prototype') export class Slip {}`,
};

test('a shared bean is made once, in the coordinator, and outlives threads and tenants', async (t) => {
  const { host, logs } = await startShop(t, { files, threads: 2, shared: ['ledger'] });
  const tenants = await Promise.all([host.open('a'), host.open('b'), host.open('c', { dedicated: 'process' })]);
  const numbers = await Promise.all(tenants.map((tenant) => tenant.bean('clerk').issue()));
  t.deepEqual(numbers.toSorted(), [1, 2, 3]);
  t.like(
    logs.filter(({ message }) => message === 'ledger made'),
    [{ isMainThread: true, tenant: undefined }],
  );
  t.is(whoLogged(logs, 'ledger made').length, 1);
  t.deepEqual(whoLogged(logs, 'opened').toSorted(), ['a', 'b', 'c']);

  await failure(t, 'WORKER_FAILED', tenants[0].bean('till').exit());
  t.is(await tenants[0].bean('ledger').next(), 4);
  t.is(await host.shared('ledger').next(), 5);
  await t.throwsAsync(tenants[1].bean('clerk').tryRefused(), { code: 'E_AUDIT' });
  await failure(t, 'NO_SUCH_BEAN', host.shared('clerk').issue());

  await host.close();
  t.deepEqual(
    logs.flatMap(({ last }) => last ?? []),
    [8],
  );
});

test('a shared bean is started with the host, and no tenant stops it', async (t) => {
  const { host } = await startShop(t, { files, shared: ['pump'] });
  t.true(await host.shared('pump').isRunning());
  await (await host.open('a')).close();
  t.true(await host.shared('pump').isRunning());
});

test('only a singleton of the application can be shared', async (t) => {
  const { message } = await failure(t, 'NO_SUCH_BEAN', startShop(t, { files, shared: ['leger'] }));
  t.regex(message, /Did you mean 'ledger'/);
  await failure(t, 'INVALID_DEFINITION', startShop(t, { files, shared: ['slip'] }));
});

test('a placeholder that only tenants fill troubles the coordinator only if a shared bean needs it', async (t) => {
  const more = {
    'sign.ts': `export class Sign { text = ''; read() { return this.text; } }`,
    'beans.xml': `<beans>
      <bean id="sign" class="./sign.ts#Sign"><property name="text" value="\${shop.name}"/></bean>
      <bean id="banner" parent="sign"/>
    </beans>`,
  };
  const options = { files: { ...files, ...more }, config: ['beans.xml'], shared: ['ledger', 'banner'] };
  const { host } = await startShop(t, options);
  const tenant = await host.open('a', { properties: { 'shop.name': 'Acme' } });
  t.deepEqual(await Promise.all([tenant.bean('sign').read(), tenant.bean('clerk').issue()]), ['Acme', 1]);
  await failure(t, 'UNRESOLVED_PLACEHOLDER', tenant.bean('banner').read());
});
