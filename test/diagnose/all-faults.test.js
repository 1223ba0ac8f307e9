import test from 'ava';
import { source } from '../components/support.js';
import { project } from '../support/project.js';
import { application, roasteryJson } from './support.js';

const MISSING = 'export interface Gateway {} @Service() export class Checkout { constructor(gateway: Gateway) {} }';

async function faultsOf(t, files, ...flags) {
  const root = project(t, files);
  const { status, faults } = await roasteryJson(root, 'check', ...flags);
  t.is(status, 1);
  return faults.map(({ code, location }) => `${code} ${location.file.slice(root.length + 1)}:${location.line}`);
}

test('a syntax error hides neither another nor the faults of sound files', async (t) => {
  const broken = source('@Service() export class {{');
  t.deepEqual(await faultsOf(t, application(MISSING, { 'src/a.ts': broken, 'src/z.ts': broken })), [
    'INVALID_DEFINITION src/a.ts:1',
    'INVALID_DEFINITION src/z.ts:1',
    'NO_SUCH_BEAN src/app.ts:1',
  ]);
});

test('a placeholder with no value hides no other fault of its bean', async (t) => {
  const beans = `<beans><bean id="cup" class="app.Cup" init-method="rinse">
    <constructor-arg value="\${size}"/>
    <property name="price" value="\${price}"/>
    <property name="shots" value="two"/>
    <property name="handle" value="1"/>
  </bean></beans>`;
  const files = application('export class Cup { price = 0; shots = 0; constructor(size: number) {} }', {
    'beans.xml': beans,
  });
  t.deepEqual(await faultsOf(t, files, '--config', 'beans.xml'), [
    'UNRESOLVED_PLACEHOLDER beans.xml:3',
    'UNRESOLVED_PLACEHOLDER beans.xml:1',
    'TYPE_MISMATCH beans.xml:4',
    'INVALID_PROPERTY beans.xml:5',
    'INVALID_DEFINITION beans.xml:1',
  ]);
});

test('each bad pointcut is a fault, and each unknown name that an expression is sure to need', async (t) => {
  const files =
    application(`import { Aspect, Before } from 'roastery'; @Aspect() @Component() export class Audit { @Before('bean(') first() {}
    @Before('nowhere()') second() {} }
    @Service() export class Till { @Value('#{ghost.rate}') rate!: number;
      @Value('#{T(no.Such).VAT}') vat!: number;
      @Value('#{true ? T(Math).PI : ghost.rate}') sound!: number; }`);
  t.deepEqual(await faultsOf(t, files), [
    'INVALID_DEFINITION src/app.ts:1',
    'INVALID_DEFINITION src/app.ts:2',
    'INVALID_EXPRESSION src/app.ts:3',
    'INVALID_EXPRESSION src/app.ts:4',
  ]);
});

test('a singleton may hold a session bean only through a proxy', async (t) => {
  const files = application(`@Service() @Scope('session') export class Basket {}
    @Service() @Scope('session', { proxy: true }) export class Wallet {}
    @Service() export class Till { constructor(basket: Basket, wallet: Wallet) {} }`);
  const faults = await faultsOf(t, files);
  t.deepEqual(
    faults.map((fault) => fault.split(' ')[0]),
    ['SCOPE_NOT_ACTIVE'],
  );
});
