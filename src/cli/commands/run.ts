import { resolve } from 'node:path';
import type { Command } from 'commander';
import { processDefaults } from '../../context/process-defaults.js';
import { runEntry } from '../../loader/application.js';
import { isWatched } from '../../scan/inputs.js';
import { findEntry } from '../find-entry.js';
import { CONFIG_FILE, type CommonFlags, readSettings, type Settings, UsageError, withCommonFlags } from '../options.js';

interface RunFlags extends CommonFlags {
  watch?: boolean;
  trace?: string;
}

export function addRunCommand(program: Command): void {
  withCommonFlags(program.command('run'))
    .description('run an entry written in TypeScript or, with none, start the configured context')
    .argument('[entry]', 'the module to run')
    .argument('[arguments...]', "the application's own, after --")
    .option('--watch', 'close and start again when a file changes')
    .option('--trace <file>', 'record the start as a Chrome trace')
    .action(run);
}

async function run(named: string | undefined, args: string[], flags: RunFlags): Promise<void> {
  // After `--`, the application's first flag arrives as the entry.
  if (named?.startsWith('-')) return run(undefined, [named, ...args], flags);
  const isApplication = flags.watch === true && isWatched();
  if (isApplication) await (await import('../watch/watched.js')).waitForStart();

  const settings = readSettings(flags);
  const entry = named === undefined ? undefined : findEntry(named, settings.options.root, 'run');
  if (entry === undefined) requireSomethingToStart(settings);
  if (flags.watch && !isApplication) return (await import('../watch/watcher.js')).watch(settings.options);

  processDefaults.fallback = settings.fromFile;
  processDefaults.forced = { ...settings.fromFlags, ...(flags.trace !== undefined && { trace: resolve(flags.trace) }) };
  process.argv.splice(1, Infinity, entry ?? process.argv[1]!, ...args);
  await (entry === undefined ? startContext(settings) : runEntry(entry, settings.options));
}

function requireSomethingToStart({ options: { scan, config, classes } }: Settings): void {
  if ([scan, config, classes].some((locations) => locations?.length)) return;
  throw new UsageError(
    `There is nothing to run. Name an entry, or give --scan or --config, here or in ${CONFIG_FILE}.`,
  );
}

async function startContext({ options }: Settings): Promise<void> {
  const { ApplicationContext } = await import('../../index.js');
  const context = new ApplicationContext(options);
  // Before the refresh, so that a signal during the start destroys the beans that it has made.
  context.registerShutdownHook();
  await context.refresh();
  process.once('beforeExit', () => void context.close());
}
