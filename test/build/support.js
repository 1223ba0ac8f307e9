import { cpSync, mkdtempSync, readFileSync, realpathSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { loadCase } from '../conformance/case.js';
import { command, node, project } from '../support/project.js';

/** Runs `roastery build` in a new project. */
export async function build(t, files, { entry = 'main.ts', flags = [], packages } = {}) {
  const root = project(t, files, { packages });
  return { root, ...(await node([command, 'build', entry, '--out', 'out', ...flags], { cwd: root })) };
}

/** Builds the application, moves it away from its sources and node_modules, and removes those. */
export async function buildAndMove(t, files, options) {
  const { root, status, stderr, stdout } = await build(t, files, options);
  t.is(status, 0, stderr);
  const folder = realpathSync(mkdtempSync(join(tmpdir(), 'roastery-moved-')));
  t.teardown(() => rmSync(folder, { recursive: true, force: true }));
  cpSync(join(root, 'out'), folder, { recursive: true });
  rmSync(root, { recursive: true });
  const run = (args = [], { execArgv = [], ...more } = {}) =>
    node([...execArgv, 'main.js', ...args], { cwd: folder, ...more });
  return { folder, run, report: stdout };
}

/** Builds a conformance case with the player as its entry, and gives what it printed and what Spring did. */
export async function playBuilt(t, file, flags) {
  const { files, options, steps, expected } = loadCase(file);
  const player = readFileSync(new URL('../conformance/play.js', import.meta.url));
  const main = `import { play } from './player.js';
    const { output } = await play({ options: ${JSON.stringify(options)}, steps: ${JSON.stringify(steps)} });
    process.stdout.write(output);`;
  // A file that only a step names is one that no build could know of.
  const included = Object.keys(files).filter((name) => JSON.stringify(steps).includes(name));
  const { run } = await buildAndMove(
    t,
    { ...files, 'player.js': player, 'entry.js': main },
    { entry: 'entry.js', flags: [...flags, ...included.flatMap((name) => ['--include', name])] },
  );
  return { ...(await run()), expected };
}
