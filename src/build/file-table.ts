import type { Declaration } from '../model/declaration.js';
import { isTypeScript } from '../scan/file-kinds.js';
import type { Collected } from './collect/collect.js';
import type { ModuleGraph } from './modules/graph.js';
import { announcedIn } from './modules/introductions.js';
import type { Address } from './runtime/layout.js';

/** Numbers the files that the container of a build knows, and says how it gets at the classes of each. */
export class FileTable {
  readonly files: string[];
  /** The files in which a scan finds a declaration, sorted. They come first in `files`. */
  readonly scanned: string[];
  /** Of the classes that their modules do not announce. */
  readonly addresses: [id: string, address: Address][] = [];
  readonly #numbers: Map<string, number>;
  readonly #graph: ModuleGraph;

  constructor({ store, inventory, workspace }: Collected, graph: ModuleGraph) {
    const scanned = new Set([...inventory.scans.values()].flatMap((files) => [...files]));
    const needed = store.reachedFrom([
      ...[...store.factsRead.keys()].filter((file) => !scanned.has(file)),
      ...inventory.files,
    ]);
    const declares = (file: string): boolean => {
      const facts = needed.has(file) ? store.factsRead.get(file) : undefined;
      return (
        facts !== undefined && facts.syntaxError === undefined && (facts.bindings !== undefined || !isTypeScript(file))
      );
    };
    this.#graph = graph;
    this.scanned = [...scanned].filter(declares).sort();
    this.files = [...new Set([...this.scanned, ...needed])];
    this.#numbers = new Map(this.files.map((file, number) => [file, number]));
    for (const declaration of inventory.loadable) {
      const { file, exportPath } = workspace.classes.addressOf(declaration)!;
      if (!this.announces(file, declaration))
        this.addresses.push([declaration.id, [this.numberOf(file), ...exportPath!]]);
    }
  }

  announces(file: string, { id }: Declaration): boolean {
    const module = this.#graph.modules.get(file);
    return module?.isSource === true && announcedIn(module.code).some((name) => id === `${file}#${name}`);
  }

  has(file: string): boolean {
    return this.#numbers.has(file);
  }

  numberOf(file: string): number {
    return this.#numbers.get(file)!;
  }

  numbersOf(files: readonly string[]): number[] {
    return files.map((file) => this.numberOf(file));
  }
}
