import { existsSync, readFileSync } from 'node:fs';
import { parseJson } from '../environment/formats/json.js';
import { decodeText } from '../environment/text-decoding.js';
import { ContainerError } from '../errors/container-error.js';
import { formatPath, messageOf } from '../errors/format.js';
import { requireLibrary } from '../model/libraries.js';
import type { PlainOptions } from '../model/options.js';
import { conform, type Schema } from './schema-check.js';
import { UsageError } from './usage-error.js';

export const CONFIG_FILE = 'roastery.config.json';

export interface ConfigFile extends PlainOptions {
  $schema?: string;
  serve?: unknown;
  build?: unknown;
}

/** Checks the file against the schema that editors use too, and reports all its faults at once. */
export function readConfigFile(file: string): ConfigFile {
  const content = existsSync(file) ? parse(file) : undefined;
  if (content === undefined) return {};
  const problems: string[] = [];
  const options = conform(content, requireLibrary<Schema>('roastery/schemas/config.schema.json'), '', problems);
  if (problems.length > 0) throw new UsageError([`${formatPath(file)} cannot be used:`, ...problems].join('\n  '));
  return options as ConfigFile;
}

function parse(file: string): unknown {
  try {
    return parseJson(decodeText(readFileSync(file), file), file);
  } catch (error) {
    if (error instanceof ContainerError) throw new UsageError(error.message);
    throw new UsageError(`${formatPath(file)} cannot be read: ${messageOf(error)}.`);
  }
}
