import { readText } from '../../scan/disk.js';
import { parseSource } from '../../scan/facts/parse.js';
import { Linker } from '../../scan/link/linker.js';
import type { SourceStore } from '../../scan/store.js';
import { importsOf } from './imports.js';
import { isApplicationFile } from './ownership.js';
import { findWrittenOptions, mayHoldOptions, type WrittenOptions } from './written-options.js';

/** The options that the entry gives its contexts, there or in the modules that it imports. */
export function optionsOfEntry(entry: string, workingFolder: string, store: SourceStore): WrittenOptions[] {
  const linker = new Linker(store);
  const modules = new Set([entry]);
  const found: WrittenOptions[] = [];
  for (const file of modules) {
    for (const target of importsOf(store, file).values()) if (isApplicationFile(target)) modules.add(target);
    const text = readText(file) ?? '';
    if (!mayHoldOptions(text)) continue;
    const constant = (name: string): unknown => linker.constantIn(file, name);
    found.push(...findWrittenOptions({ file, program: parseSource(file, text).program, workingFolder, constant }));
  }
  return found;
}
