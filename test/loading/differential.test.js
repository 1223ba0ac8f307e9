// Generated projects must print the same under roastery as when tsc compiles them and Node runs the output.
// DIFFERENTIAL_SEED is the first seed and DIFFERENTIAL_PROJECTS the number of seeds. With DIFFERENTIAL_KEEP=1, the
// folder of a project that fails is kept, with tsc's output in `emitted`, and in `sources` what was `src` if it came to a build.
import { cpSync, mkdtempSync, renameSync, symlinkSync } from 'node:fs';
import { createRequire } from 'node:module';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import test from 'ava';
import { checkout, command, node, project } from '../support/project.js';
import { describeDifference, linesByProgram } from './differential/difference.js';
import { generateProject } from './differential/generate.js';
import { LAYOUTS } from './differential/options.js';

// The default seeds were chosen because they cover the most combinations of options.
const FIRST_SEED = Number(process.env.DIFFERENTIAL_SEED ?? 542);
const PROJECTS = Number(process.env.DIFFERENTIAL_PROJECTS ?? LAYOUTS.length);
const KEEPS_FAILURES = Boolean(process.env.DIFFERENTIAL_KEEP);

const typeScriptOf = (folder) =>
  dirname(createRequire(join(folder, 'package.json')).resolve('typescript/package.json'));
const COMPILERS = [
  { version: 5, folder: typeScriptOf(join(checkout, 'test/typescript-5')) },
  { version: 7, folder: typeScriptOf(checkout) },
];

for (let seed = FIRST_SEED; seed < FIRST_SEED + PROJECTS; seed++) {
  test.serial(`the project of seed ${seed} prints what the output of tsc 5 and 7 prints, cold, warm and built`, async (t) => {
    const reports = await Promise.all(COMPILERS.map((compiler) => reportOn(t, seed, compiler)));
    if (reports.some(Boolean)) t.fail(reports.filter(Boolean).join('\n\n'));
    else t.pass();
  });
}

/** Undefined if all is well. */
async function reportOn(t, seed, { version, folder }) {
  const { options, programs, files } = generateProject(seed, version);
  const root = project(t, files);
  // The TypeScript that a project has installed decides the defaults of its options.
  symlinkSync(folder, join(root, 'node_modules/typescript'));
  const fault = await findFault(root, programs, (seed + version) % 4 < 2);
  if (fault === undefined) return undefined;
  return [
    `Seed ${seed}, TypeScript ${version}: ${JSON.stringify(options)}`,
    KEEPS_FAILURES
      ? `The project is kept in ${keep(root)}`
      : `To keep the project: DIFFERENTIAL_SEED=${seed} DIFFERENTIAL_PROJECTS=1 DIFFERENTIAL_KEEP=1`,
    fault,
  ].join('\n');
}

async function findFault(cwd, programs, isMinified) {
  const compiled = await node(['node_modules/typescript/bin/tsc'], { cwd });
  if (compiled.status !== 0) return `The generator is at fault: tsc refuses it.\n${compiled.stdout}${compiled.stderr}`;
  const expected = await node(['out/main.js'], { cwd });
  const printed = linesByProgram(expected.stdout);
  if (expected.status !== 0 || !programs.every(({ name }) => printed.get(name)?.length > 0)) {
    return `The generator is at fault: not every program runs.\n${expected.stdout}${expected.stderr}`;
  }

  // roastery knows a project's output folder, and must not be able to load anything from it.
  renameSync(join(cwd, 'out'), join(cwd, 'emitted'));
  for (const start of ['cold', 'warm']) {
    const difference = describeDifference(programs, expected, await node([command, 'run', 'src/main.ts'], { cwd }));
    if (difference !== undefined) return `The ${start} start differs. ${difference}`;
  }

  const built = await node([command, 'build', 'src/main.ts', '--out', 'built', ...(isMinified ? ['--minify'] : [])], { cwd });
  if (built.status !== 0) return `The build fails.\n${built.stderr}`;
  renameSync(join(cwd, 'src'), join(cwd, 'sources'));
  const difference = describeDifference(programs, expected, await node(['built/main.js'], { cwd }));
  return difference && `The build differs. ${difference}`;
}

function keep(root) {
  const copy = mkdtempSync(join(tmpdir(), 'roastery-differential-'));
  cpSync(root, copy, { recursive: true });
  return copy;
}
