import { join } from 'node:path';
import { statOf } from '../../scan/disk.js';
import { isInstalled, isScript, isTypeScript } from '../../scan/file-kinds.js';
import { compiledIn, type Layout, pathCandidates, type Project } from '../../scan/resolution/projects.js';
import type { Resolver } from '../../scan/resolution/resolver.js';
import { runtime } from '../runtime/state.js';
import { entryFile, foreignImport, layoutOfEntry } from '../runtime/toolchain.js';

/** Finds the compiled file that the application's own imports lead to, where it does not run from the sources. */
export class Twins {
  readonly #resolver: Resolver;
  /** That of the entry or, under a test runner, of the working directory. */
  readonly #project: Project;
  /** Set if the process was started from compiled output. */
  readonly #entryLayout: Layout | undefined;
  readonly #runsSources: boolean;
  readonly #twins = new Map<string, string | undefined>();

  constructor(resolver: Resolver) {
    const started = entryFile();
    const entry = started === undefined || isInstalled(started) ? undefined : started;
    this.#resolver = resolver;
    this.#project = resolver.projectOf(entry ?? join(process.cwd(), 'package.json'));
    this.#entryLayout =
      entry === undefined ? undefined : layoutOfEntry(entry, this.#project.layout, this.#project.packageFolder);
    this.#runsSources = isTypeScript(entry ?? '') || foreignImport() !== undefined;
  }

  of(file: string): string | undefined {
    if (runtime.prefersSources) return undefined;
    if (!this.#twins.has(file)) this.#twins.set(file, isScript(file) ? this.#find(file) : undefined);
    return this.#twins.get(file);
  }

  #find(file: string): string | undefined {
    const { layout, exportsCompiled, packageFolder, packageName = '' } = this.#resolver.projectOf(file);
    const stated = (): string | undefined => layout && compiledIn(layout, file);
    if (this.#entryLayout !== undefined) return compiledIn(this.#entryLayout, file) ?? stated();
    if (!exportsCompiled) return undefined;
    if (packageFolder !== this.#project.packageFolder) {
      return this.#runsSources && pathCandidates(this.#project, packageName).length > 0 ? undefined : stated();
    }
    // JavaScript, such as a test, may import its own package's output; but an edit must not go unnoticed for that.
    const twin = this.#runsSources ? undefined : stated();
    return twin !== undefined && statOf(twin)!.mtimeMs >= (statOf(file)?.mtimeMs ?? 0) ? twin : undefined;
  }
}
