import type { ContainerError } from '../errors/container-error.js';
import type { Class } from './basics.js';
import type { Declaration } from './declaration.js';

export interface ScanSettings {
  readonly base?: string;
  readonly kind?: 'class' | 'interface';
  /** Told of each file that cannot be read or parsed, which is then left out. Without it, the first fails the scan. */
  readonly onFault?: (error: unknown) => void;
}

/** A read-only view of what the scanner knows, for authors of extensions. Only the last two run any of it. */
export interface TypeIndex {
  /**
   * The declarations of one kind in these folders, globs, files or packages, by path and then by place in the file.
   * Relative locations start from `base`, a folder; by default from the context's root.
   */
  scan(locations: readonly string[], options?: ScanSettings): Promise<Declaration[]>;
  /**
   * Follows './mod.ts#Export', 'package#Export', a dotted name or a declaration's id.
   * A relative path is tried beside `fromFile` and then in the root. Undefined if there is no such module or export.
   */
  find(reference: string, fromFile?: string): Declaration | undefined;
  /** The declaration of exactly this class, if its source is known. */
  declarationOf(type: Class): Declaration | undefined;
  /** Imports the module, once, and returns the class (or the enum or function). */
  loadClass(declaration: Declaration): Class;
  /**
   * Makes sure that `loadClass` will succeed synchronously, importing ahead only the modules that need it.
   * Those in `soon` are about to be loaded, so work on them may be done in bulk.
   */
  prepare(soon: readonly Declaration[], later?: readonly Declaration[]): Promise<void>;
}

/** The files of an application: on disk, or inside a build. Paths are absolute. */
export interface FileSystem {
  isFile(path: string): boolean;
  /** Undefined if there is no such file. Throws `LIMIT_EXCEEDED` for one that is too large. */
  read(path: string): Uint8Array | undefined;
  /** The files below `folder` that match an Ant pattern (`?`, `*`, `**`), sorted. */
  glob(folder: string, pattern: string): string[];
  /** Where this keeps its answers: the same files, for what the application reads as it runs. */
  readonly unrecorded?: FileSystem;
}

/** Turns a file into JSON data. It is pure, so it can run on any thread and its result can be cached. */
export interface DocumentParser<T> {
  /** The name by which workers/parse.ts knows it. */
  readonly name: string;
  parse(file: string, bytes: Uint8Array): T;
}

/** All that a context learns of an application's code and files. It comes from the disk or from a build. */
export interface Sources extends TypeIndex {
  readonly root: string;
  readonly classpath: readonly string[];
  readonly files: FileSystem;
  /** Parses on the pool if there is enough work, and not at all if the cache has the result. */
  parseDocuments<T>(files: readonly string[], parser: DocumentParser<T>): Promise<T[]>;
  /** Why there is nothing to scan at a location. Undefined if there is something. */
  lackAt(location: string, base?: string): ContainerError | undefined;
  /** False rules out that the class has decorators. It reads no file. */
  mayBeDecorated(type: Class): boolean;
  /** As `declarationOf`, but it looks for the source wherever that lies, unless the class shows that there is nothing to read. */
  readClass?(type: Class): Declaration | undefined;
  /** All classes in the files that have been scanned. It links them, so it is only for errors. */
  scannedClasses?(): readonly Declaration[];
  /** A top-level class that its module does not export. Undefined unless roastery has compiled that module. */
  loadUnexported?(declaration: Declaration): Class | undefined;
  /** True where no module can be loaded without `prepare`, as under tsx. */
  readonly importsAhead?: boolean;
  /** Absent where classes cannot be loaded by their ids alone, as under tsx. */
  readonly memory?: Memory | undefined;
  /** All that the application's files, and those that were linked, declare or import. It takes the facts of each. */
  knownNames(): ReadonlySet<string>;
  /** The missing and unparsable modules that loading these declarations would meet, each with the id that leads to it. */
  brokenImports?(ids: readonly string[]): [id: string, fault: ContainerError][];
  /** Stops the threads. The sources stay usable. */
  flush(): Promise<void>;
  /** Writes the cache now, and not once the start is over. */
  save?(): void;
}

/**
 * A scanned class: its id and, unless it has to be read at each start, its bean's name, what its decorators set, and
 * whether they gave that name.
 */
export type ScannedComponent = readonly [id: string, name?: string, settings?: object | null, isNamed?: true];

/** Keeps JSON that follows from the sources alone until one of them changes, so that a start need not link them. */
export interface Memory {
  /** What `describe` makes of the classes of `scan(locations, { base })`. */
  components?(
    locations: readonly string[],
    base: string | undefined,
    describe: (declaration: Declaration) => ScannedComponent | undefined,
  ): Promise<readonly ScannedComponent[]>;
  /** The dotted name of a module. */
  moduleNameOf?(file: string): string;
  recall(key: string): unknown;
  /** `make` is called when the memory is written. */
  keep(key: string, make: () => unknown): void;
  /** Whether `loadById` can load a class, with no `prepare`. */
  isDirect(declaration: Declaration): boolean;
  /** As `loadClass(find(id))`, but it links nothing unless it fails. */
  loadById(id: string): Class;
}

export interface SourceOptions {
  readonly root: string;
  readonly classpath: readonly string[];
  readonly workers: number | undefined;
  /** An absolute folder, or false for none. */
  readonly cache: string | false;
  readonly leaveToNode?: readonly string[] | undefined;
  readonly logger: Logger;
}

/** The part of pino's logger that the container uses. */
export interface Logger {
  debug(details: object, message: string): void;
  info(details: object, message: string): void;
  warn(details: object, message: string): void;
  error(details: object, message: string): void;
}
