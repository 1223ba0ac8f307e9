import test from 'ava';
import { createContext } from 'roastery';
import { source } from '../components/support.js';
import { failure, project } from '../support/project.js';
import { application, roastery, roasteryJson, SHOP } from './support.js';

const BROKEN = `export interface Gateway {} export interface Store {}
  @Service() @Profile('prod') export class Card implements Gateway {}
  @Service() export class Missing { constructor(gateway: Gateway) {} }
  @Service() export class Disk implements Store {} @Service() export class Cloud implements Store {}
  @Service() export class Ambiguous { constructor(store: Store) {} }
  @Service() export class Hen { constructor(egg: Egg) {} } @Service() export class Egg { constructor(hen: Hen) {} }
  @Service() export class Unfilled { constructor(city: Value<string, '\${city}'>) {} }
  @Service() export class Unconverted { constructor(port: Value<number, 'eighty'>) {} }
  @Service() @Scope('request') export class Visit {}
  @Service() export class Holder { constructor(visit: Visit) {} }
  @Service() @Scope(7) export class Misdeclared {}
  export class Plain { size = 0; }`;
const BEANS = `<beans>
  <bean id="property" class="app.Plain"><property name="sise" value="1"/></bean>
  <bean id="method" class="app.Plain" init-method="open"/>
  <bean id="class" class="app.Absent"/>
</beans>`;

test('a sound application passes, with none of its modules run and no colour in a pipe', async (t) => {
  const { status, stdout } = await roastery(project(t, application(SHOP)), 'check');
  t.deepEqual({ status, stdout }, { status: 0, stdout: 'Checked 6 beans: no faults.\n' });
});

test('all faults are reported at once, each with its code, place, chain and fix', async (t) => {
  const root = project(t, application(BROKEN, { 'beans.xml': BEANS }));
  const { status, ok, faults } = await roasteryJson(root, 'check', '--config', 'beans.xml');
  t.deepEqual([status, ok], [1, false]);
  t.deepEqual(
    faults.map(({ code, path, location }) => [code, path[0], location.file.slice(root.length + 1), location.line]),
    [
      ['INVALID_DEFINITION', undefined, 'src/app.ts', 11],
      ['NO_SUCH_BEAN', 'missing', 'src/app.ts', 3],
      ['NO_UNIQUE_BEAN', 'ambiguous', 'src/app.ts', 5],
      ['CIRCULAR_DEPENDENCY', 'hen', 'src/app.ts', 6],
      ['UNRESOLVED_PLACEHOLDER', 'unfilled', 'src/app.ts', 7],
      ['TYPE_MISMATCH', 'unconverted', 'src/app.ts', 8],
      ['SCOPE_NOT_ACTIVE', 'holder', 'src/app.ts', 10],
      ['INVALID_PROPERTY', 'property', 'beans.xml', 2],
      ['INVALID_DEFINITION', 'method', 'beans.xml', 3],
      ['CLASS_NOT_FOUND', 'class', 'beans.xml', 4],
    ],
  );
  t.true(faults.every(({ fix }) => fix.length > 0));
});

test('a fault reads as it does when the application starts, and flags can mend it', async (t) => {
  const code = BROKEN.split('\n').slice(0, 3).join('\n');
  const root = project(t, { 'src/app.ts': source(code) });
  const { faults } = await roasteryJson(root, 'check', '--scan', 'src');
  const error = await failure(t, 'NO_SUCH_BEAN', createContext({ root, scan: ['src'] }));
  t.like(faults[0], JSON.parse(JSON.stringify(error.fault)));
  t.is(faults[0].candidates[0].note, "requires profile 'prod' (active: none)");
  t.is((await roastery(root, 'check', '--scan', 'src', '--profile', 'prod')).status, 0);
});

test("what only the application's own code decides is said, and fails only a strict check", async (t) => {
  const root = project(
    t,
    application(`export interface Shell {} export class Generated {}
      export class OnLinux implements Condition { matches() { return true; } }
      export class OnWindows implements Condition { matches() { return false; } }
      export class Generate implements ImportBeanDefinitionRegistrar { registerBeanDefinitions() {} }
      @Service() @Conditional(OnLinux) export class Bash implements Shell {}
      @Service() @Conditional(OnWindows) export class Cmd implements Shell {}
      @Service() @Import(Generate) export class Runner { constructor(shell: Shell, generated: Generated) {} }`),
  );
  const [lenient, strict] = await Promise.all([roasteryJson(root, 'check'), roastery(root, 'check', '--strict')]);
  t.like(lenient, { status: 0, faults: [], possibleFaults: [{ code: 'NO_UNIQUE_BEAN' }, { code: 'NO_SUCH_BEAN' }] });
  t.deepEqual(
    lenient.undecided.map(({ what }) => what),
    [
      'The condition OnLinux is taken to match.',
      'The condition OnWindows is taken to match.',
      'The registrar Generate may define further beans.',
    ],
  );
  t.is(strict.status, 1);
  t.regex(strict.stdout, /Checked 3 beans: no faults, 2 possible faults, 3 undecided\.\n$/);
});

test('a prototype may be given its strings by its caller, unless it is injected', async (t) => {
  const root = project(
    t,
    application(`@Service() @Scope('prototype') export class Cup { constructor(size: string) {} }
      @Service() @Scope('prototype') export class Lid { constructor(size: string) {} }
      @Service() export class Bar { constructor(cups: ObjectProvider<Cup>, lid: Lid) {} }`),
  );
  t.like(await roasteryJson(root, 'check'), {
    faults: [{ path: ['bar', 'lid'] }],
    possibleFaults: [{ path: ['cup'] }],
  });
});

test("the beans of roastery's own integrations are known", async (t) => {
  const root = project(
    t,
    application(`import { type CrudRepository, EnableRepositories } from 'roastery/data';
      export interface User { id: number }
      export interface Users extends CrudRepository<User, number> {}
      @Configuration() @EnableRepositories() export class Setup { constructor(users: Users) {} }`),
  );
  const [{ undecided }, { injections }] = await Promise.all([
    roasteryJson(root, 'check'),
    roasteryJson(root, 'inspect', 'setup'),
  ]);
  t.deepEqual(undecided, []);
  t.like(injections, [{ bean: 'users' }]);
});

test("roastery's own integrations excuse no missing bean, and each wrong query is a fault", async (t) => {
  const root = project(
    t,
    application(`import { type CrudRepository, EnableRepositories } from 'roastery/data';
      import { EnableCaching } from 'roastery/caching';
      export interface User { id: number } export interface Gateway {}
      export interface Users extends CrudRepository<User, number> { findByAge(): Promise<User>; findByName(): Promise<User> }
      @Configuration() @EnableCaching() @EnableRepositories()
      export class Setup { constructor(users: Users, gateway: Gateway) {} }`),
  );
  const { status, faults } = await roasteryJson(root, 'check');
  t.is(status, 1);
  t.deepEqual(
    faults.map(({ code }) => code),
    ['INVALID_DEFINITION', 'INVALID_DEFINITION', 'NO_SUCH_BEAN'],
  );
});

test('a syntax error is a fault with its place', async (t) => {
  const root = project(t, application(SHOP, { 'src/broken.ts': '\n@Service() export class {{' }));
  const { status, faults } = await roasteryJson(root, 'check');
  t.is(status, 1);
  t.like(faults[0].location, { file: `${root}/src/broken.ts`, line: 2 });
});

test('with nothing to read, the command is used wrongly', async (t) => {
  const { status, stdout, stderr } = await roastery(project(t), 'check');
  t.deepEqual([status, stdout], [2, '']);
  t.regex(stderr, /--scan/);
});
