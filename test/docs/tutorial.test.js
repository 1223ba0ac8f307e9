import { exec } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import test from 'ava';
import { checkout, command, project, writeFiles } from '../support/project.js';

/** A file is a block under a line with its path; a `console` block holds commands, each followed by its output. */
const SAMPLE = /^(?:`(?<path>[^`\n]+)`\n```\w+|```console)\n(?<text>[^]*?)^```$/gm;

test('the tutorial can be followed to its end, and prints what it shows', async (t) => {
  const root = project(t);
  const page = readFileSync(join(checkout, 'docs/tutorial.md'), 'utf8');
  let commandsRun = 0;

  for (const { groups } of page.matchAll(SAMPLE)) {
    if (groups.path !== undefined) {
      writeFiles(root, { [groups.path]: groups.text });
      continue;
    }
    for (const exchange of groups.text.split(/^\$ /m).slice(1)) {
      const [line, ...shown] = exchange.trim().split('\n');
      const { failed, output } = await run(line, root);
      t.regex(output.trim(), patternOf(shown.join('\n')), line);
      t.is(failed, exchange.includes('NO_SUCH_BEAN'), `${line}\n${output}`);
      commandsRun++;
    }
  }
  t.is(commandsRun, page.match(/^\$ /gm).length);
});

function run(line, cwd) {
  const local = line.replace('npx roastery', () => `node ${JSON.stringify(command)}`);
  return new Promise((resolve) => {
    exec(`${local} 2>&1`, { cwd }, (error, output) => resolve({ failed: error !== null, output }));
  });
}

/** An ellipsis stands for any text. */
function patternOf(shown) {
  const literals = shown.split('…').map((part) => part.replace(/[$()*+.?[\\\]^{|}]/g, '\\$&'));
  return new RegExp(`^${literals.join('[^]*')}$`);
}
