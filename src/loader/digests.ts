import type { Class } from '../model/basics.js';
import type { Declaration } from '../model/declaration.js';
import type { Digests, ScanDigest } from '../model/sources.js';
import { type DigestRecord, fromTable, toTable } from '../scan/cache/digest-record.js';
import { isInstalled } from '../scan/file-kinds.js';
import { checksumOf } from '../scan/node.js';
import type { Workspace } from './workspace.js';

/** Keeps digests among the cache's resolutions, so that they go whenever those do. */
export class CachedDigests implements Digests {
  /** Those that were found to hold, or were made anew. */
  readonly confirmed: Record<string, DigestRecord> = {};
  readonly #workspace: Workspace;
  readonly #root: string;

  constructor(workspace: Workspace, root: string) {
    this.#workspace = workspace;
    this.#root = root;
  }

  async digest(
    locations: readonly string[],
    base = this.#root,
    compute: Parameters<Digests['digest']>[2],
  ): Promise<ScanDigest> {
    const { scanner, store, references } = this.#workspace;
    const key = JSON.stringify([base, locations]);
    const files = await scanner.read(locations, base);
    const known = store.resolver.known.digests[key];
    let digest = known !== undefined && this.#holds(known, files) ? fromTable(known) : undefined;
    if (digest === undefined) {
      const classes = scanner.declarationsIn(files, 'class');
      for (const declaration of classes) references.remember(declaration);
      digest = compute(classes, (declaration) => this.#isDirect(declaration));
      store.resolver.known.digests[key] = this.#recordOf(digest, files);
      store.markChanged();
    }
    this.confirmed[key] = store.resolver.known.digests[key]!;
    return digest;
  }

  loadById(id: string): Class {
    const { modules, classes, linker } = this.#workspace;
    const mark = id.lastIndexOf('#');
    const outcome = modules.load(id.slice(0, mark));
    const name = id.slice(mark + 1);
    const type = outcome.kind === 'loaded' ? (outcome.exportsWith(name) as Record<string, unknown>)[name] : undefined;
    return typeof type === 'function' ? (type as Class) : classes.load(linker.findById(id)!);
  }

  #isDirect(declaration: Declaration): boolean {
    const { classes, modules } = this.#workspace;
    const address = classes.addressOf(declaration);
    if (address?.exportPath?.length !== 1 || isInstalled(address.file)) return false;
    return declaration.id === `${address.file}#${address.exportPath[0]}` && !modules.isAsynchronous(address.file);
  }

  #recordOf(digest: ScanDigest, files: readonly string[]): DigestRecord {
    const { store, provider } = this.#workspace;
    const scanned = new Set(files);
    const consulted = [...store.files.keys(), ...store.missingFiles].filter((file) => !scanned.has(file));
    const unresolved = store.resolver.unresolved;
    const synchronous = provider.synchronousImportsOf(scanned);
    return { ...toTable(digest), checksum: this.#checksumOf(files, consulted), consulted, unresolved, synchronous };
  }

  #holds({ checksum, consulted, unresolved, synchronous }: DigestRecord, files: readonly string[]): boolean {
    const { store, provider } = this.#workspace;
    if (store.isFrozen) return true;
    const isStillUnresolved = ([fromFile, specifier]: readonly [string, string]): boolean =>
      store.resolve(fromFile, specifier) === undefined;
    return (
      this.#checksumOf(files, consulted) === checksum &&
      unresolved.every(isStillUnresolved) &&
      !synchronous.some((file) => provider.reachesAwait(file))
    );
  }

  #checksumOf(files: readonly string[], consulted: readonly string[]): number {
    const { store } = this.#workspace;
    const all = [...files, ...consulted];
    return checksumOf([all.join(), all.map((file) => store.entry(file)?.hash).join()].join());
  }
}
