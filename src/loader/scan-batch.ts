import { ContainerError } from '../errors/container-error.js';
import { type ErrorRecord, toErrorRecord } from '../errors/record.js';
import { typeSpecifiers } from '../scan/facts/format.js';
import { parseSource } from '../scan/front-end.js';
import { isInstalled, isTypeScript } from '../scan/file-kinds.js';
import { entryOf, readSourceText, type SourceEntry } from '../scan/read-source.js';
import type { Resolver } from '../scan/resolution/resolver.js';
import { isWorthResolving } from '../scan/resolution/specifiers.js';
import type { Parsed } from '../scan/store.js';
import { GUESSES } from './compiler/questions.js';
import { type CompiledRecord, compileToRecord } from './provider/source-records.js';

/** A file that was removed meanwhile has neither an entry nor a failure. */
export interface ScanResult {
  readonly file: string;
  readonly entry?: SourceEntry;
  readonly compiled?: CompiledRecord | undefined;
  readonly failure?: ErrorRecord;
}

/**
 * Reads sources on any thread, and leaves the answers to their imports in `resolver`. With `compiles`, it also compiles
 * them while each syntax tree is at hand.
 */
export function scanBatch(files: readonly string[], resolver: Resolver, compiles: boolean): ScanResult[] {
  return files.map((file): ScanResult => {
    try {
      const source = readSourceText(file);
      if (source === undefined) return { file };
      // An installed package may have shipped its facts, and its JavaScript is not compiled.
      const parsed = isInstalled(file) && !isTypeScript(file) ? undefined : parseSource(file, source.text);
      const entry = entryOf(source, parsed);
      for (const specifier of typeSpecifiers(entry.facts).filter(isWorthResolving))
        resolver.resolve('types', file, specifier);
      const compiled =
        compiles && isTypeScript(file) ? tryToCompile({ ...source, parsed: parsed! }, resolver) : undefined;
      return { file, entry, compiled };
    } catch (error) {
      // An Error cloned between threads loses `code` and `location`.
      return { file, failure: toErrorRecord(error) };
    }
  });
}

/** Whoever loads the module meets again whatever fails here. */
function tryToCompile(source: Parsed, resolver: Resolver): CompiledRecord | undefined {
  try {
    const compiled = compileToRecord(source, resolver.projectOf(source.file), () => GUESSES);
    for (const specifier of compiled.record.requests?.filter(isWorthResolving) ?? [])
      resolver.resolveStatic(source.file, specifier);
    return compiled;
  } catch (error) {
    if (error instanceof ContainerError) return undefined;
    throw error;
  }
}
