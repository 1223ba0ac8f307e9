import type { Declaration } from '../../model/declaration.js';

/** Who imported whom, in the order in which it happened. */
export class ImportHistory {
  readonly #importers = new Map<Declaration, Declaration[]>();
  readonly #dropped = new Set<Declaration>();

  record(importer: Declaration, imported: Declaration): void {
    const importers = this.#importers.get(imported);
    if (importers === undefined) this.#importers.set(imported, [importer]);
    else importers.push(importer);
  }

  /** A class whose conditions failed has imported nothing after all. */
  forget(importer: Declaration): void {
    this.#dropped.add(importer);
  }

  importedClasses(): Declaration[] {
    return [...this.#importers.keys()];
  }

  lastImporterOf(imported: Declaration): Declaration | undefined {
    return this.#importers.get(imported)?.findLast((importer) => !this.#dropped.has(importer));
  }
}
