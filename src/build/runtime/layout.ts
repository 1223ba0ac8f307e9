// What the folder of a build holds. Paths inside it are those of the machine that built it, and serve only as names.

import type { PlainOptions } from '../../model/options.js';
import type { ScannedComponent } from '../../model/sources.js';

export const FILES = {
  launcher: 'main.js',
  manifest: 'package.json',
  bundle: 'app.cjs',
  sourceMap: 'app.cjs.map',
  codeCache: 'app.cache',
  index: 'index.json',
  plans: 'plans.json',
  details: 'details.json',
  /** A line for each file, and one for each list of members: a start parses only those that it needs. */
  facts: 'facts.txt',
  members: 'members.txt',
} as const;

/** The code cache starts with two checksums. */
export const CACHE_HEADER_BYTES = 8;

/** The name by which the bundle knows its `Host`. */
export const HOST = '$roastery';

/** Starts a specifier that is a position in `files`, and so needs no resolving. */
export const NUMBERED = '.#';

export type Address = [module: number, ...exportPath: string[]];

/** What every start needs. A file is known by its position in `files`. */
export interface BuildIndex {
  /** The files that declare something in another module, or for all. */
  readonly augmenters: number[];
  readonly entry: number;
  /** The roots of the application's contexts. The first stands in for any other. */
  readonly roots: string[];
  /** For a context that names no sources, as under `roastery run`. */
  readonly defaults: PlainOptions;
  readonly files: string[];
  /** Of each scanned file. Those come first in `files`. */
  readonly components: ScannedComponent[][];
  /** The files that a scan found, by `scanKey`. */
  readonly scans: Record<string, number[]>;
  /** Folders of which a scan took everything, so that they also answer for those inside them. */
  readonly scannedFolders: string[];
  readonly resources: string[];
  /** Of the classes that their modules do not announce. */
  readonly addresses: [id: string, address: Address][];
  /** The modules that have top-level await, or import one that has. */
  readonly awaiting: number[];
  /** Those of `awaiting` that import the entry. */
  readonly afterEntry: number[];
}

/** What some starts never need. */
export interface BuildDetails {
  /** By the importing file, then by the specifier. */
  readonly resolutions: Record<string, Record<string, number>>;
  /** Where each package specifier led, for a reference from any other file. */
  readonly packages: Record<string, number>;
  readonly dottedNames: string[];
  /** The ids that references led to. */
  readonly references: [key: string, id: string][];
  /** In base64, in the order of `BuildIndex.resources`. */
  readonly resources: string[];
  /** The parsed bean files, as JSON. */
  readonly documents: Record<string, string>;
}

/** Which class of a module one is, where several may have its name. */
export interface ClassPlace {
  readonly module: number;
  readonly name: string;
  readonly position: number;
  readonly count: number;
}

/** What the launcher hands the bundle. A script that runs from V8's code cache has no `import` of its own. */
export interface Host {
  readonly folder: string;
  keepName(type: object, name: string): void;
  import(specifier: string, options?: ImportCallOptions): Promise<unknown>;
  /** A package that was left out, as a module's namespace. `file` is what `import` meant inside it. */
  external(specifier: string, file?: string): object;
  /** The `import.meta` of a module that lay at `path` as seen from the entry's folder; by default, of main.js. */
  meta(path?: string): ImportMeta;
}

export function scanKey(base: string, location: string): string {
  return `${base}\n${location}`;
}
