// PGlite, shared by the tests of one file, and the server at ROASTERY_TEST_DATABASE_URL. Each file has tables of its own there.
import { PGlite } from '@electric-sql/pglite';
import test from 'ava';
import { POSTGRESQL, testWith } from '../support/outside-programs.js';
import { recordingLogger, start } from '../support/project.js';

export const pglite = await PGlite.create();
test.after.always(() => pglite.close());

export const IMPORTS = `import { Configuration, Service } from 'roastery';
  import { type CrudRepository, Database, EnableRepositories, Transactional } from 'roastery/data';
  @Configuration() @EnableRepositories() export class App {}`;

export function onEachEngine(title, body) {
  test.serial(`${title} (PGlite)`, (t) => body(t, 'PGlite'));
  onServer(`${title} (PostgreSQL)`, body);
}

export function onServer(title, body) {
  testWith(POSTGRESQL, title, (t) => body(t, 'PostgreSQL'));
}

export function startOn(t, engine, files, properties = {}) {
  const server = { 'datasource.url': POSTGRESQL.location, 'datasource.initialize': 'always' };
  const options =
    engine === 'PGlite' ? { overrides: { pglite }, properties } : { properties: { ...server, ...properties } };
  return start(t, files, { ...options, logger: recordingLogger() });
}

/** Until the test ends. */
export function setTimeZone(t, zone) {
  const before = process.env.TZ;
  process.env.TZ = zone;
  t.teardown(() => (before === undefined ? delete process.env.TZ : (process.env.TZ = before)));
}

/** A promise that the test resolves. */
export function gate() {
  let open;
  const opened = new Promise((resolve) => (open = resolve));
  return Object.assign(opened, { open });
}
