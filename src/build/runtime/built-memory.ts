import type { Class } from '../../model/basics.js';
import type { Memory, ScannedComponent, TypeIndex } from '../../model/sources.js';
import type { BuiltModules } from './built-modules.js';
import type { BuiltStore } from './built-store.js';

/** The components of each scan and their plans, as they were worked out when the application was built. */
export class BuiltMemory implements Memory {
  constructor(
    private readonly store: BuiltStore,
    private readonly modules: BuiltModules,
    private readonly sources: TypeIndex & { filesIn(locations: readonly string[], base?: string): number[] },
  ) {}

  async components(locations: readonly string[], base: string | undefined): Promise<ScannedComponent[]> {
    const { components } = this.store.index;
    return this.sources.filesIn(locations, base).flatMap((module) => components[module]!);
  }

  moduleNameOf(file: string): string {
    return this.store.dottedName(file);
  }

  /** A catalog takes from a table only what fits its own definitions, so that of other options is better than none. */
  recall(key: string): unknown {
    const { tables } = this.store;
    return tables[key] ?? Object.values(tables)[0];
  }

  keep(): void {}

  /** Only a plan that the build has made relies on that. */
  isDirect(): boolean {
    return false;
  }

  loadById(id: string): Class {
    const mark = id.lastIndexOf('#');
    const module = this.store.numberOf(id.slice(0, mark))!;
    const type =
      this.modules.load(module).kind === 'loaded' ? this.modules.announced(module, id.slice(mark + 1)) : undefined;
    // The long way meets the same failure, and can say where it is.
    return type ?? this.sources.loadClass(this.sources.find(id)!);
  }
}
