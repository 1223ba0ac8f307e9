import { type Blueprint, readerPartsOf } from '../context/blueprint.js';
import { planAhead } from '../context/plan-ahead.js';
import { DiskSources } from '../loader/sources.js';
import { readNamedPropertyFiles } from '../readers/beans/named-property-files.js';
import { typeSpecifiers } from '../scan/facts/format.js';
import { isInstalled } from '../scan/file-kinds.js';
import type { SourceStore } from '../scan/store.js';

/** Types are linked only when they are needed, which would leave each thread to parse files as they are by then. */
export async function readAhead(blueprint: Blueprint): Promise<void> {
  const sources = blueprint.types;
  if (!(sources instanceof DiskSources)) return;
  const parts = readerPartsOf(blueprint);
  readImportedFiles(sources.workspace.store);
  // Of installed packages, whose declarations may be huge, this reads only what is injected.
  await planAhead(parts);
  readNamedPropertyFiles(parts.factory.internals);
  await sources.flush();
}

function readImportedFiles(store: SourceStore): void {
  const files = new Set(store.files.keys());
  for (const file of files) {
    const facts = isInstalled(file) ? undefined : store.facts(file);
    for (const specifier of facts ? typeSpecifiers(facts) : []) {
      const imported = store.resolve(file, specifier);
      if (imported !== undefined) files.add(imported);
    }
  }
}
