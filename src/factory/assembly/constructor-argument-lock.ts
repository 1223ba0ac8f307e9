import type { Creation } from '../machine/creation.js';
import type { Entry } from '../registry/entry.js';

/** A signature that was chosen, and the arguments that its first call gets. */
export interface Choice {
  /** The signature and the sources of its arguments, as text. */
  readonly key: string;
  readonly args: readonly unknown[];
}

/**
 * The constructorArgumentLock, one for each definition that is made more than once. The first creation chooses a
 * signature; concurrent ones wait for that choice; later ones only read it. Explicit arguments never come here.
 */
export class ConstructorArgumentLock {
  readonly #entries = new Map<Entry, string | Creation>();

  chosenFor(entry: Entry): string | undefined {
    const known = this.#entries.get(entry);
    return typeof known === 'string' ? known : undefined;
  }

  /** The creation that holds the lock. Its result is a `Choice`. */
  choosingFor(entry: Entry): Creation | undefined {
    const known = this.#entries.get(entry);
    return typeof known === 'string' ? undefined : known;
  }

  acquire(entry: Entry, choosing: Creation): Creation {
    this.#entries.set(entry, choosing);
    choosing.onSettled = ({ state, result }) => {
      // A change of the registry meanwhile has dropped the lock, and the choice with it.
      if (this.#entries.get(entry) !== choosing) return;
      if (state === 'done') this.#entries.set(entry, (result as Choice).key);
      else this.#entries.delete(entry);
    };
    return choosing;
  }

  clear(): void {
    this.#entries.clear();
  }
}
