import { join } from 'node:path';
import { PGlite } from '@electric-sql/pglite';
import test from 'ava';
import { sql } from 'kysely';
import { Database } from 'roastery/data';
import { POSTGRESQL, testWith } from '../support/outside-programs.js';
import { failure, project, recordingLogger, start } from '../support/project.js';
import { IMPORTS, pglite } from './engines.js';

const FILES = {
  'src/app.ts': `${IMPORTS}
    export interface Crate { id?: number; origin: string }
    export interface Crates extends CrudRepository<Crate, number> {}`,
  'schema.sql': 'drop table if exists crate; create table crate (id serial primary key, origin text)',
  'data.sql': "insert into crate (origin) values ('Kenya')",
  'data-eu.sql': "insert into crate (origin) values ('Canaries')",
  'seeds/more.sql': "insert into crate (origin) values ('Peru')",
};

async function open(t, properties, files = {}, overrides = { pglite }) {
  const logger = recordingLogger();
  const context = await start(t, { ...FILES, ...files }, { properties, overrides, logger });
  const warnings = logger.lines.filter(({ level }) => level === 'warn').map(({ message }) => message);
  const origins = async () => (await context.getBean('crates').findAll()).map(({ origin }) => origin);
  return { context, warnings, origins };
}

test.serial('the start says that the database is in memory, and data.sql fills it', async (t) => {
  for (const properties of [{}, { 'spring.datasource.url': 'jdbc:h2:mem:test' }]) {
    const { warnings, origins } = await open(t, properties);
    t.regex(warnings.join('\n'), /^The database is in memory[^\n]*$/);
    t.deepEqual(await origins(), ['Kenya']);
  }
});

test.serial('a PGlite on disk is not announced, and gets data.sql only if that is asked for', async (t) => {
  const onDisk = await PGlite.create(join(project(t), 'database'));
  t.teardown(() => onDisk.close());
  const { warnings, origins } = await open(t, {}, {}, { pglite: onDisk });
  t.deepEqual([warnings, await origins()], [[], []]);
  t.deepEqual(await (await open(t, { 'spring.sql.init.mode': 'ALWAYS' }, {}, { pglite: onDisk })).origins(), ['Kenya']);
});

test.serial("Spring Boot's properties choose the scripts", async (t) => {
  t.deepEqual(await (await open(t, { 'spring.sql.init.platform': 'eu' })).origins(), ['Canaries', 'Kenya']);
  const yaml = 'spring.sql.init.dataLocations: ["classpath:seeds/more.sql", "optional:none.sql", data.sql]';
  t.deepEqual(await (await open(t, {}, { 'application.yaml': yaml })).origins(), ['Peru', 'Kenya']);
  t.deepEqual(await (await open(t, { 'spring.sql.init.mode': 'never' })).origins(), ['Peru', 'Kenya']);
  await failure(t, 'RESOURCE_NOT_FOUND', open(t, { 'spring.sql.init.data-locations': 'none.sql' }));
});

test.serial('a script that fails is named with its line, and leaves the database usable', async (t) => {
  const files = {
    'data.sql': "begin;\ninsert into crate (origin) values ('Kenya');\ninsert into crates default values;",
  };
  t.regex((await failure(t, 'BEAN_CREATION_FAILED', open(t, {}, files))).message, /data\.sql.* line 3.*crates/);
  t.deepEqual((await pglite.query('select * from crate')).rows, []);
});

test.serial('a setting that is not obeyed is named, and a wrong one is refused', async (t) => {
  const { warnings } = await open(t, { 'spring.datasource.hikari.idle-timeout': 5, 'spring.datasource.uri': 'x' });
  t.regex(warnings[0], /not act on .*hikari\.idle-timeout, spring\.datasource\.uri/);
  for (const [property, value] of [
    ['spring.datasource.url', 'jdbc:mysql://127.0.0.1/shop'],
    ['spring.datasource.hikari.maximumPoolSize', 'many'],
    ['spring.sql.init.data-locations', 'classpath:seeds/*.sql'],
    ['datasource.time-zone', 'Europe/Berlin'],
  ])
    t.true((await failure(t, 'TYPE_MISMATCH', open(t, { [property]: value }))).message.includes(property));
});

testWith(POSTGRESQL, "a server is reached by Spring Boot's properties, and gets scripts only if asked", async (t) => {
  const { host, pathname, username, password } = new URL(POSTGRESQL.location);
  const properties = {
    'spring.datasource.url': `jdbc:postgresql://${host}${pathname}?ApplicationName=till&currentSchema=shop,public&ssl=false`,
    'spring.datasource.username': username,
    'spring.datasource.password': password,
    'spring.datasource.driver-class-name': 'org.postgresql.Driver',
  };
  await open(t, { ...properties, 'spring.sql.init.mode': 'always' }, {}, {});
  const { context, warnings, origins } = await open(t, properties, { 'data.sql': 'delete from crate' }, {});
  const settings = sql`select current_setting('application_name') as name, current_setting('search_path') as path`;
  t.deepEqual((await settings.execute(context.getBean(Database).kysely())).rows, [
    { name: 'till', path: 'shop,public' },
  ]);
  t.deepEqual([warnings, await origins()], [[], ['Kenya']]);
});
