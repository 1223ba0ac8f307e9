import { type Class, NONE } from '../model/basics.js';
import type { Declaration } from '../model/declaration.js';
import type { Memory, ScannedComponent } from '../model/sources.js';
import type { MemoryRecord } from '../scan/cache/memory-record.js';
import { isInstalled } from '../scan/file-kinds.js';
import { checksumOf } from '../scan/node.js';
import { runtime } from './runtime/state.js';
import { suspectedCopyOf } from './second-evaluation.js';
import { refuseSecondInstallation } from './second-installation.js';
import type { Workspace } from './workspace.js';

/** The scans so far. */
interface Scanned {
  /** Those of the last one. */
  readonly files: readonly string[];
  readonly checksum: number;
  readonly earlier?: Scanned;
}

/** Keeps its records among the cache's resolutions, so that they go whenever those do. */
export class CachedMemory implements Memory {
  readonly #workspace: Workspace;
  readonly #root: string;
  #scanned: Scanned = { files: NONE, checksum: 0 };
  /** By key: the scans when it was recalled, and its record if that holds. */
  readonly #asked = new Map<string, { readonly scanned: Scanned; record: MemoryRecord | undefined }>();
  readonly #unwritten = new Map<string, () => unknown>();
  /** By file: whether its edit has left all records true. */
  readonly #isHarmless = new Map<string, boolean>();
  readonly #componentLists: (readonly ScannedComponent[])[] = [];

  constructor(workspace: Workspace, root: string) {
    this.#workspace = workspace;
    this.#root = root;
  }

  async components(
    locations: readonly string[],
    base = this.#root,
    describe: (declaration: Declaration) => ScannedComponent | undefined,
  ): Promise<readonly ScannedComponent[]> {
    const { scanner, references } = this.#workspace;
    const key = JSON.stringify([base, locations]);
    const files = await scanner.read(locations, base);
    if (!this.#asked.has(key)) {
      const all = files.concat(scanner.declarationFilesIn(locations, base));
      this.#scanned = { files: all, checksum: this.#checksumOf(this.#scanned, all), earlier: this.#scanned };
    }
    let components = this.recall(key) as ScannedComponent[] | undefined;
    if (components === undefined) {
      const classes = scanner.declarationsIn(files, 'class');
      for (const declaration of classes) references.remember(declaration);
      components = classes.map(describe).filter((component) => component !== undefined);
      this.#write(key, components);
    }
    if (!this.#componentLists.includes(components)) this.#componentLists.push(components);
    return components;
  }

  moduleNameOf(file: string): string {
    return this.#workspace.store.dottedName(file);
  }

  recall(key: string): unknown {
    let asked = this.#asked.get(key);
    if (asked === undefined) {
      const known = this.#workspace.store.resolver.known.memory[key];
      asked = { scanned: this.#scanned, record: known && this.#holds(key, known) ? known : undefined };
      this.#asked.set(key, asked);
    }
    return asked.record?.data;
  }

  keep(key: string, make: () => unknown): void {
    const { store } = this.#workspace;
    if (this.#unwritten.get(key) === make) return;
    this.#unwritten.set(key, make);
    store.beforeSaving = () => this.#settle();
    store.markChanged();
  }

  isDirect(declaration: Declaration): boolean {
    const { classes, modules } = this.#workspace;
    const address = classes.addressOf(declaration);
    if (address?.exportPath?.length !== 1 || isInstalled(address.file)) return false;
    return declaration.id === `${address.file}#${address.exportPath[0]}` && !modules.isAsynchronous(address.file);
  }

  loadById(id: string): Class {
    const { modules, classes, linker, store, provider } = this.#workspace;
    const mark = id.lastIndexOf('#');
    const file = id.slice(0, mark);
    const name = id.slice(mark + 1);
    if (modules.bundlesWith(file, name).length > 0 || suspectedCopyOf(name, file, provider))
      return classes.load(linker.findById(id)!);
    const outcome = modules.load(file);
    if (!runtime.sources.has(file)) refuseSecondInstallation(file, store);
    const type = outcome.kind === 'loaded' ? (outcome.exportsWith(name) as Record<string, unknown>)[name] : undefined;
    return typeof type === 'function' ? (type as Class) : classes.load(linker.findById(id)!);
  }

  /** The records that were found to hold, or were made anew. */
  get records(): Record<string, MemoryRecord> {
    this.#settle();
    return Object.fromEntries([...this.#asked].flatMap(([key, { record }]) => (record ? [[key, record]] : [])));
  }

  /** The modules of the scanned components, whether they have been linked or not. */
  get componentFiles(): string[] {
    return this.#componentLists.flat().map(([id]) => id.slice(0, id.lastIndexOf('#')));
  }

  #settle(): void {
    for (const [key, make] of this.#unwritten) this.#write(key, make());
    this.#unwritten.clear();
  }

  /** Part of the data may come from the record before, so it also rests on all that this one did. */
  #write(key: string, data: unknown): void {
    const { store, provider } = this.#workspace;
    this.recall(key);
    const asked = this.#asked.get(key)!;
    const before = asked.record;
    const scanned = new Set(filesOf(asked.scanned));
    const consulted = [...new Set([...(before?.consulted ?? NONE), ...store.linkedFiles])].filter(
      (file) => !scanned.has(file),
    );
    const synchronous = provider.synchronousImportsOf(new Set([...scanned, ...consulted]));
    const unresolved = [...(before?.unresolved ?? NONE), ...store.resolver.unresolved];
    asked.record = store.resolver.known.memory[key] = {
      data,
      checksum: this.#checksumOf(asked.scanned, consulted),
      consulted,
      synchronous: [...new Set([...(before?.synchronous ?? NONE), ...synchronous])],
      unresolved: [...new Map(unresolved.map((question) => [question.join('\0'), question])).values()],
    };
    if (!this.#unwritten.has(key)) store.markChanged();
  }

  #holds(key: string, { data, checksum, consulted, unresolved, synchronous }: MemoryRecord): boolean {
    const { store, provider } = this.#workspace;
    if (store.isFrozen) return true;
    const isUnchanged = this.#checksumOf(this.#scanned, consulted) === checksum;
    const holds =
      (isUnchanged || this.#hasOnlyHarmlessEdits(consulted, checksum)) &&
      unresolved.every(([fromFile, specifier]) => store.resolve(fromFile, specifier) === undefined) &&
      !synchronous.some((file) => provider.reachesAwait(file));
    if (holds && !isUnchanged) this.keep(key, () => data);
    return holds;
  }

  /** Most edits are to the bodies of functions, which no record rests on, unless they make a module wait. */
  #hasOnlyHarmlessEdits(consulted: readonly string[], checksum: number): boolean {
    const { store, modules } = this.#workspace;
    if (store.edited.size === 0) return false;
    const hashBefore = (file: string): string | undefined => (store.edited.get(file) ?? store.entry(file))?.hash;
    const before = (files: readonly string[], earlier: Scanned | undefined): number =>
      earlier ? checksumOver(before(earlier.files, earlier.earlier), files, hashBefore) : 0;
    if (before(consulted, this.#scanned) !== checksum) return false;
    const edited = [...filesOf(this.#scanned), ...consulted].filter((file) => store.edited.has(file));
    return edited.every((file) => {
      if (!this.#isHarmless.has(file))
        this.#isHarmless.set(file, store.hasKeptDeclarations(file) && !modules.isAsynchronous(file));
      return this.#isHarmless.get(file);
    });
  }

  #checksumOf({ checksum }: Scanned, files: readonly string[]): number {
    return checksumOver(checksum, files, (file) => this.#workspace.store.entry(file)?.hash);
  }
}

function checksumOver(earlier: number, files: readonly string[], hashOf: (file: string) => string | undefined): number {
  return checksumOf([earlier, files.join(), files.map(hashOf).join()].join());
}

function filesOf({ files, earlier }: Scanned): readonly string[] {
  return earlier ? [...filesOf(earlier), ...files] : files;
}
