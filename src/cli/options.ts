import { existsSync, readFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { type Command, InvalidArgumentError } from 'commander';
import { messageOf } from '../errors/format.js';
import type { PlainOptions } from '../model/options.js';

export const CONFIG_FILE = 'roastery.config.json';

/** The command was used wrongly: exit status 2. */
export class UsageError extends Error {}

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
  /** The file's sections for single commands, unchecked. */
  readonly sections: { serve?: unknown; build?: unknown };
}

export function withCommonFlags(command: Command): Command {
  return command
    .option('--root <folder>', `base of relative paths, and where ${CONFIG_FILE} is`)
    .option('--scan <location>', 'folder, glob or package to scan (repeatable)', append)
    .option('--config <file>', 'bean file to read (repeatable)', append)
    .option('--profile <name>', 'profile to activate (repeatable)', append)
    .option('--set <key=value>', 'property that wins over all others (repeatable)', addProperty)
    .option('--lazy', 'import and create beans only when they are needed')
    .option('--workers <count>', 'scanner threads; 0 for none', wholeNumber)
    .option('--json', 'print the result as JSON');
}

export function readSettings(flags: CommonFlags): Settings {
  const folder = resolve(flags.root ?? '.');
  const { serve, build, $schema: _, ...file } = readConfigFile(join(folder, CONFIG_FILE));
  const root = resolve(folder, file.root ?? '.');
  const { scan, config, profile: profiles, set: properties, lazy, workers } = flags;
  const given = Object.entries({ scan, config, profiles, properties, lazy, workers });
  const fromFlags: PlainOptions = Object.fromEntries(given.filter(([, value]) => value !== undefined));
  const fromFile = { ...file, root };
  const options = { ...fromFile, ...fromFlags, root, properties: { ...file.properties, ...properties } };
  return { options, fromFile, fromFlags, sections: { serve, build } };
}

function readConfigFile(file: string): PlainOptions & { serve?: unknown; build?: unknown; $schema?: string } {
  if (!existsSync(file)) return {};
  try {
    return JSON.parse(readFileSync(file, 'utf8'));
  } catch (error) {
    throw new UsageError(`${file} is not valid JSON: ${messageOf(error)}`);
  }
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
  if (equals < 1) throw new InvalidArgumentError('Write it as key=value.');
  return { ...earlier, [pair.slice(0, equals)]: pair.slice(equals + 1) };
}
