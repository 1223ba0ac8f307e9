import { rmSync, truncateSync } from 'node:fs';
import { join } from 'node:path';
import test from 'ava';
import { command, node, project, writeFiles } from '../support/project.js';
import { buildAndMove } from './support.js';

const KIOSK = {
  'application.yaml': 'price:\n  cents: 300\n  currency: EUR',
  'application-festival.yaml': 'price.cents: 500',
  'src/kiosk.ts': `
    import { Around, Aspect, Component, ConditionalOnProperty, ConfigurationProperties, PostConstruct } from 'roastery';
    import { PreDestroy, Profile, Scope, type BeanPostProcessor, type ProceedingJoinPoint, type Value } from 'roastery';
    export interface Cup { readonly kind: string }
    @Component() @Profile('!festival') export class China implements Cup { kind = 'china'; }
    @Component() @Profile('festival') export class Paper implements Cup { kind = 'paper'; }
    @Component() @ConditionalOnProperty('biscuit') export class Biscuit {}
    @Component() @ConfigurationProperties('price') export class Price { cents = 0; currency = ''; }
    @Component() @Scope('prototype') export class Sale {
      stamp = 'unstamped';
      state = 'open';
      constructor(
        readonly cup: Cup,
        readonly price: Price,
        readonly shots: Value<number, '\${shots:1}'>,
        readonly biscuit?: Biscuit,
      ) {}
      @PostConstruct() pay() { this.state = 'paid'; }
      receipt(): string {
        const { cup, price, shots, biscuit, state, stamp } = this;
        return [cup.kind, price.cents * shots, price.currency, biscuit ? 'biscuit' : 'plain', state, stamp].join(' ');
      }
    }
    @Component() export class Stamper implements BeanPostProcessor {
      postProcessBeforeInitialization(bean: unknown) { if (bean instanceof Sale) bean.stamp = 'stamped'; }
    }
    @Aspect() @Component() export class Frame {
      @Around('execution(* *..Sale.receipt(..))') frame(point: ProceedingJoinPoint) { return '[' + point.proceed() + ']'; }
    }
    @Component() export class Shutter { @PreDestroy() lower() { console.log('closed'); } }`,
  'main.ts': `
    import { createContext } from 'roastery';
    const context = await createContext({ scan: ['src'] });
    const receipts = Array.from({ length: 50 }, () => context.getBean<{ receipt(): string }>('sale').receipt());
    console.log([...new Set(receipts)].join());
    await context.close();`,
};

const STARTS = [
  { receipt: 'china 300 EUR plain' },
  { args: ['--roastery.profiles.active=festival'], receipt: 'paper 500 EUR plain' },
  { args: ['--shots=2', '--biscuit=true'], receipt: 'china 600 EUR biscuit' },
  { variables: { PRICE_CURRENCY: 'CHF', ROASTERY_PROFILES_ACTIVE: 'festival' }, receipt: 'paper 500 CHF plain' },
  { receipt: 'china 300 EUR plain' },
];

async function checkStarts(t, run) {
  for (const { args = [], variables, receipt } of STARTS) {
    const result = await run(args, { env: { ...process.env, ...variables } });
    t.like(result, { status: 0, stdout: `[${receipt} paid stamped]\nclosed\n`, stderr: '' });
  }
}

test('the sources follow the profiles and properties of each start, whatever the last one left in the cache', async (t) => {
  const cwd = project(t, KIOSK);
  await checkStarts(t, (args, options) => node([command, 'run', 'main.ts', '--', ...args], { cwd, ...options }));
});

test('a build follows the profiles and properties of each start, as the sources do', async (t) => {
  await checkStarts(t, (await buildAndMove(t, KIOSK)).run);
});

test('a build keeps nothing of the profiles and properties that it was built with', async (t) => {
  const flags = ['roastery.profiles.active=festival', 'shots=3', 'biscuit=true'].flatMap((pair) => ['--set', pair]);
  await checkStarts(t, (await buildAndMove(t, KIOSK, { flags })).run);
});

test('a build whose plans.json holds no plans works them out as it starts', async (t) => {
  const { run, folder } = await buildAndMove(t, KIOSK);
  writeFiles(folder, { 'plans.json': {} });
  await checkStarts(t, run);
});

const DAMAGES = { missing: (file) => rmSync(file), 'cut short': (file) => truncateSync(file, 20) };
for (const [damage, apply] of Object.entries(DAMAGES)) {
  test(`a build whose plans.json is ${damage} names the file and the fix`, async (t) => {
    const { run, folder } = await buildAndMove(t, KIOSK);
    apply(join(folder, 'plans.json'));
    const { status, stderr } = await run([]);
    t.is(status, 1);
    t.regex(stderr, /cannot read its file '[^']*plans\.json'.*build again/s);
  });
}
