import { type Blueprint, readerPartsOf } from '../context/blueprint.js';
import type { ContextParts } from '../context/parts.js';
import { planAhead } from '../context/plan-ahead.js';
import { ContainerError } from '../errors/container-error.js';
import { DiskSources } from '../loader/sources.js';
import { isManaged, isText, plainText } from '../model/values.js';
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
  planAhead(parts);
  readPropertyFiles(parts);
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

/** Beans such as that of `<context:property-placeholder>` read their files only when a context starts. */
function readPropertyFiles({ factory, environment, resources }: ContextParts): void {
  for (const { written } of factory.catalog.registry.entries()) {
    if (written.factory === undefined) continue;
    const lists = ['location', 'locations'].flatMap((name) => textsIn(written.properties?.get(name)));
    try {
      for (const location of lists.flatMap((list) => environment.resolvePlaceholders(list).split(','))) {
        const found = [...resources.find(location), ...resources.find(location, written.location?.file)];
        for (const resource of found) resource.read();
      }
    } catch (error) {
      // Each tenant meets the same fault, and reports it.
      if (!(error instanceof ContainerError)) throw error;
    }
  }
}

function textsIn(value: unknown): string[] {
  if (isText(value)) return [plainText(value)];
  return isManaged(value) && 'items' in value ? value.items.flatMap(textsIn) : [];
}
