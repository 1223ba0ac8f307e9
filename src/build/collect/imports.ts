import { readText } from '../../scan/disk.js';
import { isScript } from '../../scan/file-kinds.js';
import { ownEntryFile } from '../../scan/installation.js';
import { isRoastery, needsNoResolving } from '../../scan/resolution/specifiers.js';
import type { SourceStore } from '../../scan/store.js';

/** What a module's outline leaves out. */
const OTHER_IMPORTS = /\b(?:import|require)\s*\(\s*["']([^"'\n]+)["']|["'](roastery\/\w+)["']/g;

/** The file that an import loads. Whichever copy of roastery a package has installed, it gets the one that builds. */
function fileOfImport(store: SourceStore, from: string, specifier: string): string | undefined {
  if (needsNoResolving(specifier)) return undefined;
  if (isRoastery(specifier)) return ownEntryFile(specifier);
  return store.resolver.resolveStatic(from, specifier);
}

/** The modules that `file` may load, by specifier. */
export function importsOf(store: SourceStore, file: string): Map<string, string> {
  const others = Array.from((readText(file) ?? '').matchAll(OTHER_IMPORTS), (match) => match[1] ?? match[2]!);
  const imports = new Map<string, string>();
  for (const specifier of [...(store.entry(file)?.outline.imports ?? []), ...others]) {
    const target = fileOfImport(store, file, specifier);
    if (target !== undefined && isScript(target)) imports.set(specifier, target);
  }
  return imports;
}
