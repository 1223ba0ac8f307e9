import type { Program } from 'oxc-parser';
import { NONE } from '../model/basics.js';
import { exportSpecifiersOf } from '../scan/export-outline.js';
import { isRoastery, needsNoResolving } from '../scan/outline.js';
import type { SourceStore } from '../scan/store.js';
import { blank } from './own-decorators.js';

/** The names in a module's `export { … }` that turn out to be types. Node would refuse to link them. */
export function passedOnTypes(file: string, store: SourceStore): readonly string[] {
  const passedOn = store.entry(file)?.outline.passedOn;
  if (passedOn === undefined) return NONE;
  return passedOn
    .filter(([, specifier, name]) => isType(file, specifier, name, store, new Set()))
    .map(([name]) => name);
}

/** The text without those exports, and with every other character in its place. */
export function dropExports(text: string, program: Program, names: readonly string[]): string {
  if (names.length === 0) return text;
  return exportSpecifiersOf(program, names).reduce((kept, { start, end }) => {
    const after = end + (/^(?:\s|\/\*[^]*?\*\/)*,/.exec(kept.slice(end))?.[0].length ?? 0);
    return kept.slice(0, start) + blank(kept.slice(start, after)) + kept.slice(after);
  }, text);
}

function isType(fromFile: string, specifier: string, name: string, store: SourceStore, seen: Set<string>): boolean {
  const file = isRoastery(specifier) || needsNoResolving(specifier) ? undefined : store.resolve(fromFile, specifier);
  const entry = file === undefined || seen.has(`${file}#${name}`) ? undefined : store.entry(file);
  if (file === undefined || entry === undefined) return false;
  seen.add(`${file}#${name}`);
  if (entry.outline.types?.includes(name)) return true;
  const passedOn = entry.outline.passedOn?.find(([exported]) => exported === name);
  if (passedOn !== undefined) return isType(file, passedOn[1], passedOn[2], store, seen);
  if (entry.facts.bindings?.some((binding) => binding.name === name && binding.exported)) return false;
  return entry.facts.stars?.some((star) => isType(file, star, name, store, seen)) ?? false;
}
