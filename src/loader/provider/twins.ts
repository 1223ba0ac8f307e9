import { basename, join } from 'node:path';
import { NONE } from '../../model/basics.js';
import { realPathOf, statOf } from '../../scan/disk.js';
import { isInstalled, isScript, isTypeScript } from '../../scan/file-kinds.js';
import { compiledIn, type Layout, sourceIn } from '../../scan/resolution/layouts.js';
import { isCommonJs, pathCandidates, type Project } from '../../scan/resolution/projects.js';
import type { Resolver, Way } from '../../scan/resolution/resolver.js';
import { runtime } from '../runtime/state.js';
import { entryFile, layoutOfEntry } from '../runtime/toolchain.js';
import { foreignLoader } from '../tools/foreign-loader.js';
import { ExportedOutput } from './exported-output.js';

/** Finds the compiled file that the application's own imports lead to, where it does not run from the sources. */
export class Twins {
  readonly #resolver: Resolver;
  /** That of the entry or, under a test runner, of the working directory. */
  readonly #project: Project;
  /** Set if the process was started from compiled output. */
  readonly #entryLayout: Layout | undefined;
  readonly #foreign = foreignLoader();
  readonly #runsSources: boolean;
  readonly #way: Way;
  readonly #outputs = new Map<Project, ExportedOutput | undefined>();
  readonly #twins = new Map<string, string | undefined>();

  constructor(resolver: Resolver) {
    const started = entryFile();
    const entry = started === undefined || isInstalled(started) ? undefined : started;
    this.#resolver = resolver;
    this.#project = resolver.projectOf(entry ?? join(process.cwd(), 'package.json'));
    this.#entryLayout =
      entry === undefined ? undefined : layoutOfEntry(entry, this.#project.layout, this.#project.packageFolder);
    this.#runsSources = isTypeScript(entry ?? '') || this.#foreign !== undefined;
    const isRequired = entry?.endsWith('.js') ? !this.#project.esm : isCommonJs(entry ?? '', this.#project);
    this.#way = isRequired ? 'require' : 'import';
  }

  of(file: string): string | undefined {
    if (runtime.prefersSources) return undefined;
    if (!this.#twins.has(file)) this.#twins.set(file, isScript(file) ? this.#find(file) : undefined);
    return this.#twins.get(file);
  }

  /** The other way: the source of a compiled file, if it is there. */
  sourceOf(file: string): string | undefined {
    const source =
      (this.#entryLayout && sourceIn(this.#entryLayout, file)) ??
      this.#resolver.resolve('types', file, `./${basename(file)}`);
    return source === undefined || source === file ? undefined : realPathOf(source);
  }

  /** For a source with no compiled file of its own: the entries of its package's bundles that may export this name. */
  bundlesWith(file: string, name: string): readonly string[] {
    if (runtime.prefersSources || this.of(file) !== undefined) return NONE;
    const project = this.#resolver.projectOf(file);
    const isOwn = project.packageFolder === this.#project.packageFolder;
    return (isOwn ? undefined : this.#outputOf(project)?.entriesWith(name)) ?? NONE;
  }

  #find(file: string): string | undefined {
    const project = this.#resolver.projectOf(file);
    const stated = (): string | undefined => project.layout && compiledIn(project.layout, file);
    const isOwn = project.packageFolder === this.#project.packageFolder;
    const exported = (): string | undefined => (isOwn ? undefined : this.#outputOf(project)?.of(file));
    if (this.#entryLayout !== undefined) return compiledIn(this.#entryLayout, file) ?? exported() ?? stated();
    if (!isOwn) return exported();
    // JavaScript, such as a test, may import its own package's output; but an edit must not go unnoticed for that.
    const twin = this.#runsSources && this.#foreign === undefined ? undefined : stated();
    if (this.#foreign !== undefined) return twin !== undefined && this.#foreign.has(twin) ? twin : undefined;
    const isFresh = twin !== undefined && statOf(twin)!.mtimeMs >= (statOf(file)?.mtimeMs ?? 0);
    return isFresh && this.#outputOf(project)?.of(file) === twin ? twin : undefined;
  }

  #outputOf(project: Project): ExportedOutput | undefined {
    if (this.#outputs.has(project)) return this.#outputs.get(project);
    const hasOutput = project.packageFolder !== undefined && project.layouts.length > 0 && !this.#isAliased(project);
    const output = hasOutput
      ? new ExportedOutput(this.#resolver, project, this.#way, this.#project.packageFolder)
      : undefined;
    this.#outputs.set(project, output);
    return output;
  }

  /** The application's imports of this package lead to its sources, whatever its package.json says. */
  #isAliased({ packageName = '' }: Project): boolean {
    const manifest = join(this.#project.packageFolder ?? process.cwd(), 'package.json');
    const target = packageName === '' ? undefined : this.#foreign?.resolve?.(manifest, packageName);
    if (target !== undefined) return isTypeScript(target);
    return this.#runsSources && pathCandidates(this.#project, packageName).length > 0;
  }
}
