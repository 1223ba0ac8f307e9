// Usage: npm run bench -- [suite…] [--quick] [--only TEXT] [--json] [--write]. See README.md.
import { mkdirSync, readdirSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { Argument, program } from 'commander';
import { runComparison } from './frame/compare.js';
import { describeMachine } from './frame/machine.js';
import { publish } from './frame/publish.js';
import { formatComparison } from './frame/tables.js';
import { checkout, SCRATCH } from './frame/workspace.js';

const SUITES = readdirSync(join(checkout, 'bench/suites'))
  .filter((file) => file.endsWith('.js'))
  .map((file) => basename(file, '.js'));

program
  .name('npm run bench --')
  .addArgument(new Argument('[suite...]', 'the suites to run; all by default').choices(SUITES))
  .option('--quick', 'small sizes and few rounds: shows that a suite works, not what it measures')
  .option('--only <text>', 'only the contenders whose name matches this regular expression')
  .option('--rounds <count>', "in place of each comparison's own number", Number)
  .option('--json', 'print JSON in place of tables')
  .option('--write', 'put the tables into docs/benchmarks.md, and draw the charts')
  .action(main);
await program.parseAsync();

async function main(chosen, flags) {
  if (flags.write && (flags.quick || flags.only)) program.error('--write needs a full run: drop --quick and --only.');
  const results = { machine: describeMachine(), quick: flags.quick ?? false, suites: {} };
  for (const name of chosen.length > 0 ? chosen : SUITES) {
    try {
      results.suites[name] = await runSuite(name, flags, results.machine);
    } catch (error) {
      console.error(`The suite '${name}' failed:`, error);
      process.exitCode = 1;
    }
  }

  const json = JSON.stringify(results, null, 2);
  const file = join(SCRATCH, 'results.json');
  mkdirSync(SCRATCH, { recursive: true });
  writeFileSync(file, json);
  console.log(flags.json ? json : `${results.machine}\nAs JSON: ${file}`);
}

async function runSuite(name, flags, machine) {
  const suite = await import(`./suites/${name}.js`);
  const results = [];
  for await (const comparison of await suite.default({ quick: flags.quick ?? false })) {
    const result = await runComparison(comparison, flags);
    if (result.contenders.length === 0) continue;
    results.push(result);
    if (!flags.json) console.log(formatComparison(result));
  }
  if (flags.write) publish(name, results, { machine, charts: suite.charts?.(results) });
  return results;
}
