import type { Class } from '../../model/basics.js';
import type { BuildIndex } from './layout.js';

/** Evaluates a module of the bundle. It gives its exports if they are needed, and a promise of them if it awaits. */
export type Evaluate = (module: number) => unknown;

/** What `Evaluate` gives for a number that is not in its table. */
export const NOT_BUNDLED = false;

export type Outcome =
  | { readonly kind: 'loaded'; readonly exports: unknown }
  | { readonly kind: 'threw'; readonly error: unknown }
  | { readonly kind: 'absent' | 'blocked' | 'asynchronous' };

/** The modules of the bundle, each evaluated when it is first needed, and the classes that they announce. */
export class BuiltModules {
  /** Set once the entry has run to its end. */
  entryIsDone = false;
  readonly #index: BuildIndex;
  readonly #evaluate: Evaluate;
  readonly #awaited = new Map<number, Outcome>();
  /** By module: runs of a name and its class. */
  readonly #announced: (string | Class)[][] = [];
  /** Most starts never ask which module a class came from. */
  #origins: Map<Class, number> | undefined;

  constructor(index: BuildIndex, evaluate: Evaluate) {
    this.#index = index;
    this.#evaluate = evaluate;
  }

  /** The last line of each of the application's modules calls this. */
  announce(module: number, classes: (string | Class)[]): void {
    this.#announced[module] = classes;
    if (this.#origins !== undefined) noteOrigins(this.#origins, module, classes);
  }

  announced(module: number, name: string): Class | undefined {
    const classes = this.#announced[module];
    const position = classes?.indexOf(name) ?? -1;
    return position === -1 ? undefined : (classes![position + 1] as Class);
  }

  /** The id of a class that was announced. */
  idOf(type: Class): string | undefined {
    if (this.#origins === undefined) {
      const origins = (this.#origins = new Map());
      this.#announced.forEach((classes, number) => noteOrigins(origins, number, classes));
    }
    const module = this.#origins.get(type);
    if (module === undefined) return undefined;
    const classes = this.#announced[module]!;
    return `${this.#index.files[module]}#${classes[classes.indexOf(type) - 1] as string}`;
  }

  load(module: number): Outcome {
    if (this.#index.awaiting.includes(module)) {
      return this.#awaited.get(module) ?? { kind: this.#isBlocked(module) ? 'blocked' : 'asynchronous' };
    }
    try {
      const exports = this.#evaluate(module);
      return exports === NOT_BUNDLED ? { kind: 'absent' } : { kind: 'loaded', exports };
    } catch (error) {
      return { kind: 'threw', error };
    }
  }

  /** Imports the module if `load` could not. A failure waits for whoever needs the module. */
  async importAhead(module: number): Promise<void> {
    if (!this.#index.awaiting.includes(module) || this.#isBlocked(module)) return;
    try {
      this.#awaited.set(module, { kind: 'loaded', exports: await this.#evaluate(module) });
    } catch (error) {
      this.#awaited.set(module, { kind: 'threw', error });
    }
  }

  #isBlocked(module: number): boolean {
    return !this.entryIsDone && this.#index.afterEntry.includes(module);
  }
}

function noteOrigins(origins: Map<Class, number>, module: number, classes: readonly (string | Class)[]): void {
  for (let index = 1; index < classes.length; index += 2) origins.set(classes[index] as Class, module);
}
