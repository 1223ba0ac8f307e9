import { hostInBuild } from '../errors/building.js';
import type { PlainOptions } from '../model/options.js';
import { readText } from '../scan/disk.js';
import { ApplicationModules } from './bundle/application-modules.js';
import { bundle } from './bundle/bundle.js';
import { Externals } from './bundle/externals.js';
import { collect, type Collected, type CollectOptions } from './collect/collect.js';
import { isApplicationFile, mayUseRoastery } from './collect/ownership.js';
import { makeIndex } from './make-index.js';
import { ModuleTable } from './module-table.js';
import { writeOutput } from './output.js';

export interface BuildRequest extends CollectOptions {
  /** For a context whose own options are silent. */
  readonly defaults: PlainOptions;
  readonly external: readonly string[];
  readonly minify: boolean;
}

export interface BuildSummary {
  readonly modules: number;
  readonly resources: string[];
  readonly externals: string[];
  readonly bytes: number;
}

/** Writes a folder that does what the entry did, with no scan, no parser and no sources. */
export async function buildApplication(request: BuildRequest): Promise<BuildSummary> {
  const { entry, out, defaults, minify } = request;
  const collected = await collect(request);
  const { store, roots, inventory } = collected;
  refuseHosts(collected);
  const modules = new ApplicationModules(store, collected.workspace.provider.consultant, entry);
  const table = new ModuleTable(collected, (file) => modules.classesIn(file));
  const externals = new Externals(request.external, store.resolver);

  const options = { entry, out, minify, root: roots[0]!, libraries: librariesFor(collected) };
  const bundled = await bundle(options, { store, table, modules, externals });
  const parts = await makeIndex({ entry, defaults, collected, table, ...bundled });
  const bytes = writeOutput(out, { bundle: bundled, ...parts, externals: externals.used });
  store.save();
  return {
    modules: inventory.modules.size,
    resources: parts.index.resources,
    externals: [...externals.used.keys()],
    bytes,
  };
}

/** Bean files are parsed ahead, so the XML parser is needed only for those that a resource loader supplies, and for property files. */
function librariesFor({ inventory, store }: Collected): string[] {
  const hasLoader = [...inventory.modules].some(
    (file) => isApplicationFile(file) && readText(file)?.includes('resourceLoader'),
  );
  const { contents, documents } = inventory.resources;
  const hasXmlProperties = [...contents.keys()].some((file) => file.endsWith('.xml') && !documents.has(file));
  const mayHaveCron =
    hasLoader ||
    [...documents.values()].some((document) => /"cron"|CronTrigger/.test(JSON.stringify(document))) ||
    [...inventory.modules].some(
      (file) => mayUseRoastery(file, store.resolver) && /\bcron\b/.test(readText(file) ?? ''),
    );
  return [
    'roastery',
    'pino',
    'yaml',
    ...(hasLoader || hasXmlProperties ? ['saxes'] : []),
    ...(mayHaveCron ? ['croner'] : []),
  ];
}

/** A host's threads read the sources, so it would fail only once it is deployed. */
function refuseHosts({ store, inventory }: Collected): void {
  for (const file of inventory.modules) {
    const imports = isApplicationFile(file) ? (store.entry(file)?.facts.imports ?? []) : [];
    if (imports.some((name, index) => name === 'createHost' && imports[index - 1] === 'roastery/host'))
      throw hostInBuild(file);
  }
}
