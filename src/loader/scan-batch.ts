import { type ErrorRecord, toErrorRecord } from '../errors/record.js';
import { typeSpecifiers } from '../scan/facts/format.js';
import { type ParsedSource, parseSource } from '../scan/facts/parse.js';
import { isTypeScript } from '../scan/file-kinds.js';
import { isRoastery, needsNoResolving } from '../scan/outline.js';
import { type CopyNote, entryOf, readSourceText, type SourceEntry, type SourceText } from '../scan/read-source.js';
import type { Resolver } from '../scan/resolver.js';
import { compileModule } from './compile.js';
import { copyPathOf, linksOf, settingsOf, writeCopy } from './copy-files.js';

/** Where to write copies while each syntax tree is at hand, which saves reading and parsing the file again. */
export interface CopyPlan {
  readonly home: string;
  readonly keepsRealPaths: boolean;
  readonly withMaps: boolean;
}

/** A file that was removed meanwhile has neither. */
export interface ScanResult {
  readonly file: string;
  readonly entry?: SourceEntry;
  readonly failure?: ErrorRecord;
}

/** Reads sources on any thread. The answers to their imports are left in `resolver`. */
export function scanBatch(files: readonly string[], resolver: Resolver, plan: CopyPlan | undefined): ScanResult[] {
  return files.map((file) => {
    try {
      const source = readSourceText(file);
      return source === undefined ? { file } : { file, entry: scanSource(source, resolver, plan) };
    } catch (error) {
      // An Error cloned between threads loses `code` and `location`.
      return { file, failure: toErrorRecord(error) };
    }
  });
}

function scanSource(source: SourceText, resolver: Resolver, plan: CopyPlan | undefined): SourceEntry {
  const { file, text } = source;
  const parsed = parseSource(file, text);
  const entry = entryOf(source, parsed);
  for (const specifier of typeSpecifiers(entry.facts)) {
    if (!isRoastery(specifier) && !needsNoResolving(specifier)) resolver.resolve('types', file, specifier);
  }
  const isLikelyLoaded = isTypeScript(file) && parsed.errors.length === 0 && /\bclass\b/.test(text);
  if (plan !== undefined && isLikelyLoaded) entry.copy = tryToCopy(source, parsed, resolver, plan);
  return entry;
}

/** It guesses that JavaScript stays in place. The coordinator checks that, and meets again whatever failed here. */
function tryToCopy(source: SourceText, parsed: ParsedSource, resolver: Resolver, plan: CopyPlan): CopyNote | undefined {
  const placeOf = (file: string): string =>
    isTypeScript(file) && !plan.keepsRealPaths ? copyPathOf(plan.home, file) : file;
  try {
    const settings = settingsOf(resolver.projectOf(source.file), plan.withMaps);
    const module = compileModule(source, settings, parsed);
    const specifiers = module.imports.map(({ specifier }) => specifier);
    return writeCopy(
      copyPathOf(plan.home, source.file),
      module,
      linksOf(source.file, specifiers, resolver, placeOf),
      settings,
    );
  } catch {
    return undefined;
  }
}
