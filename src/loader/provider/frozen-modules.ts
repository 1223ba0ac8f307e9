import { readText, statOf } from '../../scan/disk.js';
import { hasSameText } from '../../scan/read-source.js';
import type { Way } from '../../scan/resolution/resolver.js';
import type { Records } from './records.js';
import type { CompiledRecord } from './source-records.js';

/** An application's own modules as one thread has read them, for other threads. */
export interface ModulesSnapshot {
  readonly compiled: Map<string, CompiledRecord>;
  /** Plain JavaScript and a compiler's output, which Node can load as they are. */
  readonly plain: Map<string, CompiledRecord>;
  readonly json: Map<string, string>;
  /** The file that runs for each source. */
  readonly running: Map<string, string>;
  /** Where each import leads, by `importKey`. */
  readonly targets: Map<string, string>;
}

export function importKey(way: Way, fromFile: string, specifier: string): string {
  return `${way}\0${fromFile}\0${specifier}`;
}

/** Answers for the modules of a snapshot, whatever the disk says by now. */
export class FrozenModules {
  readonly #snapshot: ModulesSnapshot;
  readonly #records: Records;
  #hasPlainChanged: boolean | undefined;

  constructor(snapshot: ModulesSnapshot, records: Records) {
    this.#snapshot = snapshot;
    this.#records = records;
    for (const [file, compiled] of snapshot.compiled) records.assume(file, compiled);
  }

  holds(file: string): boolean {
    const { compiled, plain, json } = this.#snapshot;
    return compiled.has(file) || plain.has(file) || json.has(file);
  }

  isPlain(file: string): boolean {
    return this.#snapshot.plain.has(file);
  }

  runningFileOf(file: string): string | undefined {
    return this.#snapshot.running.get(file);
  }

  targetOf(way: Way, fromFile: string, specifier: string): string | undefined {
    return this.#snapshot.targets.get(importKey(way, fromFile, specifier));
  }

  /**
   * Undefined for a file that is not in the snapshot. Plain modules are left to Node while none of them has changed,
   * so that a package which imports one by its path gets the very same module.
   */
  compiles(file: string): boolean | undefined {
    const { compiled, plain } = this.#snapshot;
    if (!plain.has(file)) return compiled.has(file) || undefined;
    return (this.#hasPlainChanged ??= this.#takeOverIfChanged());
  }

  #takeOverIfChanged(): boolean {
    const plain = [...this.#snapshot.plain];
    const noCache = { markChanged() {} };
    const isAsRead =
      plain.every(([file, { record }]) => hasSameText(file, statOf(file), record, noCache)) &&
      [...this.#snapshot.json].every(([file, text]) => readText(file) === text);
    if (isAsRead) return false;
    for (const [file, compiled] of plain) this.#records.assume(file, compiled);
    return true;
  }
}
