import { missingExport } from '../../errors/loading.js';
import { NONE } from '../../model/basics.js';
import type { Read, Shape } from '../compiler/forms/function-form.js';
import { urlOf } from './file-urls.js';
import { AMBIGUOUS, GraphModule, liveReads, type Namespace, peek } from './graph-module.js';
import { type Importer, ModuleContext } from './module-context.js';
import { compileAside } from './node-internals.js';
import type { Executable, ModuleProvider } from './provider.js';
import { mapCommentOf, noteSource, wantsInlineMaps } from './stack-traces.js';

type Seen = Map<GraphModule, Set<string>>;
type Body = (context: ModuleContext) => Iterator<void> | AsyncIterator<void>;

const GENERATOR = (Object.getPrototypeOf(function* () {}) as Function).prototype as Generator;

export interface StaticImporter extends Importer {
  /** The module behind a static import. */
  dependencyOf(file: string, specifier: string): GraphModule;
}

class EsModuleContext extends ModuleContext {
  shape!: Shape;
  /** Told when an export has been assigned. */
  observers: (() => void)[] | undefined;

  define(shape: Shape): void {
    this.shape = shape;
  }

  isFinal(read: Read): boolean {
    return !liveReads.has(read) && peek(read) !== undefined;
  }

  observe<T>(value: T): T {
    if (this.observers !== undefined) for (const observer of this.observers) observer();
    return value;
  }
}

/** An ES module that runs as a function. */
export class PackedModule extends GraphModule {
  readonly awaits: boolean;
  readonly isOpaque = false;
  readonly #importer: StaticImporter;
  readonly #requests: readonly string[];
  readonly #context: EsModuleContext;
  /** Until it runs. */
  #body: ReturnType<Body> | undefined;
  readonly #defined: Promise<unknown> | undefined;
  #dependencies: readonly GraphModule[] | undefined;
  #isLinked = false;
  #incomplete: Namespace | undefined;
  #exports: Map<string, Read | readonly [request: number, imported: string | null]> | undefined;
  /** For each name, the `export *` that it comes through. */
  #starred: Map<string, GraphModule[]> | undefined;
  /** Imports whose names can be checked only once their module has run. */
  #unchecked: [request: number, name: string][] | undefined;

  constructor(file: string, suffix: string, provider: ModuleProvider, importer: StaticImporter) {
    super(file);
    const { awaits = false, requests = NONE } = provider.describe(file);
    const executable = provider.load(file);
    const url = urlOf(file) + suffix;
    const isMapped = executable.isSource && wantsInlineMaps();
    const body = isMapped ? instantiateWithMap(file, executable) : executable.instantiate(url);
    if (executable.isSource) noteSource(file, executable, isMapped);
    this.awaits = awaits;
    this.#requests = requests;
    this.#importer = importer;
    this.#context = new EsModuleContext(importer, file, suffix);
    // V8 would make a prototype for each, and look `next` up through it.
    if (!awaits) (body as Body).prototype = GENERATOR;
    this.#body = (body as Body)(this.#context);
    const defined = this.#resume(this.#body);
    this.#defined = awaits ? (defined as Promise<unknown>) : undefined;
    // Each export is a function, which coverage would report as never called.
    for (const read of isMapped ? (this.#context.shape.exports ?? NONE) : NONE)
      if (typeof read === 'function') peek(read);
  }

  override get dependencies(): readonly GraphModule[] {
    if (this.#requests.length === 0) return NONE;
    return (this.#dependencies ??= this.#requests.map((specifier) =>
      this.#importer.dependencyOf(this.file, specifier),
    ));
  }

  override link(): void {
    if (this.#isLinked) return;
    const { imports = NONE, reexports = NONE, bind } = this.#context.shape;
    const reads: Read[] = [];
    for (let at = 0; at < imports.length; at += 2)
      reads.push(this.#take(imports[at] as number, imports[at + 1] as string | null));
    for (const [, request, imported] of reexports) this.#take(request, imported);
    bind?.(reads);
    this.#isLinked = true;
  }

  /** An async generator can be resumed at once only some ticks after it has yielded. */
  override reserve(): Promise<unknown> | undefined {
    return this.#defined;
  }

  run(): unknown {
    for (const [request, name] of this.#unchecked ?? NONE) {
      const dependency = this.dependencies[request]!;
      if (dependency.state === 'done' && !dependency.hasExport(name))
        throw missingExport(this.file, this.#requests[request]!, name);
    }
    if (this.#incomplete !== undefined) this.makeNamespace(this.#incomplete);
    const body = this.#body!;
    this.#body = undefined;
    return this.#resume(body);
  }

  resolveExport(name: string, seen?: Seen): Read | typeof AMBIGUOUS | undefined {
    const own = this.#ownExports.get(name);
    if (typeof own === 'function') return own;
    if (own?.[1] === null) return this.dependencies[own[0]]!.namespace;
    if (seen?.get(this)?.has(name)) return undefined;
    const trail = (seen ?? new Map()).set(this, (seen?.get(this) ?? new Set()).add(name));
    const found = own ? this.dependencies[own[0]]!.resolveExport(own[1]!, trail) : this.#resolveStarred(name, trail);
    if (typeof found === 'function' && own !== undefined) this.#exports!.set(name, found);
    return found;
  }

  exportNames(seen = new Set<GraphModule>()): Iterable<string> {
    const names = new Set(this.#ownExports.keys());
    seen.add(this);
    for (const star of this.#stars) {
      for (const name of seen.has(star) ? NONE : star.exportNames(seen)) if (name !== 'default') names.add(name);
    }
    return names;
  }

  override hasExport(name: string): boolean {
    const isKnown = this.#ownExports.has(name) || this.#starIndex.has(name);
    return isKnown || (name !== 'default' && this.opaqueStars.some((star) => star.hasExport(name)));
  }

  /** The modules behind its `export *`, at any depth, whose names are known only once they have run. */
  get opaqueStars(): GraphModule[] {
    const reached = new Set<GraphModule>([this]);
    for (const module of reached)
      if (module instanceof PackedModule) for (const star of module.#stars) reached.add(star);
    return [...reached].filter(({ isOpaque }) => isOpaque);
  }

  /** Calls back whenever it, or a module whose exports it passes on, assigns an export. */
  observe(observer: () => void): void {
    const reached = new Set<PackedModule>([this]);
    for (const module of reached) {
      const { live, reexports = NONE, stars = NONE } = module.#context.shape;
      if (live !== undefined) (module.#context.observers ??= []).push(observer);
      for (const request of [...stars, ...reexports.map((reexport) => reexport[1])]) {
        const dependency = module.dependencies[request];
        if (dependency instanceof PackedModule) reached.add(dependency);
      }
    }
  }

  /** In a cycle it may be asked for before the modules behind an `export *` can say what they export. */
  protected override makeNamespace(started: Namespace = {}): Namespace {
    const { unlisted } = this.#context.shape;
    const isComplete = this.state !== 'new' || this.opaqueStars.every(({ state }) => state !== 'new');
    this.#incomplete = isComplete ? undefined : started;
    return this.namespaceOf(
      [...this.exportNames()].filter((name) => !unlisted?.includes(name)),
      started,
      isComplete,
    );
  }

  #resume(body: ReturnType<Body>): unknown {
    return this.awaits ? body.next() : GENERATOR.next.call(body);
  }

  #take(index: number, name: string | null): Read {
    const request = index < 0 ? ~index : index;
    const dependency = this.dependencies[request]!;
    if (name === null) return dependency.namespace;
    const read = dependency.resolveExport(name);
    if (index < 0) return typeof read === 'function' ? read : () => undefined;
    if (typeof read !== 'function') throw missingExport(this.file, this.#requests[request]!, name, read === AMBIGUOUS);
    if (liveReads.has(read)) (this.#unchecked ??= []).push([request, name]);
    return read;
  }

  get #ownExports(): Map<string, Read | readonly [request: number, imported: string | null]> {
    if (this.#exports !== undefined) return this.#exports;
    const { exports = NONE, reexports = NONE, live = NONE } = this.#context.shape;
    const byName = (this.#exports = new Map());
    for (let at = 0; at < exports.length; at += 2) byName.set(exports[at], exports[at + 1]);
    for (const name of live) liveReads.add(byName.get(name));
    for (const [exported, request, imported] of reexports) byName.set(exported, [request, imported]);
    return byName;
  }

  get #stars(): readonly GraphModule[] {
    return this.#context.shape.stars?.map((request) => this.dependencies[request]!) ?? NONE;
  }

  /** A barrel is indexed once, so that a look-up costs the same however many modules it has. */
  get #starIndex(): Map<string, GraphModule[]> {
    if (this.#starred !== undefined) return this.#starred;
    const index = new Map<string, GraphModule[]>();
    for (const star of this.#stars) {
      for (const name of star.isOpaque ? NONE : star.exportNames(new Set([this])))
        index.set(name, [...(index.get(name) ?? NONE), star]);
    }
    index.delete('default');
    return (this.#starred = index);
  }

  #resolveStarred(name: string, seen: Seen): Read | typeof AMBIGUOUS | undefined {
    let found: Read | typeof AMBIGUOUS | undefined;
    for (const star of this.#starIndex.get(name) ?? NONE) {
      const read = star.resolveExport(name, seen);
      if (read !== undefined) found = found === undefined || found === read ? read : AMBIGUOUS;
    }
    const opaque = found !== undefined || name === 'default' ? NONE : this.opaqueStars;
    if (opaque.length === 0) return found;
    let chosen: Read | undefined;
    const read: Read = () =>
      (chosen ??= opaque.find((star) => star.hasExport(name))?.resolveExport(name) as Read | undefined)?.();
    liveReads.add(read);
    return read;
  }
}

/** Node hands a source map to coverage tools only for code that it has compiled as a module. */
function instantiateWithMap(file: string, executable: Executable): unknown {
  const start = 'return ';
  return compileAside(start + executable.code + mapCommentOf(file, executable, { added: start }), file);
}
