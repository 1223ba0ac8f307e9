import { dirname, join } from 'node:path';
import { cannotBundle } from '../errors/building.js';
import { runtime } from '../loader/runtime/state.js';
import type { PlainOptions } from '../model/options.js';
import { ownEntryFile } from '../scan/installation.js';
import { codeCacheOf } from './script/code-cache.js';
import { collect, type Collected, type CollectOptions } from './collect/collect.js';
import { isApplicationFile } from './collect/ownership.js';
import { librariesFor } from './libraries.js';
import { mainFileFor } from './script/main-file.js';
import { makeIndex } from './make-index.js';
import { FileTable } from './file-table.js';
import { Externals } from './modules/externals.js';
import { ModuleGraph, Need } from './modules/graph.js';
import { dependenciesOf } from './modules/guesses.js';
import type { Target } from './modules/held-module.js';
import { NumberedModules } from './modules/numbered-modules.js';
import { notesOn } from './notes.js';
import { writeOutput } from './output.js';
import { Places } from './places.js';
import { FILES, type ModuleList } from './runtime/layout.js';
import { asciiOnly } from './script/print.js';
import { PrintCache } from './script/print-cache.js';
import { makeScript } from './script/script.js';

export interface BuildRequest extends CollectOptions {
  /** For a context whose own options are silent. */
  readonly defaults: PlainOptions;
  readonly external: readonly string[];
  readonly minify: boolean;
  /** With no entry, the build is `roastery serve` with this section of the configuration. */
  readonly serve?: unknown;
}

export interface BuildSummary {
  readonly modules: number;
  readonly resources: string[];
  readonly externals: string[];
  /** What may go wrong when it runs, each with its remedy. */
  readonly notes: string[];
  readonly bytes: number;
}

interface Gathered {
  readonly graph: ModuleGraph;
  readonly libraries: ReadonlyMap<string, Target>;
}

/** Writes a folder that does what the entry did, with no scan, no parser and no sources. */
export async function buildApplication(request: BuildRequest): Promise<BuildSummary> {
  const { entry, out, defaults, minify, serve } = request;
  // A build takes what `roastery run` would.
  runtime.prefersSources = true;
  const collected = await collect(request);
  const { store, roots, inventory, workspace } = collected;
  const externals = new Externals(request.external, store.resolver);
  const { graph, libraries } = gather(collected, externals, entry);
  const modules = new NumberedModules(graph);
  const entryFolder = entry === undefined ? roots[0]! : dirname(entry);
  const places = new Places(roots, entry, entryFolder, graph.readOwnFiles);

  const table = new FileTable(collected, graph);
  const parts = await makeIndex({ entry, entryFolder, defaults, collected, table, modules });
  const cache = new PrintCache(store.folder);
  const script = await makeScript(modules.all, graph, {
    entry,
    minify,
    cache,
    sourceNameOf: (file) => places.sourceNameOf(file, out),
  });
  const codeCache = codeCacheOf(script.parts);
  const list: ModuleList = {
    parts: codeCache.rows,
    entry: entry === undefined ? undefined : modules.numberOf(entry),
    rows: modules.rows((file) => places.placeOf(file)),
    libraries: Object.fromEntries([...libraries].map(([name, target]) => [name, modules.targetOf(target)!])),
    startsThreads: graph.startsThreads,
    copies: [...places.copies.keys()],
    serve,
  };
  const rename = places.renamer([...table.files, ...parts.index.resources, ...collected.classpath]);
  const data = (json: string): string => asciiOnly(rename(json));
  const texts = new Map([
    [FILES.script, script.parts.map(({ code }) => code).join('')],
    [FILES.sourceMap, script.sourceMap],
    [FILES.modules, asciiOnly(JSON.stringify(list))],
    [FILES.index, data(JSON.stringify(parts.index))],
    [FILES.plans, data(JSON.stringify(parts.plans))],
    [FILES.details, data(JSON.stringify(parts.details))],
    [FILES.facts, data(parts.facts.join('\n'))],
    [FILES.members, data(parts.members.join('\n'))],
  ]);
  const main =
    entry === undefined
      ? mainFileFor(undefined, [], false)
      : mainFileFor(graph.modules.get(entry), workspace.provider.exportNamesOf(entry), modules.reachesAwait(entry));
  const bytes = writeOutput(out, {
    main,
    texts,
    codeCache: codeCache.content,
    copies: places.copies,
    externals: externals.used,
  });
  store.save();
  cache.save();
  return {
    modules: inventory.modules.size,
    resources: parts.index.resources,
    externals: [...externals.used.keys()],
    notes: notesOn(graph, places, new Set(parts.index.resources)),
    bytes,
  };
}

/** A package may turn out to be external after it has been taken in, and then all is gathered again. */
function gather(collected: Collected, externals: Externals, entry: string | undefined): Gathered {
  const { inventory, workspace, store, roots } = collected;
  const folders = [...inventory.modules]
    .filter(isApplicationFile)
    .map((file) => store.resolver.projectOf(file).packageFolder);
  const dependencies = dependenciesOf(new Set([...roots, ...folders].filter((folder) => folder !== undefined)));
  const graph = new ModuleGraph(workspace.provider, externals, dependencies);
  const foundBefore = externals.found.size;
  const inRoot = join(roots[0]!, 'package.json');
  if (entry !== undefined) graph.add(entry, Need.sure);
  for (const file of inventory.loaded) graph.addLoaded(file);
  const libraries = new Map<string, Target>();
  for (const name of librariesFor(collected, graph, entry === undefined)) {
    const target = graph.addPackage(name, ownEntryFile('roastery')!) ?? graph.addPackage(name, inRoot);
    if (target === undefined) throw cannotBundle(`it needs the package '${name}', which is not installed`, undefined);
    libraries.set(name, target);
  }
  for (const name of externals.named.filter((pattern) => !pattern.includes('*'))) graph.addPackage(name, inRoot);
  graph.addNamedPackages();
  return externals.found.size > foundBefore ? gather(collected, externals, entry) : { graph, libraries };
}
