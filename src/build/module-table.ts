import type { Declaration } from '../model/declaration.js';
import { isTypeScript } from '../scan/file-kinds.js';
import type { Collected } from './collect/collect.js';
import { isApplicationFile } from './collect/ownership.js';
import type { Address } from './runtime/layout.js';

/** Numbers the files of a build, and says how the container gets at the classes of each. */
export class ModuleTable {
  readonly files: string[];
  /** The files in which a scan finds a declaration, sorted. They come first in `files`. */
  readonly scanned: string[];
  readonly #numbers: Map<string, number>;
  readonly #loadable = new Map<string, { declaration: Declaration; exportPath: readonly string[] }[]>();
  readonly #announced = new Map<string, readonly string[]>();

  /** `announcedIn` gives the names of the classes that a module of the application will announce. */
  constructor({ store, inventory, workspace }: Collected, announcedIn: (file: string) => readonly string[]) {
    for (const declaration of inventory.loadable) {
      const { file, exportPath } = workspace.classes.addressOf(declaration)!;
      this.#loadable.set(file, [...(this.#loadable.get(file) ?? []), { declaration, exportPath: exportPath! }]);
    }
    for (const file of inventory.modules) if (isApplicationFile(file)) this.#announced.set(file, announcedIn(file));
    const declares = (file: string): boolean => {
      const facts = store.factsRead.get(file);
      return (
        facts !== undefined && facts.syntaxError === undefined && (facts.bindings !== undefined || !isTypeScript(file))
      );
    };
    this.scanned = [...new Set([...inventory.scans.values()].flatMap((files) => [...files]))].filter(declares).sort();
    // Weaving may ask for a class that is not exported, but not for one of the entry, which is still running then.
    const [entry] = inventory.modules;
    for (const file of this.scanned)
      if (file !== entry && this.#announced.get(file)?.length && !this.#loadable.has(file))
        this.#loadable.set(file, []);
    this.files = [...new Set([...this.scanned, ...store.factsRead.keys(), ...inventory.modules])];
    this.#numbers = new Map(this.files.map((file, number) => [file, number]));
  }

  /** The modules that the container may ask for. */
  get loadable(): string[] {
    return [...this.#loadable.keys()];
  }

  get addresses(): [string, Address][] {
    return this.loadable.flatMap((file) =>
      this.#unannounced(file).map(({ declaration, exportPath }): [string, Address] => [
        declaration.id,
        [this.numberOf(file), ...exportPath],
      ]),
    );
  }

  /** Building a module's namespace object costs time at each start, so it is done only for classes that need it. */
  needsExports(file: string): boolean {
    return this.#unannounced(file).length > 0;
  }

  announces(file: string, { id }: Declaration): boolean {
    return this.#announced.get(file)?.some((name) => id === `${file}#${name}`) ?? false;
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

  #unannounced(file: string): { declaration: Declaration; exportPath: readonly string[] }[] {
    return this.#loadable.get(file)!.filter(({ declaration }) => !this.announces(file, declaration));
  }
}
