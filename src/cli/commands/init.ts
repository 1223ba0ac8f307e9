import { resolve } from 'node:path';
import type { Command } from 'commander';
import { formatPath } from '../../errors/format.js';
import type { Outcome } from '../init/set-up.js';

export function addInitCommand(program: Command): void {
  program
    .command('init')
    .description('set up a working project; files that exist are kept')
    .argument('[folder]', 'where; it is made if need be')
    .option('--root <folder>', 'the same as the argument')
    .option('--json', 'print the result as JSON')
    .action(async (folder: string | undefined, flags: { root?: string; json?: boolean }) => {
      const { setUp } = await import('../init/set-up.js');
      const outcome = setUp(resolve(flags.root ?? '.', folder ?? '.'), program.version()!);
      console.log(flags.json ? JSON.stringify(outcome, null, 2) : formatOutcome(outcome));
    });
}

function formatOutcome({ root, created, kept, next, manual }: Outcome): string {
  return [
    ...created.map((path) => `created  ${path}`),
    ...kept.map((path) => `kept     ${path}`),
    '',
    root === process.cwd() ? 'Next:' : `Next, in ${formatPath(root)}:`,
    ...next.map((command) => `  ${command}`),
    '',
    `The manual begins at ${formatPath(manual)}`,
  ].join('\n');
}
