import type { ContainerError } from '../errors/container-error.js';
import { type Class, NONE } from '../model/basics.js';
import type { Declaration } from '../model/declaration.js';
import { declarationOfOwn } from '../model/own-types.js';
import { isInJest } from '../model/sandbox.js';
import type { DocumentParser, Memory, ScanSettings, SourceOptions, Sources } from '../model/sources.js';
import { saveNow } from '../scan/cache/saving.js';
import { parseDocuments } from '../scan/documents.js';
import { namesIn } from '../scan/facts/names.js';
import { isInstalled, isTypeScript } from '../scan/file-kinds.js';
import { RecordedFiles } from '../scan/recorded-files.js';
import { findBrokenImports } from './broken-imports.js';
import { looksDecorated, looksTyped } from './class-marks.js';
import { CachedMemory } from './memory.js';
import { announcedClass, originOfClass, runtime } from './runtime/state.js';
import { layoutOfEntry } from './runtime/toolchain.js';
import { scriptOf } from './tools/class-scripts.js';
import { provideRunningCopy } from './tools/foreign-loader.js';
import { openWorkspace, type Workspace } from './workspace.js';

/** The application as it lies on disk. Nothing is read until it is asked for. */
export function openSources(options: SourceOptions): Sources {
  return new DiskSources(options);
}

export class DiskSources implements Sources {
  readonly root: string;
  readonly classpath: readonly string[];
  readonly files: RecordedFiles;
  readonly #options: SourceOptions;
  #opened: Workspace | undefined;
  #memory: Memory | undefined;

  constructor(options: SourceOptions, files = new RecordedFiles(), workspace?: Workspace, memory?: Memory) {
    this.root = options.root;
    this.classpath = options.classpath;
    this.files = files;
    this.#options = options;
    this.#opened = workspace;
    this.#memory = memory;
  }

  /** For the build and for snapshots, which take over what has been learnt. */
  get workspace(): Workspace {
    return (this.#opened ??= openWorkspace(this.#options));
  }

  get importsAhead(): boolean {
    return this.#opened?.modules.importsAhead === true;
  }

  get memory(): Memory | undefined {
    return (this.#memory ??= this.workspace.modules.importsAhead
      ? undefined
      : new CachedMemory(this.workspace, this.root));
  }

  scannedClasses(): readonly Declaration[] {
    const { scanner, linker } = this.workspace;
    return scanner.soundFiles.flatMap((file) => linker.declarationsIn(file, 'class'));
  }

  async scan(locations: readonly string[], options?: ScanSettings): Promise<Declaration[]> {
    if (locations.length === 0) return [];
    const { scanner, references } = this.workspace;
    const declarations = await scanner.scan(
      locations,
      options?.base ?? this.root,
      options?.kind ?? 'class',
      options?.onFault,
    );
    for (const declaration of declarations) references.remember(declaration);
    return declarations;
  }

  lackAt(location: string, base = this.root): ContainerError | undefined {
    return this.workspace.scanner.lackAt(location, base);
  }

  find(reference: string, fromFile?: string): Declaration | undefined {
    return this.workspace.references.find(reference, fromFile);
  }

  declarationOf(type: Class): Declaration | undefined {
    // A context that is assembled in code begins to read sources only for a class that has decorators.
    const workspace = this.#opened ?? (looksDecorated(type) && hasScript(type) ? this.workspace : undefined);
    return declarationOfOwn(type) ?? workspace?.finder.declarationOf(type);
  }

  mayBeDecorated(type: Class): boolean {
    return looksDecorated(type);
  }

  readClass(type: Class): Declaration | undefined {
    const isWorthIt = this.#opened !== undefined || (mayHaveSomethingToRead(type) && hasScript(type));
    return declarationOfOwn(type) ?? (isWorthIt ? this.workspace.finder.read(type) : undefined);
  }

  loadClass(declaration: Declaration): Class {
    return this.workspace.classes.load(declaration);
  }

  loadUnexported({ id, name, location }: Declaration): Class | undefined {
    const file = location?.file;
    if (id !== `${file}#${name}` || this.workspace.modules.load(file!).kind !== 'loaded') return undefined;
    return announcedClass(file!, name) as Class | undefined;
  }

  async parseDocuments<T>(files: readonly string[], parser: DocumentParser<T>): Promise<T[]> {
    return files.length === 0 ? [] : parseDocuments(files, parser, this.workspace.store, this.workspace.pool);
  }

  async prepare(soon: readonly Declaration[], later: readonly Declaration[] = NONE): Promise<void> {
    if (isInJest) await provideRunningCopy();
    const inSources = [...soon, ...later].filter((declaration) => declaration.location !== undefined);
    if (inSources.length > 0) await this.workspace.classes.prepare(inSources);
  }

  knownNames(): ReadonlySet<string> {
    const { store } = this.workspace;
    const files = [...store.files.keys()].filter((file) => !isInstalled(file) || store.linkedFiles.has(file));
    return new Set(files.flatMap((file) => namesIn(store.facts(file))));
  }

  brokenImports(ids: readonly string[]): [string, ContainerError][] {
    return findBrokenImports(ids, this.workspace, this.memory);
  }

  async flush(): Promise<void> {
    await this.#opened?.pool.stop();
    // A test need not close its context, and jest tells nobody when the test file has ended.
    if (isInJest) this.save();
  }

  save(): void {
    if (this.#opened !== undefined) saveNow();
  }
}

/** In a bundle that holds roastery too there is nothing to read, and no parser to read it with. */
function hasScript(type: Class): boolean {
  return originOfClass(type) !== undefined || scriptOf(type) !== undefined;
}

function mayHaveSomethingToRead(type: Class): boolean {
  if (looksDecorated(type) || looksTyped(type)) return true;
  // Another compiler leaves no mark in the class of `implements`, nor of a library's legacy decorators.
  const script = originOfClass(type) === undefined ? scriptOf(type) : undefined;
  return (
    script !== undefined &&
    !runtime.sources.has(script.file) &&
    (isTypeScript(script.file) ||
      layoutOfEntry(script.file, undefined, undefined) !== undefined ||
      /__decorate/.test(script.text()))
  );
}
