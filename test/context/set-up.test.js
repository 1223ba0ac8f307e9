import test from 'ava';
import { ApplicationContext, createContext, loadBlueprint } from 'roastery';
import { command, failure, node, project, recordingLogger, start } from '../support/project.js';

const DOOR = {
  'src/door.ts': `import { Component, Profile, type Value } from 'roastery';
    @Component() export class Door { constructor(readonly code: Value<string, '\${code:none}'>) {} }
    @Component() @Profile('night') export class Lamp {}`,
};

test('initializers run in their order, before the definitions are loaded', async (t) => {
  const seen = [];
  const context = await start(t, DOOR, {
    initializers: [
      async ({ environment }) => {
        await Promise.resolve();
        environment.addPropertySource('vault', { code: '${1234}', 'roastery.profiles.active': 'night' });
      },
      (it) => void seen.push(it.environment.getRequiredProperty('code'), it.containsBeanDefinition('door')),
    ],
  });
  t.deepEqual(seen, ['${1234}', false]);
  t.is(context.getBean('door').code, '${1234}');
  t.true(context.containsBean('lamp'));
});

test('an initializer that throws fails the refresh', async (t) => {
  const cause = new Error('sealed');
  const error = await t.throwsAsync(createContext({ initializers: [() => Promise.reject(cause)] }));
  t.is(error.cause ?? error, cause);
});

test("each context of a blueprint gets the blueprint's initializers", async (t) => {
  const initializers = [({ environment }) => environment.addPropertySource('vault', { code: '7' })];
  const blueprint = await loadBlueprint({ root: project(t, DOOR), scan: ['src'], cache: false, initializers });
  for (const context of [await blueprint.createContext(), await blueprint.createContext()])
    t.is(context.getBean('door').code, '7');
});

test('an added source comes before or after all others', (t) => {
  const { environment } = new ApplicationContext({ properties: { a: 'option', b: 'option' } });
  environment.addPropertySource('high', { a: 'high' }, 'first');
  environment.addPropertySource('low', { b: 'low', deep: { c: 3 } }, 'last');
  t.is(environment.resolveRequiredPlaceholders('${a} ${b} ${deep.c}'), 'high option 3');
});

test('a refresh names all the required properties that are missing', async (t) => {
  const context = new ApplicationContext({ properties: { b: '' } });
  context.environment.setRequiredProperties('a', 'b', 'c');
  const { message } = await failure(t, 'ILLEGAL_STATE', context.refresh());
  t.regex(message, /'a'.*'c'/);
  t.notRegex(message, /'b'/);
  await failure(t, 'ILLEGAL_STATE', () => context.environment.getRequiredProperty('a'));
  await failure(t, 'UNRESOLVED_PLACEHOLDER', () => context.environment.resolveRequiredPlaceholders('${a}'));
});

const NAMESAKES = Object.fromEntries(
  ['billing', 'mail'].map((name) => [
    `src/${name}/users.ts`,
    `import { Service } from 'roastery'; @Service() export class UserService { of = '${name}'; }`,
  ]),
);

test('qualified names let two folders each have a class of one name', async (t) => {
  const { message } = await failure(t, 'INVALID_DEFINITION', start(t, NAMESAKES));
  t.regex(message, /qualified/);
  const context = await start(t, NAMESAKES, { beanNames: 'qualified' });
  t.deepEqual(context.getBeanDefinitionNames(), ['billing.users.UserService', 'mail.users.UserService']);
});

test('a cache serves both kinds of names, and the commands take them from the configuration', async (t) => {
  const root = project(t, { ...DOOR, 'roastery.config.json': { scan: ['src'], beanNames: 'qualified' } });
  for (const [beanNames, name] of [
    ['simple', 'door'],
    ['qualified', 'door.Door'],
    ['simple', 'door'],
  ]) {
    const context = await createContext({ root, scan: ['src'], beanNames });
    t.deepEqual(context.getBeanDefinitionNames(), [name]);
    await context.close();
  }
  t.like(await node([command, 'inspect', 'door.Door'], { cwd: root }), { status: 0 });
});

test('a package that does not exist is a warning at a start and a fault for check', async (t) => {
  const files = {
    'src/app.ts': `import { ComponentScan, Configuration } from 'roastery';
      @Configuration() @ComponentScan('shop.extras') export class App {}`,
  };
  const logger = recordingLogger();
  await start(t, files, { logger });
  t.like(
    logger.lines.filter(({ level }) => level === 'warn'),
    [{ code: 'RESOURCE_NOT_FOUND' }],
  );
  t.like(await node([command, 'check', '--scan', 'src'], { cwd: project(t, files) }), { status: 1 });
});

test('inspect says which definition a bean has replaced', async (t) => {
  const root = project(t, { ...DOOR, 'beans.yaml': 'beans:\n  door:\n    class: door.Lamp\n' });
  const { stdout } = await node([command, 'inspect', 'door', '--scan', 'src', '--config', 'beans.yaml'], { cwd: root });
  t.regex(stdout, /Replaces:? +src\/door\.ts:2/);
});

test("a multicaster's promise is that of the publisher", async (t) => {
  const context = await start(t, {
    'src/events.ts': `import { type ApplicationEventMulticaster, type ApplicationListener, Component, EventListener } from 'roastery';
      @Component('applicationEventMulticaster') export class OneByOne implements ApplicationEventMulticaster {
        async multicastEvent(event: object, listeners: readonly ApplicationListener<object>[]) {
          for (const listener of listeners) await listener.onApplicationEvent(event);
        }
      }
      @Component() export class Bells {
        log: string[] = [];
        @EventListener() async slow(_: Date) { await new Promise((go) => setTimeout(go, 5)); this.log.push('slow'); }
        @EventListener() quick(_: Date) { this.log.push('quick'); }
      }`,
  });
  await context.publishEvent(new Date());
  t.deepEqual(context.getBean('bells').log, ['slow', 'quick']);
});

test('a class that is both given and scanned under qualified names is one bean', async (t) => {
  const context = await start(t, DOOR, { scan: ['src'], classes: ['./src/door.ts#Door'], beanNames: 'qualified' });
  t.deepEqual(context.getBeanDefinitionNames(), ['door']);
});

test('a host refuses a class that is given as itself, and says how to name it', async (t) => {
  const { createHost } = await import('roastery/host');
  const error = await failure(t, 'INVALID_DEFINITION', () => createHost({ classes: [class Door {}] }));
  t.regex(error.message, /#Door/);
});
