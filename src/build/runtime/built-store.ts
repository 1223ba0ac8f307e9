import { dirname, join, relative, resolve } from 'node:path';
import { damagedBuild } from '../../errors/building.js';
import type { ModuleFacts } from '../../scan/facts/format.js';
import type { ModuleStore } from '../../scan/link/linker.js';
import { type BuildDetails, type BuildIndex, FILES, type Launcher, NUMBERED } from './layout.js';

/** The facts that a build holds, in place of those of the disk. */
export class BuiltStore implements ModuleStore {
  readonly index: BuildIndex;
  readonly augmenters: readonly string[];
  readonly #launcher: Launcher;
  #numbers: Map<string, number> | undefined;
  #facts: string[] | undefined;
  #members: string[] | undefined;
  #tables: Record<string, unknown> | undefined;
  #details: BuildDetails | undefined;

  constructor(launcher: Launcher) {
    this.#launcher = launcher;
    this.index = this.#read(FILES.index, JSON.parse) as BuildIndex;
    this.augmenters = this.index.augmenters.map((number) => this.index.files[number]!);
  }

  get details(): BuildDetails {
    return (this.#details ??= this.#read(FILES.details, JSON.parse) as BuildDetails);
  }

  /** The types and plans of the application's contexts. */
  get tables(): Record<string, unknown> {
    return (this.#tables ??= this.#read(FILES.plans, JSON.parse) as Record<string, unknown>);
  }

  numberOf(file: string): number | undefined {
    return (this.#numbers ??= new Map(this.index.files.map((path, number) => [path, number]))).get(file);
  }

  facts(file: string): ModuleFacts | undefined {
    const number = this.numberOf(file);
    const json = number === undefined ? '' : (this.#facts ??= this.#read(FILES.facts, linesOf))[number];
    return json ? (JSON.parse(json) as ModuleFacts) : undefined;
  }

  resolve(fromFile: string, specifier: string): string | undefined {
    const { files } = this.index;
    if (specifier.startsWith(NUMBERED)) return files[Number(specifier.slice(NUMBERED.length))];
    const { resolutions, packages } = this.details;
    return files[resolutions[fromFile]?.[specifier] ?? packages[specifier] ?? -1];
  }

  members(number: number): string {
    return (this.#members ??= this.#read(FILES.members, linesOf))[number]!;
  }

  dottedName(file: string): string {
    return this.details.dottedNames[this.numberOf(file)!]!;
  }

  /**
   * What a path may have been when the application was built. Its modules take the build's folder for that of the
   * entry, so a path that they make from `import.meta` is found again from there.
   */
  readingsOf(path: string): string[] {
    return [path, resolve(this.index.entryFolder, relative(dirname(this.#launcher.file), path))];
  }

  #read<T>(name: string, parse: (text: string) => T): T {
    try {
      return parse(this.#launcher.read(name));
    } catch (error) {
      throw damagedBuild(join(dirname(this.#launcher.file), name), error);
    }
  }
}

function linesOf(text: string): string[] {
  return text.split('\n');
}
