import { takesLoader } from '../../loader/compiler/forms/wrappers.js';
import { Reachability } from '../../loader/provider/reachability.js';
import { NONE } from '../../model/basics.js';
import { Flag, type ModuleRow, type Targets } from '../runtime/layout.js';
import type { ModuleGraph } from './graph.js';
import type { HeldModule, Target } from './held-module.js';

const KIND_FLAGS = { module: Flag.esModule, commonjs: 0, json: Flag.noScript, other: Flag.noScript, core: Flag.core };

/** A finished graph, as the build's list has it. */
export class NumberedModules {
  /** Those that a start needs come first, and so lie together. */
  readonly all: readonly HeldModule[];
  readonly outside: ModuleGraph['loadedOutside'];
  readonly #modules: ReadonlyMap<string, HeldModule>;
  readonly #numbers: ReadonlyMap<string, number>;
  readonly #awaits: Reachability | undefined;

  constructor(graph: ModuleGraph) {
    const { modules, loadedOutside } = graph;
    this.all = [...modules.values()].sort((a, b) => graph.needOf(b) - graph.needOf(a));
    this.outside = loadedOutside;
    this.#modules = modules;
    this.#numbers = new Map(this.all.map(({ file }, number) => [file, number]));
    if ([...modules.values()].some(({ description }) => description?.awaits))
      this.#awaits = this.#reachability((file) => modules.get(file)!.description?.awaits === true);
  }

  numberOf(file: string): number | undefined {
    return this.#numbers.get(file);
  }

  reachesAwait(file: string): boolean {
    return this.#awaits !== undefined && this.#modules.has(file) && this.#awaits.from(file);
  }

  /** Those of `files` that import `imported` statically, however indirectly. */
  importersAmong(files: readonly string[], imported: string): string[] {
    const reachability = this.#reachability((file) => file === imported);
    return files.filter((file) => this.#modules.has(file) && reachability.from(file));
  }

  targetOf(target: Target): number | string | null {
    return typeof target === 'object' ? this.#numbers.get(target.file)! : (target ?? null);
  }

  rows(placeOf: (file: string) => string): ModuleRow[] {
    return this.all.map((module) => {
      const { file, kind, targets } = module;
      const requests = module.description?.requests ?? NONE;
      const imports = this.#listOf(targets.import, kind === 'module' ? requests : NONE);
      const requires = this.#listOf(targets.require, kind === 'module' ? NONE : requests);
      const row: ModuleRow = [placeOf(file), this.#flagsOf(module), requests.length];
      if (imports.length + requires.length > 0) row.push(imports);
      if (requires.length > 0) row.push(requires);
      return row;
    });
  }

  #flagsOf({ file, kind, code, description }: HeldModule): number {
    return (
      KIND_FLAGS[kind] |
      (description?.awaits ? Flag.awaits : 0) |
      (this.reachesAwait(file) ? Flag.reachesAwait : 0) |
      (kind === 'commonjs' && takesLoader(code) ? Flag.takesLoader : 0)
    );
  }

  #listOf(targets: ReadonlyMap<string, Target>, requests: readonly string[]): Targets {
    const statics = new Set(requests);
    const others = [...targets.keys()].filter(
      (specifier) => targets.get(specifier) !== undefined && !statics.has(specifier),
    );
    return [...requests, ...others].flatMap((specifier) => [specifier, this.targetOf(targets.get(specifier))]);
  }

  #reachability(isMarked: (file: string) => boolean): Reachability {
    return new Reachability((file) => {
      const { kind, description, targets } = this.#modules.get(file)!;
      return (description?.requests ?? NONE).flatMap((specifier) => {
        const target = targets[kind === 'module' ? 'import' : 'require'].get(specifier);
        return typeof target === 'object' ? target.file : [];
      });
    }, isMarked);
  }
}
