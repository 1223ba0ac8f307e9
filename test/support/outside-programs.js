// Programs that some tests need and `npm ci` does not install. `.ci/run` installs them all.
import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import test from 'ava';

// Debian puts servers in /usr/sbin, which is not on an ordinary user's PATH.
const FOLDERS = [...(process.env.PATH?.split(delimiter) ?? []), '/usr/sbin'];

function findProgram(...names) {
  return FOLDERS.flatMap((folder) => names.map((name) => join(folder, name))).find((file) => existsSync(file));
}

export const HAPROXY = {
  location: findProgram('haproxy'),
  advice: 'install HAProxy',
};

export const CHROMIUM = {
  location: findProgram('chromium', 'chromium-browser', 'google-chrome'),
  advice: 'install Chromium',
};

export const POSTGRESQL = {
  location: process.env.ROASTERY_TEST_DATABASE_URL || undefined,
  advice: 'install PostgreSQL and set ROASTERY_TEST_DATABASE_URL',
};

export const REDIS = {
  location: process.env.ROASTERY_TEST_REDIS_URL || undefined,
  advice: 'install Redis and set ROASTERY_TEST_REDIS_URL',
};

/** Like `test.serial`. Where the program is missing, the test is skipped and its title says what to install. */
export function testWith({ location, advice }, title, body) {
  if (location === undefined) test.serial.skip(`${title}: to run this test, ${advice}`, body);
  else test.serial(title, body);
}
