import { loaded, type Outcome as LoaderOutcome } from '../../loader/modules.js';
import { evaluate, evaluateAsync } from '../../loader/runtime/evaluation.js';
import { moduleAt } from '../../loader/runtime/registry.js';
import { announcedClass, originOfClass, runtime } from '../../loader/runtime/state.js';
import type { Class } from '../../model/basics.js';
import type { BuiltProvider } from './built-provider.js';
import type { BuildIndex } from './layout.js';

export type Outcome = Exclude<LoaderOutcome, { kind: 'blocked' }> | { readonly kind: 'absent' | 'blocked' };

/** The modules of the container's files, by the numbers of those. Each is evaluated when it is first needed. */
export class BuiltModules {
  #namesByModule: Map<number | string, string> | undefined;

  constructor(
    private readonly index: BuildIndex,
    private readonly provider: BuiltProvider,
  ) {}

  announced(number: number, name: string): Class | undefined {
    return announcedClass(this.#fileOf(number)!, name) as Class | undefined;
  }

  /** The id of a class that was announced. */
  idOf(type: Class): string | undefined {
    const origin = originOfClass(type);
    const name = origin && this.nameOf(origin.file);
    return name && `${name}#${origin!.name}`;
  }

  /** What the container calls the file of a module. */
  nameOf(file: string): string | undefined {
    const { files, modules } = this.index;
    this.#namesByModule ??= new Map(modules.map((module, number) => [module, files[number]!]));
    return this.#namesByModule.get(this.provider.numberOf(file)!);
  }

  load(number: number): Outcome {
    if (this.index.modules[number] === -1) return { kind: 'absent' };
    try {
      const module = moduleAt(this.#fileOf(number)!, this.provider);
      if (module.state === 'done' || (!this.#isBlocked(number) && evaluate(module))) return loaded(module);
      return { kind: this.#isBlocked(number) ? 'blocked' : 'asynchronous' };
    } catch (error) {
      return { kind: 'threw', error };
    }
  }

  /** Imports the module if `load` could not. A failure waits for whoever needs the module. */
  async importAhead(number: number): Promise<void> {
    const file = this.provider.files[this.index.modules[number] as number];
    if (file === undefined || !this.provider.reachesAwait(file) || this.#isBlocked(number)) return;
    try {
      await evaluateAsync(moduleAt(file, this.provider));
    } catch {
      // The module keeps its error.
    }
  }

  #fileOf(number: number): string | undefined {
    const module = this.index.modules[number]!;
    return this.provider.fileOf(module, String(module));
  }

  #isBlocked(number: number): boolean {
    if (!this.index.afterEntry.includes(number)) return false;
    const { files, list } = this.provider;
    const entry = runtime.modules.get(files[list.entry!]!);
    return entry?.state === 'waiting' || entry?.state === 'running';
  }
}
