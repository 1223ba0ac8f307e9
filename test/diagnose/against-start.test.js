// Each application has several faults. With only one of them it must fail to start, and with all `check` must report just those errors.
import test from 'ava';
import Fastify from 'fastify';
import { ContainerError, createContext } from 'roastery';
import { controllers } from 'roastery/web';
import { project, recordingLogger } from '../support/project.js';
import { FAULTY_APPLICATIONS } from './faulty-applications.js';
import { roasteryJson } from './support.js';

/** A line that begins with `!` is a fault. Those that are not kept are blank, so that all others keep their numbers. */
function filesWith(files, isKept) {
  let count = 0;
  const choose = (text) => text.replace(/^( *)! (.*)$/gm, (_, indent, line) => (isKept(count++) ? indent + line : ''));
  return { files: Object.fromEntries(Object.entries(files).map(([path, text]) => [path, choose(text)])), count };
}

function projectOf(t, files) {
  const config = Object.keys(files).filter((path) => path.startsWith('beans.'));
  const settings = { scan: ['src'], config };
  return { root: project(t, { ...files, 'roastery.config.json': settings }), settings };
}

/** The command gives paths from the root, which is where it runs. */
function describe({ code, summary }, root) {
  return `${code} ${summary}`.replaceAll(`${root}/`, '').replaceAll(root, '.');
}

async function startAndClose({ root, settings }) {
  const context = await createContext({ ...settings, root, cache: false, args: [], logger: recordingLogger() });
  const app = Fastify();
  try {
    await app.register(controllers, { context }).ready();
  } finally {
    await app.close();
    await context.close();
  }
}

for (const [subject, files] of Object.entries(FAULTY_APPLICATIONS)) {
  test.serial(`check reports in one run all that starts refuse of ${subject}`, async (t) => {
    const all = filesWith(files, () => true);
    const refused = [];
    for (let fault = 0; fault < all.count; fault++) {
      const alone = projectOf(t, filesWith(files, (at) => at === fault).files);
      const error = await t.throwsAsync(startAndClose(alone), { instanceOf: ContainerError }, `fault ${fault}`);
      refused.push(describe(error.fault, alone.root));
    }

    const { root } = projectOf(t, all.files);
    for (const cache of ['cold', 'warm']) {
      const { status, faults, possibleFaults } = await roasteryJson(root, 'check');
      const reported = faults.map((fault) => describe(fault, root));
      t.deepEqual([status, reported.sort(), possibleFaults], [1, refused.sort(), []], cache);
    }
    const sound = projectOf(t, filesWith(files, () => false).files);
    t.like(await roasteryJson(sound.root, 'check'), { status: 0, ok: true });
  });
}
