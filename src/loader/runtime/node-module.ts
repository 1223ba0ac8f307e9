import { NONE } from '../../model/basics.js';
import type { Read } from '../compiler/forms/function-form.js';
import { GraphModule, liveReads, type Namespace } from './graph-module.js';
import { evaluateAsModule, importFunctionOf } from './node-internals.js';

/** How Node is asked for a module. */
export interface NodeRequest {
  readonly fromFile: string;
  /** As it was written, for the hooks of others, which know a package by that. The next is tried if Node finds nothing. */
  readonly specifiers: readonly string[];
  readonly options?: ImportCallOptions | undefined;
  /** `import()` is used wherever it can be: a package may await, and only that passes through hooks on a thread. */
  readonly prefersImport: boolean;
  /** The packed modules that it imports, which must have run before Node looks for them. */
  dependencies?(): readonly GraphModule[];
  /** Called right before Node is asked. */
  handOver?(isSynchronous: boolean): void;
}

const NOT_FOUND = new Set(['ERR_MODULE_NOT_FOUND', 'ERR_UNSUPPORTED_DIR_IMPORT', 'ERR_PACKAGE_PATH_NOT_EXPORTED']);

/** One that Node's own loader evaluates: a built-in, roastery itself, or a module that is left to it. */
export class NodeModule extends GraphModule {
  readonly awaits = false;
  readonly isOpaque = true;
  readonly #request: NodeRequest;
  readonly #reads = new Map<string, Read>();
  #dependencies: readonly GraphModule[] | undefined;
  #loaded: Namespace | undefined;
  #failure: { error: unknown } | undefined;

  constructor(file: string, request: NodeRequest) {
    super(file);
    this.#request = request;
  }

  override get dependencies(): readonly GraphModule[] {
    return (this.#dependencies ??= this.#request.dependencies?.() ?? NONE);
  }

  override prepare(): Promise<void> | undefined {
    return this.#request.prefersImport ? this.#import() : undefined;
  }

  run(): void {
    if (this.#failure !== undefined) throw this.#failure.error;
    if (this.#loaded !== undefined) return;
    const { fromFile, specifiers, options, handOver } = this.#request;
    handOver?.(true);
    for (const specifier of specifiers) {
      try {
        return void (this.#loaded = namespaceFrom(fromFile, specifier, options));
      } catch (error) {
        if (!isRetried(error, specifier, specifiers)) throw error;
      }
    }
  }

  resolveExport(name: string): Read {
    let read = this.#reads.get(name);
    if (read === undefined) {
      liveReads.add((read = () => this.#loaded?.[name]));
      this.#reads.set(name, read);
    }
    return read;
  }

  exportNames(): Iterable<string> {
    return Object.keys(this.#loaded ?? {});
  }

  override hasExport(name: string): boolean {
    return name in (this.#loaded ?? {});
  }

  protected override makeNamespace(): Namespace {
    // In a cycle it may be asked for before its turn.
    this.run();
    return this.#loaded!;
  }

  async #import(): Promise<void> {
    const { fromFile, specifiers, options, handOver } = this.#request;
    handOver?.(false);
    const importThere = importFunctionOf(fromFile);
    for (const specifier of specifiers) {
      try {
        // By its URL it can come in a box, since a module that exports `then` would be taken for a promise.
        const box =
          specifier.startsWith('file:') && `data:text/javascript,${encodeURIComponent(boxOf(specifier, options))}`;
        const imported = (await (box ? importThere(box) : importThere(specifier, options))) as Namespace;
        return void (this.#loaded = box ? (imported.namespace as Namespace) : imported);
      } catch (error) {
        if (!isRetried(error, specifier, specifiers)) return void (this.#failure = { error });
      }
    }
  }
}

/** What `import * as` gives in that file, at once. `require` gives something else for most modules. */
export function namespaceFrom(fromFile: string, specifier: string, options?: ImportCallOptions): Namespace {
  return evaluateBeside(fromFile, boxOf(specifier, options)).namespace as Namespace;
}

/** What `import.meta.resolve` gives or throws in that file. */
export function resolveByNode(fromFile: string, specifier: string): string {
  const { resolve } = evaluateBeside(fromFile, 'export const { resolve } = import.meta;') as Pick<
    ImportMeta,
    'resolve'
  >;
  return resolve(specifier);
}

function evaluateBeside(file: string, text: string): Namespace {
  return evaluateAsModule(`${file}.${Math.random().toString(36).slice(2)}.mjs`, text);
}

function boxOf(specifier: string, options: ImportCallOptions | undefined): string {
  const attributes = options?.with === undefined ? '' : ` with ${JSON.stringify(options.with)}`;
  return `export * as namespace from ${JSON.stringify(specifier)}${attributes};`;
}

function isRetried(error: unknown, specifier: string, specifiers: readonly string[]): boolean {
  return specifier !== specifiers.at(-1) && NOT_FOUND.has((error as NodeJS.ErrnoException | undefined)?.code ?? '');
}
