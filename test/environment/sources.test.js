import test from 'ava';
import { failure, start } from '../support/project.js';
import { environmentOf, setVariables } from './support.js';

const valuesOf = (environment, keys) => keys.map((key) => environment.getProperty(key));

test('each source wins over those after it', async (t) => {
  const order = ['option', 'argument', 'variable', 'dotenv', 'profile', 'properties', 'yaml', 'json', 'added'];
  const upTo = (source) => order.slice(0, order.indexOf(source) + 1);
  const lines = (source, line) => upTo(source).map((key) => line(key, source));
  const asProperties = (source) => lines(source, (key) => `rank.${key}=${source}`).join('\n');
  const asObject = (source) => ({ rank: Object.fromEntries(lines(source, (key) => [key, source])) });
  setVariables(t, Object.fromEntries(lines('variable', (key) => [`RANK_${key.toUpperCase()}`, 'variable'])));
  const files = {
    '.env': lines('dotenv', (key) => `RANK_${key.toUpperCase()}=dotenv`).join('\n'),
    'src/application-dev.properties': asProperties('profile'),
    'application.properties': asProperties('properties'),
    'application.yaml': lines('yaml', (key) => `rank.${key}: yaml`).join('\n'),
    'application.json': asObject('json'),
    'added.properties': asProperties('added'),
    'src/config.ts': `import { Configuration, PropertySource } from 'roastery';
      @Configuration() @PropertySource('classpath:added.properties') export class Config {}`,
  };
  const args = lines('argument', (key) => `--rank.${key}=argument`);
  const { environment } = await start(t, files, { profiles: ['dev'], properties: asObject('option'), args });
  t.deepEqual(
    valuesOf(
      environment,
      order.map((key) => `rank.${key}`),
    ),
    order,
  );
});

test('a variable answers for dots, dashes, capitals and positions', async (t) => {
  setVariables(t, { POOL_MAX_SIZE: '5', POOL_IDLETIME: '9', POOL_HOSTS_0: 'a' });
  const environment = await environmentOf(t, {});
  t.deepEqual(valuesOf(environment, ['pool.max-size', 'pool.maxSize', 'pool.idle-time', 'pool.hosts[0]']), [
    '5',
    '5',
    '9',
    'a',
  ]);
  t.false(environment.containsProperty('constructor'));
});

test('the command line gives --key=value, joins repeats, and ends at --', async (t) => {
  const environment = await environmentOf(
    t,
    {},
    { args: ['plain', '--q.a=x=y', '--q.b=1', '--q.b=2', '--q.flag', '--', '--q.c=1'] },
  );
  t.deepEqual(valuesOf(environment, ['q.a', 'q.b', 'q.flag', 'q.c']), ['x=y', '1,2', '', undefined]);
});

test('the properties option takes nested data, and keeps 0, false and empty text', async (t) => {
  const properties = { q: { zero: 0, off: false, empty: '', none: undefined, list: ['a', 'b'] } };
  const environment = await environmentOf(t, {}, { properties });
  t.deepEqual(valuesOf(environment, ['q.zero', 'q.off', 'q.empty', 'q.none', 'q.list', 'q.list[1]']), [
    '0',
    'false',
    '',
    undefined,
    'a,b',
    'b',
  ]);
  t.is(environment.getProperty('q.empty', 'fallback'), '');
});

test('a value from a file is expanded, and one from outside is not', async (t) => {
  setVariables(t, { RAW_VARIABLE: '${q.city}' });
  const files = { 'application.properties': 'q.city=Porto\nq.file=in ${q.city}\nq.through=${q.option}' };
  const environment = await environmentOf(t, files, {
    properties: { 'q.option': '${q.city}' },
    args: ['--q.argument=${q.city}'],
  });
  t.is(environment.getProperty('q.file'), 'in Porto');
  for (const key of ['q.option', 'q.argument', 'raw.variable', 'q.through'])
    t.is(environment.getProperty(key), '${q.city}');
  t.is(environment.resolvePlaceholders('${q.absent} ${q.city}'), '${q.absent} Porto');
});

test('a property activates profiles, and the later profile wins', async (t) => {
  const environment = await environmentOf(t, {
    'application.yaml': 'spring:\n  profiles:\n    active: eu, prod\n',
    'application-eu.yaml': 'q.a: eu\nq.b: eu',
    'application-prod.json': { 'q.a': 'prod' },
    'application-default.properties': 'q.c=default',
  });
  t.deepEqual(environment.getActiveProfiles(), ['eu', 'prod']);
  t.deepEqual(valuesOf(environment, ['q.a', 'q.b', 'q.c']), ['prod', 'eu', undefined]);
});

test('with no active profile the default one counts', async (t) => {
  const environment = await environmentOf(t, { 'application-default.properties': 'q.c=default' });
  t.deepEqual(environment.getActiveProfiles(), []);
  t.true(environment.acceptsProfiles('default'));
  t.is(environment.getProperty('q.c'), 'default');
});

test('a YAML document can be for some profiles only', async (t) => {
  const document = (profile) => `---\nspring.config.activate.on-profile: ${profile}\nq.a: ${profile}\n`;
  const files = { 'application.yml': `q.a: base\n${document('dev')}${document('prod')}` };
  t.is((await environmentOf(t, files, { profiles: ['dev'] })).getProperty('q.a'), 'dev');
  t.is((await environmentOf(t, files)).getProperty('q.a'), 'base');
});

test('a profile from outside cannot name a file elsewhere', async (t) => {
  const files = { 'private/keys.properties': 'q.a=private', 'application-prod.properties': 'q.a=prod' };
  const properties = { 'roastery.profiles.active': 'x/../private/keys,*' };
  t.false((await environmentOf(t, files, { properties })).containsProperty('q.a'));
});

test('profile expressions combine with ! & | and parentheses', async (t) => {
  const environment = await environmentOf(t, {}, { profiles: ['eu', 'prod'] });
  for (const expression of ['eu', '!dev', 'eu & prod', 'dev | eu', 'eu & !(dev | test)', '!!eu'])
    t.true(environment.acceptsProfiles(expression), expression);
  for (const expression of ['dev', '!eu', 'eu & dev', 'default'])
    t.false(environment.acceptsProfiles(expression), expression);
  for (const expression of ['', 'a & b | c', '(eu', 'eu)', 'eu &', '!']) {
    await failure(t, 'INVALID_EXPRESSION', () => environment.acceptsProfiles(expression));
  }
});

test("a child inherits its parent's properties and profiles, and its own win", async (t) => {
  const properties = { 'q.given': 'parent', 'q.both': 'parent' };
  const parent = await start(
    t,
    { 'application.properties': 'q.file=parent' },
    { scan: [], profiles: ['dev'], properties },
  );
  const files = { 'application.properties': 'q.given=file', 'application-dev.properties': 'q.own=child' };
  const environment = await environmentOf(t, files, { parent, properties: { 'q.both': 'child' } });
  t.deepEqual(environment.getActiveProfiles(), ['dev']);
  t.deepEqual(valuesOf(environment, ['q.given', 'q.both', 'q.file', 'q.own']), ['parent', 'child', 'parent', 'child']);
  t.false(parent.environment.containsProperty('q.own'));
});
