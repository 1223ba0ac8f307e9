import { dirname, resolve } from 'node:path';
import { NONE } from '../../model/basics.js';
import { isFile } from '../../scan/disk.js';
import { isInstalled, isRelativeSpecifier, isTypeScript } from '../../scan/file-kinds.js';
import { pathCandidates } from '../../scan/resolution/projects.js';
import type { SourceStore } from '../../scan/store.js';
import { Reachability } from './reachability.js';
import type { Twins } from './twins.js';

/** Tells the JavaScript that Node can load as it is from that which has, or reaches, something that it cannot. */
export class PlainJavaScript {
  readonly #store: SourceStore;
  readonly #twins: Twins;
  readonly #needsCompiler = new Reachability(
    (file) => this.#localImportsOf(file),
    (file) => this.#isBeyondNode(file),
  );

  constructor(store: SourceStore, twins: Twins) {
    this.#store = store;
    this.#twins = twins;
  }

  needsCompiler(file: string): boolean {
    return this.#needsCompiler.from(file);
  }

  #localImportsOf(file: string): readonly string[] {
    if (isInstalled(file) || this.#twins.of(file) !== undefined) return NONE;
    const { imports = NONE, lateImports = NONE } = this.#store.entry(file)?.outline ?? {};
    return [...imports, ...lateImports].flatMap(
      (specifier) => this.#store.resolver.resolve('import', file, specifier) ?? [],
    );
  }

  #isBeyondNode(file: string): boolean {
    if (this.#twins.of(file) !== undefined) return false;
    if (isTypeScript(file)) return true;
    const outline = (isInstalled(file) ? this.#store.files.get(file) : this.#store.entry(file))?.outline;
    if (outline?.needsCompiler) return true;
    return !isInstalled(file) && (outline?.imports ?? NONE).some((specifier) => this.#nodeMisses(file, specifier));
  }

  /** Node adds no extensions and knows no `paths`. */
  #nodeMisses(file: string, specifier: string): boolean {
    const { resolver } = this.#store;
    const target = resolver.resolve('import', file, specifier);
    if (target === undefined || isInstalled(target)) return false;
    if (!isRelativeSpecifier(specifier)) return pathCandidates(resolver.projectOf(file), specifier).length > 0;
    const written = resolve(dirname(file), specifier);
    return written !== target && !isFile(written);
  }
}
