// What the folder of a build holds. No path in it is one of the machine that built it.

import type { PlainOptions } from '../../model/options.js';
import type { ScannedComponent } from '../../model/sources.js';

export const FILES = {
  launcher: 'main.js',
  manifest: 'package.json',
  script: 'app.cjs',
  sourceMap: 'app.cjs.map',
  codeCache: 'app.cache',
  modules: 'modules.json',
  index: 'index.json',
  plans: 'plans.json',
  details: 'details.json',
  /** A line for each file, and one for each list of members: a start parses only those that it needs. */
  facts: 'facts.txt',
  members: 'members.txt',
} as const;

/** Where packages seem to lie, and where those that read their own files really do. */
export const PACKAGES_FOLDER = 'app.packages';

/** The container knows the project's files as if they lay in this folder. */
export const TOP_NAME = '/roastery-build';

/** The code cache of each part starts with two checksums. */
export const CACHE_HEADER_BYTES = 8;

/** Starts a specifier that is a position in `files`, and so needs no resolving. */
export const NUMBERED = '.#';

/** Under this name a thread or process of the application finds its `Launch`. */
export const LAUNCH_KEY = 'ROASTERY_BUILD';

/** A file has this name from when it is written until it takes the place of the last build's. */
export function stagedName(id: string, name: string): string {
  return `${id}.${name}`;
}

export const Flag = {
  esModule: 1,
  /** JSON, or a file of which only the place is held. */
  noScript: 2,
  awaits: 4,
  /** It, or a module that it imports statically, has top-level await. */
  reachesAwait: 8,
  takesLoader: 16,
  /** It is 'roastery' or 'roastery/host', which the kernel has. */
  core: 32,
} as const;

/** Runs of two: a specifier, and its module. That is a number, the path inside node_modules of an external one, or null. */
export type Targets = (string | number | null)[];

/** The first `requestCount` of its imports or, for CommonJS, of its requires are static. */
export type ModuleRow = [place: string, flags: number, requestCount: number, imports?: Targets, requires?: Targets];

/** A part of the script: how many elements it has, the lines before it, and its bytes there and in the code cache. */
export type PartRow = [count: number, line: number, sourceBytes: number, cacheBytes: number];

/** A module is known by its position, here and in the script. */
export interface ModuleList {
  /** Undefined in a build that only serves. */
  readonly entry: number | undefined;
  /** Their places start from the build's folder. */
  readonly rows: ModuleRow[];
  readonly parts: PartRow[];
  /** The packages that roastery itself may load. */
  readonly libraries: Record<string, number | string>;
  readonly startsThreads: boolean;
  /** The folders that were copied to `PACKAGES_FOLDER`. */
  readonly copies: string[];
  /** What `roastery serve` would have read from the configuration. */
  readonly serve: unknown;
}

/** What a thread or process needs in order to run the very build that started it. */
export interface Launch {
  readonly id: string;
  /** By name. A process cannot share them. */
  readonly descriptors?: Readonly<Record<string, number>> | undefined;
  /** The file to run in place of the entry; or none, for a host's thread. */
  readonly file?: string | undefined;
}

/** What main.js passes on to whoever imports it. */
export interface Entry {
  /** Of a CommonJS entry. */
  readonly exports: unknown;
  /** Calls `assign` with the values of these exports: now, and whenever one changes. */
  follow(names: readonly string[], assign: (values: unknown[]) => void): void;
}

/** What the launcher hands the kernel. */
export interface Launcher {
  /** The path of main.js. */
  readonly file: string;
  readonly own: Launch;
  /** Set in a thread or process that the application has started. */
  readonly launch: Launch | undefined;
  readonly isMain: boolean;
  /** main.js is an ES module. */
  readonly isModule: boolean;
  readonly list: ModuleList;
  /** The function of a module. */
  bodyOf(number: number): Function;
  read(name: string): string;
}

export type Address = [module: number, ...exportPath: string[]];

/** What every start needs. A file is known by its position in `files`. */
export interface BuildIndex {
  /** The files that declare something in another module, or for all. */
  readonly augmenters: number[];
  /** Modules keep their places as seen from here. */
  readonly entryFolder: string;
  /** The module of each file: its number, the path inside node_modules of an external one, or -1. */
  readonly modules: (number | string)[];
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
  readonly entry: string | undefined;
  /** Whether a module that the container may ask for has top-level await, or imports one that has. */
  readonly mayAwait: boolean;
  /** The files of those that import the entry. */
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

export function scanKey(base: string, location: string): string {
  return `${base}\n${location}`;
}
