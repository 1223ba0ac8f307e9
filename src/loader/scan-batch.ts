import { type ErrorRecord, toErrorRecord } from '../errors/record.js';
import { typeSpecifiers } from '../scan/facts/format.js';
import { type ParsedSource, parseSource } from '../scan/facts/parse.js';
import { isInstalled, isTypeScript } from '../scan/file-kinds.js';
import { isRoastery, needsNoResolving } from '../scan/resolution/specifiers.js';
import { entryOf, readSourceText, type SourceEntry, type SourceText } from '../scan/read-source.js';
import type { Resolver } from '../scan/resolution/resolver.js';
import { compileModule } from './compiler/compile.js';
import { settingsOf } from './output/copy-files.js';
import { writePack } from './output/pack-files.js';
import { isSystemError } from './output/packs.js';
import { mayTakeTypesForValues } from './compiler/types-as-values.js';

/** A file that was removed meanwhile has neither. */
export interface ScanResult {
  readonly file: string;
  readonly entry?: SourceEntry;
  readonly failure?: ErrorRecord;
}

interface Packable {
  readonly file: string;
  readonly text: string;
  readonly entry: SourceEntry;
  readonly settings: number;
  readonly imports: string[];
}

/**
 * Reads sources on any thread, and leaves the answers to their imports in `resolver`. Given a `home`, it also compiles
 * them into a pack there while each syntax tree is at hand.
 */
export function scanBatch(files: readonly string[], resolver: Resolver, home: string | undefined): ScanResult[] {
  const packable: Packable[] = [];
  const results = files.map((file): ScanResult => {
    try {
      const source = readSourceText(file);
      if (source === undefined) return { file };
      // An installed package may have shipped its facts, and its JavaScript is not compiled.
      const parsed = isInstalled(file) && !isTypeScript(file) ? undefined : parseSource(file, source.text);
      const entry = entryOf(source, parsed);
      resolveAhead(file, entry, resolver);
      if (home !== undefined && parsed !== undefined) packable.push(...tryToCompile(source, parsed, entry, resolver));
      return { file, entry };
    } catch (error) {
      // An Error cloned between threads loses `code` and `location`.
      return { file, failure: toErrorRecord(error) };
    }
  });
  if (home !== undefined && packable.length > 0) tryToPack(home, packable);
  return results;
}

function resolveAhead(file: string, { facts, outline }: SourceEntry, resolver: Resolver): void {
  for (const specifier of typeSpecifiers(facts)) {
    if (!isRoastery(specifier) && !needsNoResolving(specifier)) resolver.resolve('types', file, specifier);
  }
  for (const specifier of outline.imports ?? []) resolver.resolve('import', file, specifier);
}

/** Whoever loads the module meets again whatever fails here.  */
function tryToCompile(source: SourceText, parsed: ParsedSource, entry: SourceEntry, resolver: Resolver): Packable[] {
  const { file } = source;

  if (!isTypeScript(file) || parsed.errors.length > 0) return [];
  if (mayTakeTypesForValues(entry.outline, resolver.projectOf(file))) return [];
  try {
    const settings = settingsOf(resolver.projectOf(file), false);
    const module = compileModule(source, settings, parsed);
    const text = module.asFunction();
    const imports = module.imports.map(({ specifier }) => specifier);
    return text === undefined ? [] : [{ file, text, entry, settings: settings.checksum, imports }];
  } catch {
    return [];
  }
}

function tryToPack(home: string, modules: readonly Packable[]): void {
  try {
    const pack = writePack(home, modules);
    modules.forEach(({ entry, settings, imports }, index) => (entry.packed = [pack, index, settings, ...imports]));
  } catch (error) {
    if (!isSystemError(error)) throw error;
  }
}
