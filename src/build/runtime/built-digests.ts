import type { Class } from '../../model/basics.js';
import type { Digests, PlainComponent, ScanDigest, TypeIndex } from '../../model/sources.js';
import type { BuiltModules } from './built-modules.js';
import type { BuildIndex } from './layout.js';

/** The components of each scan, as they were linked when the application was built. */
export class BuiltDigests implements Digests {
  /** Of the plain components that were handed out, by id. */
  readonly #moduleNumbers = new Map<string, number>();

  constructor(
    private readonly index: BuildIndex,
    private readonly modules: BuiltModules,
    private readonly sources: TypeIndex & { filesIn(locations: readonly string[], base?: string): number[] },
  ) {}

  async digest(locations: readonly string[], base: string | undefined): Promise<ScanDigest> {
    const { ids, components } = this.index;
    const idAt = (position: number): string => ids[position]!;
    const digest: (PlainComponent | string)[] = [];
    for (const module of this.sources.filesIn(locations, base)) {
      for (const row of components[module]!) {
        if (typeof row === 'number') {
          digest.push(idAt(row));
          continue;
        }
        const id = idAt(row[1]);
        this.#moduleNumbers.set(id, module);
        digest.push({ name: row[0], id, supertypes: row[2].map(idAt), needs: row[3].map(idAt) });
      }
    }
    return digest;
  }

  loadById(id: string): Class {
    const module = this.#moduleNumbers.get(id);
    const isLoaded = module !== undefined && this.modules.load(module).kind === 'loaded';
    const type = isLoaded ? this.modules.announced(module, id.slice(id.lastIndexOf('#') + 1)) : undefined;
    // The long way meets the same failure, and can say where it is.
    return type ?? this.sources.loadClass(this.sources.find(id)!);
  }
}
