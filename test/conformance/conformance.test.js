import { relative, resolve } from 'node:path';
import test from 'ava';
import { project, recordingLogger } from '../support/project.js';
import { CASES, loadCase } from './case.js';
import { play } from './play.js';
import { findCases } from './txtar.js';

const folder = resolve(process.env.CONFORMANCE_CASES ?? CASES);

for (const file of findCases([folder])) {
  test.serial(relative(folder, file).replace(/\.txtar$/, ''), async (t) => {
    t.timeout(60_000);
    const recorded = loadCase(file);
    const root = project(t, recorded.files);
    const { output, errors } = await play(recorded, { root, cache: false, logger: recordingLogger() });
    if (output !== recorded.expected) for (const error of errors) t.log(error?.stack);
    t.is(output, recorded.expected, recorded.about);
  });
}
