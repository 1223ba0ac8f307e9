import { existsSync, statSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { type Command, InvalidArgumentError } from 'commander';
import type { PlainOptions } from '../model/options.js';
import { CONFIG_FILE, readConfigFile } from './config-file.js';
import { UsageError } from './usage-error.js';

export { CONFIG_FILE, UsageError };

export interface CommonFlags {
  root?: string;
  scan?: string[];
  config?: string[];
  profile?: string[];
  set?: Record<string, string>;
  lazy?: boolean;
  workers?: number;
  json?: boolean;
}

export interface Settings {
  /** The file's options with the flags laid over them. */
  readonly options: PlainOptions & { root: string };
  readonly fromFile: PlainOptions;
  readonly fromFlags: PlainOptions;
  /** The file's sections for single commands, checked as far as schemas/config.schema.json describes them. */
  readonly sections: { serve?: unknown; build?: unknown };
}

export function withCommonFlags(command: Command): Command {
  command
    .option('--root <folder>', `base of relative paths, and where ${CONFIG_FILE} is`)
    .option('--scan <location>', 'folder, glob or package to scan (repeatable)', append)
    .option('--config <file>', 'bean file to read (repeatable)', append)
    .option('--lazy', 'import and create beans only when they are needed')
    .option('--workers <count>', 'scanner threads; 0 for none', wholeNumber);
  return withRunFlags(command);
}

/** Those that a build can still obey. */
export function withRunFlags(command: Command): Command {
  return command
    .option('--profile <name>', 'profile to activate (repeatable)', append)
    .option('--set <key=value>', 'property that wins over all others (repeatable)', addProperty)
    .option('--json', 'print the result as JSON');
}

export function withServeFlags(command: Command): Command {
  return command
    .option('--host <address>', 'address to bind to; any but loopback needs a token (default: 127.0.0.1)')
    .option('--port <number>', 'port to listen on; 0 for any free one (default: 8080)', wholeNumber)
    .option('--threads <count>', 'threads that tenants share', wholeNumber)
    .option('--token-file <file>', 'file that holds the bearer token, in place of ROASTERY_TOKEN');
}

export function readSettings(flags: CommonFlags): Settings {
  const folder = existingFolder('.', flags.root ?? '.', '--root');
  const { serve, build, $schema: _, ...file } = readConfigFile(join(folder, CONFIG_FILE));
  const root = existingFolder(folder, file.root ?? '.', `'root' in ${CONFIG_FILE}`);
  const { scan, config, profile: profiles, set: properties, lazy, workers } = flags;
  const given = Object.entries({ scan, config, profiles, properties, lazy, workers });
  const fromFlags: PlainOptions = Object.fromEntries(given.filter(([, value]) => value !== undefined));
  const fromFile = { ...file, root };
  const options = { ...fromFile, ...fromFlags, root, properties: { ...file.properties, ...properties } };
  return { options, fromFile, fromFlags, sections: { serve, build } };
}

/** Backslashes count as separators, so that one configuration serves a team on Windows and elsewhere. */
function existingFolder(base: string, path: string, origin: string): string {
  const folder = resolve(base, path.replaceAll('\\', '/'));
  if (existsSync(folder) && statSync(folder).isDirectory()) return folder;
  throw new UsageError(`${origin} names ${folder}, which is not a folder.`);
}

export function append(value: string, earlier: string[] = []): string[] {
  return [...earlier, value];
}

export function wholeNumber(text: string): number {
  if (!/^\d+$/.test(text)) throw new InvalidArgumentError('Give a whole number, 0 or more.');
  return Number(text);
}

function addProperty(pair: string, earlier: Record<string, string> = {}): Record<string, string> {
  const equals = pair.indexOf('=');
  const key = pair.slice(0, Math.max(0, equals)).trim();
  if (key === '') throw new InvalidArgumentError('Write it as key=value.');
  return { ...earlier, [key]: pair.slice(equals + 1) };
}
