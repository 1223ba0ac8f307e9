// Bun's inspector does not say where a class came from. So it is looked for by name, in the sources that Bun has loaded.

import type { Class } from '../../model/basics.js';
import { requireFrom } from '../../model/sandbox.js';
import { readText } from '../../scan/disk.js';
import { isInstalled, isScript } from '../../scan/file-kinds.js';
import { isOwnFile } from '../../scan/installation.js';
import { entryFile } from '../runtime/toolchain.js';
import { peek } from '../runtime/graph-module.js';

const CLASS_NAME = /\bclass\s+([\p{ID_Continue}$]+)/gu;

const filesByClassName = new Map<string, Set<string>>();
const indexed = new Set<string>();

/** The module that exports the class or, failing that, the only one that may have kept it to itself. */
export function fileUnderBun(type: Class): string | undefined {
  const { cache } = requireFrom(process.execPath);
  // A module that is still running has not set all its exports.
  const exportOf = (file: string, name: string): unknown => peek(() => Object(cache[file]?.exports)[name]);
  const exporter = (): string | undefined =>
    filesDeclaring(type).find((file) => [type.name, 'default'].some((name) => exportOf(file, name) === type));
  const known = exporter();
  if (known !== undefined) return known;
  // The entry is not listed while it runs.
  for (const file of [...Object.keys(cache), entryFile() ?? '']) index(file);
  const others = filesDeclaring(type).filter((file) => exportOf(file, type.name) === undefined);
  return exporter() ?? (others.length === 1 ? others[0] : undefined);
}

function filesDeclaring({ name }: Class): string[] {
  return [...(filesByClassName.get(name) ?? [])];
}

function index(file: string): void {
  if (indexed.has(file) || !isScript(file) || isInstalled(file) || isOwnFile(file)) return;
  indexed.add(file);
  for (const [, name] of readText(file)?.matchAll(CLASS_NAME) ?? [])
    filesByClassName.set(name!, (filesByClassName.get(name!) ?? new Set<string>()).add(file));
}
