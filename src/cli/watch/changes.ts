import { setTimeout as sleep } from 'node:timers/promises';
import { stampOf } from '../../scan/cache/stamps.js';
import { readText, statOf } from '../../scan/disk.js';
import { isScript } from '../../scan/file-kinds.js';
import { hashOf } from '../../scan/node.js';

/** One save is over soon. A checkout, a generator or an editor that moves the old file away first takes longer. */
const QUIET_AFTER_SAVE_MS = 25;
const QUIET_AFTER_BURST_MS = 150;

/** The changes that the running application has not seen. */
export class Changes {
  readonly #pending = new Set<string>();
  /** Of the files that have changed before, as the last start found them. */
  readonly #versions = new Map<string, string | undefined>();
  #count = 0;
  #wake: (() => void) | undefined;

  /** The system may tell of one save twice, and late. */
  add(path: string): void {
    const isSeen = this.#versions.has(path) && this.#versions.get(path) === versionOf(path);
    if (isSeen && !this.#pending.has(path)) return;
    this.#pending.add(path);
    this.#count++;
    this.#wake?.();
  }

  async first(): Promise<string> {
    if (this.#pending.size === 0) await new Promise<void>((wake) => (this.#wake = wake));
    return this.#pending.values().next().value!;
  }

  async paused(): Promise<void> {
    for (let seen = -1; seen !== this.#count;) {
      seen = this.#count;
      const isSave = this.#pending.size === 1 && statOf(await this.first())?.isFile() === true;
      await sleep(isSave ? QUIET_AFTER_SAVE_MS : QUIET_AFTER_BURST_MS);
    }
  }

  /** For the moment at which the application starts. */
  markSeen(): void {
    for (const path of this.#pending) this.#versions.set(path, versionOf(path));
    this.#pending.clear();
  }
}

/** Data goes by its content, or an application that writes the same file at each start would start for ever. */
function versionOf(path: string): string | undefined {
  const stats = statOf(path);
  if (stats === undefined) return undefined;
  try {
    if (stats.isFile() && !isScript(path)) return hashOf(readText(path) ?? '');
  } catch {
    // The application reports a file that cannot be read.
  }
  return String(stampOf(stats));
}
