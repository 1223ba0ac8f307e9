import { existsSync, lstatSync, mkdirSync, writeFileSync } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import type { Command } from 'commander';
import { formatPath, messageOf } from '../../errors/format.js';
import { UsageError } from '../options.js';
import { projectFiles, SAMPLE_FILES } from '../starter.js';

interface Outcome {
  readonly root: string;
  readonly created: readonly string[];
  /** Files that were there already, and are untouched. */
  readonly kept: readonly string[];
  /** The commands that start the application. */
  readonly next: readonly string[];
}

export function addInitCommand(program: Command): void {
  program
    .command('init')
    .description('set up a working project; files that exist are kept')
    .argument('[folder]', 'where; it is made if need be')
    .option('--root <folder>', 'the same as the argument')
    .option('--json', 'print the result as JSON')
    .action((folder: string | undefined, flags: { root?: string; json?: boolean }) => {
      const outcome = setUp(resolve(flags.root ?? '.', folder ?? '.'), program.version()!);
      console.log(flags.json ? JSON.stringify(outcome, null, 2) : formatOutcome(outcome));
    });
}

function setUp(root: string, version: string): Outcome {
  try {
    const isTaken = (path: string): boolean => lstatSync(join(root, path), { throwIfNoEntry: false }) !== undefined;
    const hasSample = Object.keys(SAMPLE_FILES).some(isTaken);
    const files = { ...projectFiles(basename(root), version), ...SAMPLE_FILES };
    const kept = Object.keys(files).filter(isTaken);
    const created = Object.keys(files).filter((path) => !kept.includes(path) && !(hasSample && path in SAMPLE_FILES));

    // Folders first: if one cannot be made, no file has been written.
    for (const path of created) mkdirSync(dirname(join(root, path)), { recursive: true });
    for (const path of created) writeFileSync(join(root, path), files[path]!, { flag: 'wx' });
    return { root, created, kept, next: nextCommands(root, created) };
  } catch (error) {
    throw new UsageError(`No project can be set up in ${root}: ${messageOf(error)}. Choose a writable folder.`);
  }
}

function nextCommands(root: string, created: readonly string[]): string[] {
  const start = existsSync(join(root, 'src/main.ts')) ? 'npx roastery run src/main.ts' : 'npx roastery check';
  if (existsSync(join(root, 'node_modules/roastery'))) return [start];
  return created.includes('package.json') ? ['npm install', 'npm start'] : ['npm install roastery', start];
}

function formatOutcome({ root, created, kept, next }: Outcome): string {
  return [
    ...created.map((path) => `created  ${path}`),
    ...kept.map((path) => `kept     ${path}`),
    '',
    root === process.cwd() ? 'Next:' : `Next, in ${formatPath(root)}:`,
    ...next.map((command) => `  ${command}`),
  ].join('\n');
}
