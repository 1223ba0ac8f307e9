import { rmSync } from 'node:fs';
import { join } from 'node:path';
import test from 'ava';
import { createContext } from 'roastery';
import { source } from '../components/support.js';
import { failure, project, writeFiles } from '../support/project.js';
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

const NAMESPACES = ['util', 'context', 'aop']
  .map((prefix) => `xmlns:${prefix}="http://www.springframework.org/schema/${prefix}"`)
  .join(' ');

function withBeans(code, beans, more) {
  const config = { scan: ['src'], config: ['beans.xml'] };
  return application(code, {
    'roastery.config.json': config,
    'beans.xml': `<beans ${NAMESPACES}>${beans}</beans>`,
    ...more,
  });
}

test('a misspelt name or an unknown class hides no other fault of its bean', async (t) => {
  const files = withBeans(
    'export class Cup { size = 0; }',
    `<bean id="cup" clas="app.Cup">
      <propery name="size" value="large"/>
    </bean>
    <bean id="mug" class="app.Mug"><constructor-arg ref="ghost"/>
      <property name="lid" ref="phantom"/>
      <property name="price" value="\${price}"/>
    </bean>`,
  );
  t.deepEqual((await faultsOf(t, files)).sort(), [
    'CLASS_NOT_FOUND beans.xml:4',
    'INVALID_DEFINITION beans.xml:1',
    'INVALID_DEFINITION beans.xml:2',
    'NO_SUCH_BEAN beans.xml:4',
    'NO_SUCH_BEAN beans.xml:5',
    'TYPE_MISMATCH beans.xml:2',
    'UNRESOLVED_PLACEHOLDER beans.xml:6',
  ]);
});

test('what check reads past is still refused by a start on the same cache', async (t) => {
  for (const beans of [
    '<bean clas="java.lang.Object"/>',
    '<aop:config><aop:pointcut id="a" expresion="bean(a)"/></aop:config>',
  ]) {
    const root = project(t, withBeans('', beans));
    const { faults } = await roasteryJson(root, 'check');
    const error = await failure(t, 'INVALID_DEFINITION', createContext({ root, config: ['beans.xml'] }));
    t.deepEqual(
      faults.map(({ summary }) => summary),
      [error.fault.summary],
    );
  }
});

test('a place to scan that does not exist hides no other', async (t) => {
  const root = project(t, application(MISSING));
  const { faults } = await roasteryJson(root, 'check', '--scan', 'lib', '--scan', 'src', '--scan', 'old');
  t.deepEqual(
    faults.map(({ code }) => code),
    ['RESOURCE_NOT_FOUND', 'RESOURCE_NOT_FOUND', 'NO_SUCH_BEAN'],
  );
});

test("a bean file's configurers run in their order", async (t) => {
  const files = withBeans(
    'export class Cup { size = 0; }',
    `<context:property-placeholder order="2"/>
    <context:property-placeholder order="1" location="sizes.properties" ignore-unresolvable="true"/>
    <bean class="app.Cup"><property name="size" value="\${size}"/></bean>`,
    { 'sizes.properties': 'size=3' },
  );
  t.like(await roasteryJson(project(t, files), 'check'), { status: 0, faults: [] });
});

test("Spring's own classes in a bean file lead check to run none of the application", async (t) => {
  const spring = 'org.springframework.beans.factory.config';
  const files = withBeans(
    `export class Shift {} export class Cup { size = 0; static warm() {} }
    @Configuration() export class Setup { @Bean() settings(): Record<string, string> { return { size: '3' }; } }`,
    `<bean class="${spring}.CustomScopeConfigurer">
      <property name="scopes"><map><entry key="shift" value="app.Shift"/></map></property>
    </bean>
    <context:property-placeholder properties-ref="settings"/>
    <bean class="${spring}.MethodInvokingBean"><property name="staticMethod" value="app.Cup.warm"/></bean>
    <util:list id="all"><ref bean="setup"/></util:list>
    <bean id="cup" class="app.Cup" scope="shift"><property name="size" value="\${size}"/></bean>`,
  );
  const { status, possibleFaults, undecided } = await roasteryJson(project(t, files), 'check');
  t.deepEqual([status, possibleFaults.map(({ code }) => code), undecided.length], [0, ['UNRESOLVED_PLACEHOLDER'], 2]);
});

test('an import that breaks after a sound check is found by the next', async (t) => {
  const sound = {
    ...application("import '../lib/round.js'; @Service() export class Till {}"),
    'lib/round.ts': "import './floor.js'; import 'rounding';",
    'lib/floor.ts': '',
    'node_modules/rounding/package.json': { name: 'rounding' },
    'node_modules/rounding/index.js': '',
  };
  const changes = {
    "lib/floor.ts imports './gone.js'": (root) => writeFiles(root, { 'lib/floor.ts': "import './gone.js';" }),
    "lib/round.ts imports './floor.js'": (root) => rmSync(join(root, 'lib/floor.ts')),
    "lib/round.ts imports 'rounding'": (root) => rmSync(join(root, 'node_modules/rounding'), { recursive: true }),
  };
  for (const [broken, change] of Object.entries(changes)) {
    const root = project(t, sound);
    t.like(await roasteryJson(root, 'check'), { status: 0 });
    change(root);
    t.like(await roasteryJson(root, 'check'), {
      faults: [{ summary: `${broken}, which cannot be found.`, path: ['till'] }],
    });
  }
});

test('a scope that nothing registers is a possible fault while no singleton needs its bean', async (t) => {
  const root = project(t, application("@Service() @Scope('prototyp') export class Cup {}"));
  t.like(await roasteryJson(root, 'check'), {
    status: 0,
    possibleFaults: [{ code: 'SCOPE_NOT_ACTIVE', fix: "Did you mean 'prototype'? Register it with `registerScope`." }],
  });
});

test('each placeholder of one text that has no value is a fault', async (t) => {
  const files = withBeans(
    `export class Cup { name = ''; }
    @Service() export class Till { @Value('\${a}/\${unset:\${shop}}/\${b}') url!: string; }`,
    '<bean class="app.Cup"><property name="name" value="${c} ${shop} ${d}"/></bean>',
    { 'application.properties': 'shop=north' },
  );
  const { faults } = await roasteryJson(project(t, files), 'check');
  t.deepEqual(
    faults.map(({ summary }) => /'(.*)'/.exec(summary)[1]),
    ['c', 'd', 'a', 'b'],
  );
});
