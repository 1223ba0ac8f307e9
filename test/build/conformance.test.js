import { relative } from 'node:path';
import test from 'ava';
import { CASES } from '../conformance/case.js';
import { findCases } from '../conformance/txtar.js';
import { playBuilt } from './support.js';

/** Each build takes a second or two. Set it to 1 to build them all. */
const ONE_IN = Number(process.env.BUILD_ONE_CASE_IN ?? 40);

for (const [index, file] of findCases([CASES])
  .filter((_, position) => position % ONE_IN === 0)
  .entries()) {
  const flags = index % 2 === 0 ? [] : ['--minify'];
  test.serial(`${relative(CASES, file)} prints the same when built ${flags} and moved`, async (t) => {
    const { stdout, stderr, expected } = await playBuilt(t, file, flags);
    t.is(stdout, expected, stderr);
  });
}
