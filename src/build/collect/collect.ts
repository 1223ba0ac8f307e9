import { join, resolve } from 'node:path';
import { sourceOptions } from '../../context/options.js';
import { openWorkspace, type Workspace } from '../../loader/workspace.js';
import type { PlainOptions } from '../../model/options.js';
import type { Logger } from '../../model/sources.js';
import { isFolder, realPathOf } from '../../scan/disk.js';
import { isScript } from '../../scan/file-kinds.js';
import { SourceStore } from '../../scan/store.js';
import { optionsOfEntry } from './entry-options.js';
import { CONVENTIONAL_RESOURCES, HeldResources } from './held-resources.js';
import { Inventory } from './inventory.js';
import { fullScansOf, type Mention, mentions, mentionsInValue, scansOf } from './mentions.js';
import { RecordingStore } from './recording-store.js';
import type { WrittenOptions } from './written-options.js';

export interface CollectOptions {
  readonly entry: string | undefined;
  readonly out: string;
  /** From roastery.config.json and from the flags. The build holds what either names. */
  readonly named: readonly PlainOptions[];
  /** The two taken together. */
  readonly options: PlainOptions & { root: string };
  /** Further folders, files and classes. */
  readonly include: readonly string[];
  readonly logger: Logger;
}

export interface Collected {
  readonly roots: string[];
  readonly classpath: readonly string[];
  /** The options of the contexts that the application is seen to create. */
  readonly contexts: readonly (PlainOptions & { root: string })[];
  readonly store: RecordingStore;
  readonly workspace: Workspace;
  readonly inventory: Inventory;
}

/** Finds what a build must hold. */
export async function collect({ entry, out, named, options, include, logger }: CollectOptions): Promise<Collected> {
  const configured = realPathOf(options.root)!;
  const written =
    entry === undefined
      ? []
      : optionsOfEntry(entry, configured, new SourceStore({ ...sourceOptions(options, logger), cache: false }));
  const stated = written.map(({ root }) => (root !== undefined && isFolder(root) ? realPathOf(root)! : undefined));
  // Options without a root may only be spread into those that have one.
  const roots = [...new Set([...stated.filter((root) => root !== undefined), configured])];
  const classpaths = [
    ...written.map(({ classpath }) => classpath).filter(({ length }) => length > 0),
    options.classpath,
  ];
  const rootsInUse =
    stated.some(Boolean) && !stated.includes(undefined) ? roots.filter((root) => stated.includes(root)) : roots;
  const classpath = [
    ...new Set(rootsInUse.flatMap((root) => sourceOptions({ root, classpath: classpaths[0] }, logger).classpath)),
  ];
  const common = { ...sourceOptions(options, logger), root: roots[0]!, classpath, out };

  const store = new RecordingStore(common);
  const workspace = openWorkspace(common, store);
  const resources = new HeldResources(roots, classpath, out);
  const inventory = new Inventory(workspace, common, resources);
  const given = Object.entries(options.properties ?? {}).map(([key, value]) => [key, String(value)] as const);
  for (const [key, value] of given) resources.properties.add(key, value);
  const inRoot = join(configured, 'package.json');
  try {
    await inventory.collect(entry, [
      ...[
        ...named.flatMap((one) => mentionsInOptions(one, inRoot)),
        ...include.flatMap((one) => mentionsOfInclude(one, inRoot)),
      ].map(required),
      ...written.flatMap((one, index) =>
        (stated[index] ? [stated[index]] : roots).flatMap((root) => mentionsInOptions(one, join(root, 'package.json'))),
      ),
      ...mentions('resource', CONVENTIONAL_RESOURCES, inRoot),
      ...given.flatMap(([, value]) => mentionsInValue(value, inRoot)),
    ]);
  } finally {
    await workspace.pool.stop();
  }
  const inCode = written.map(({ scan, config, classes, beanNames, classpath: own }, index) => {
    return {
      ...options,
      root: stated[index] ?? configured,
      scan,
      config,
      classes,
      beanNames: beanNames ?? options.beanNames,
      classpath: own.length > 0 ? own : options.classpath,
    };
  });
  return { roots, classpath, contexts: [...inCode, options], store, workspace, inventory };
}

/** An option starts from the root, as if the package.json there had said it. */
function mentionsInOptions(
  { scan = [], config = [], classes = [] }: PlainOptions | WrittenOptions,
  file: string,
): Mention[] {
  return [
    ...(scan.length > 0 ? scansOf(scan, file) : []),
    ...mentions('beanFile', config, file),
    ...mentions('reference', classes, file),
  ];
}

function mentionsOfInclude(location: string, file: string): Mention[] {
  if (/#|^[\w$.]+\.\p{Lu}[\w$]*$/u.test(location)) return mentions('reference', [location], file);
  const isCode = isScript(location) || !/\.\w+$/.test(location) || isFolder(resolve(file, '..', location));
  return isCode ? fullScansOf([location], file) : mentions('resource', [location], file);
}

function required(mention: Mention): Mention {
  return { ...mention, required: true };
}
