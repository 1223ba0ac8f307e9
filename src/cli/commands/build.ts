import { existsSync } from 'node:fs';
import { join, resolve } from 'node:path';
import type { Command } from 'commander';
import { defaultLogger } from '../../context/logger.js';
import { formatNames, formatPath } from '../../errors/format.js';
import type { PlainOptions } from '../../model/options.js';
import { findEntry } from '../find-entry.js';
import { append, type CommonFlags, readSettings, type Settings, UsageError, withCommonFlags } from '../options.js';

/** The section `build` of the configuration file, and the flags of the same names. */
interface BuildSettings {
  out?: string;
  minify?: boolean;
  external?: string[];
  include?: string[];
}

export function addBuildCommands(program: Command): void {
  withCommonFlags(program.command('build'))
    .description('write a folder that starts the application with no scan, parser or sources')
    .argument('[entry]', 'the module that starts the application')
    .option('--serve', 'in place of an entry: build what `roastery serve` would run')
    .option('--out <folder>', 'where to write it')
    .option('--minify', 'shorten local names; bean names and pointcuts are not affected')
    .option('--external <package>', 'package to load from node_modules at run time (repeatable)', append)
    .option('--include <location>', 'folder, file or class that only running code names (repeatable)', append)
    .action(build);

  program
    .command('index')
    .description("write a compiled package's index, to be published with it")
    .argument('[folder]', 'the folder of its package.json')
    .option('--root <folder>', 'the same, as the other commands take it')
    .option('--json', 'print the result as JSON')
    .action(index);
}

async function build(
  named: string | undefined,
  flags: CommonFlags & BuildSettings & { serve?: boolean },
): Promise<void> {
  const settings = readSettings(flags);
  const { options, fromFile, fromFlags } = settings;
  const section = (settings.sections.build ?? {}) as BuildSettings;
  if ((named === undefined) === !flags.serve) throw new UsageError('Give either the entry to build, or --serve.');
  const entry = named === undefined ? undefined : findEntry(named, options.root, 'build');
  const out = await outputFolder(
    flags.out === undefined ? section.out && resolve(options.root, section.out) : flags.out,
  );

  const { buildApplication } = await import('../../build/build.js');
  const summary = await buildApplication({
    entry,
    out,
    options,
    named: [fromFile, fromFlags],
    defaults: defaultsOf(settings),
    minify: flags.minify ?? section.minify ?? false,
    external: [...(options.leaveToNode ?? []), ...(section.external ?? []), ...(flags.external ?? [])],
    serve: flags.serve ? (settings.sections.serve ?? {}) : undefined,
    include: [...(section.include ?? []), ...(flags.include ?? [])],
    logger: defaultLogger,
  });

  const { modules, resources, externals, notes, bytes } = summary;
  const main = join(out, 'main.js');
  if (flags.json) return console.log(JSON.stringify({ main, ...summary }));
  console.log(
    `Wrote ${formatPath(main)}: ${modules} modules, ${resources.length} resources, ${(bytes / 1e6).toFixed(1)} MB.`,
  );
  for (const note of notes) console.warn(note);
  if (externals.length > 0)
    console.log(`It needs ${formatNames(externals)} installed: run \`npm install\` in its folder.`);
}

async function index(named: string | undefined, flags: Pick<CommonFlags, 'root' | 'json'>): Promise<void> {
  const folder = resolve(flags.root ?? '.', named ?? '.');
  if (!existsSync(join(folder, 'package.json'))) throw new UsageError(`There is no package.json in ${folder}.`);
  const { writeLibraryIndex } = await import('../../build/library-index.js');
  const { file, files } = writeLibraryIndex(folder);
  console.log(
    flags.json
      ? JSON.stringify({ file, files })
      : `Wrote ${formatPath(file)} for ${files} files. Publish it with the package.`,
  );
}

/** What `roastery run` would give a context. `--profile` and `--set` only help to find files: a run sets its own. */
function defaultsOf({ fromFile, fromFlags }: Settings): PlainOptions {
  const { root: _root, cache: _cache, workers: _workers, leaveToNode: _packages, ...file } = fromFile;
  const { profiles: _profiles, properties: _properties, workers: _threads, ...flags } = fromFlags;
  return { ...file, ...flags };
}

/** Refuses a folder in which the build would replace a file that is not from an earlier build. */
async function outputFolder(named: string | undefined): Promise<string> {
  if (!named) throw new UsageError('Say where to write the build: --out <folder>.');
  const folder = resolve(named.replaceAll('\\', '/'));
  const { foreignFileIn } = await import('../../build/output.js');
  const foreign = foreignFileIn(folder);
  if (foreign !== undefined)
    throw new UsageError(`The build would replace ${foreign}. Give --out a folder of its own.`);
  return folder;
}
