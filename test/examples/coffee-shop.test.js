import test from 'ava';
import { checkout, command, node } from '../support/project.js';

const ROOT = 'examples/coffee-shop';
const roastery = (...args) => node([command, ...args, '--root', ROOT], { cwd: checkout });

test('the coffee shop serves its customer and closes by itself', async (t) => {
  const { status, stdout, stderr } = await roastery('run', `${ROOT}/main.ts`, '--profile', 'happy-hour');
  t.is(status, 0, stderr);
  const lines = stdout.trim().split('\n');
  const sale = '{"id":1,"customer":"Ada","drink":"mocha","cups":2,"totalCents":600}';
  t.deepEqual(
    lines.filter((line) => line.startsWith('  ')),
    [
      '  menu: reading the database',
      '  barista: 2 mocha for Ada',
      '  audit: orders.place said "There is not enough mocha left."',
      '  barista: closing after 2 cups',
    ],
  );
  const answers = lines.filter((line) => /^\d{3} /.test(line));
  t.deepEqual(
    answers.map((line) => line.slice(0, 3)),
    ['200', '200', '200', '409', '400', '200'],
  );
  t.is(answers.at(-1), `200 [${sale}]`);
});

test('check finds nothing wrong with the coffee shop', async (t) => {
  const { status, stdout } = await roastery('check', '--json');
  t.deepEqual({ status, faults: JSON.parse(stdout).faults }, { status: 0, faults: [] });
});
