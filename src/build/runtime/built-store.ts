import { dirname, join, relative, resolve } from 'node:path';
import type { ModuleFacts } from '../../scan/facts/format.js';
import type { ModuleStore } from '../../scan/link/linker.js';
import { fs } from '../../scan/node.js';
import { type BuildDetails, type BuildIndex, FILES, NUMBERED } from './layout.js';

/** The facts that a build holds, in place of those of the disk. */
export class BuiltStore implements ModuleStore {
  readonly index: BuildIndex;
  readonly #folder: string;
  readonly #numbers = new Map<string, number>();
  #members: string[] | undefined;
  #details: BuildDetails | undefined;

  constructor(folder: string) {
    this.#folder = folder;
    this.index = readJson(join(folder, FILES.index));
    const { files } = this.index;
    for (let number = 0; number < files.length; number++) this.#numbers.set(files[number]!, number);
  }

  get details(): BuildDetails {
    return (this.#details ??= readJson<BuildDetails>(join(this.#folder, FILES.details)));
  }

  numberOf(file: string): number | undefined {
    return this.#numbers.get(file);
  }

  facts(file: string): ModuleFacts | undefined {
    const number = this.#numbers.get(file);
    if (number === undefined) return undefined;
    if (number < this.index.facts.length) return this.index.facts[number];
    const json = this.details.facts[number];
    return json === undefined ? undefined : (JSON.parse(json) as ModuleFacts);
  }

  resolve(fromFile: string, specifier: string): string | undefined {
    const { files } = this.index;
    if (specifier.startsWith(NUMBERED)) return files[Number(specifier.slice(NUMBERED.length))];
    const { resolutions, packages } = this.details;
    return files[resolutions[fromFile]?.[specifier] ?? packages[specifier] ?? -1];
  }

  members(number: number): string {
    return (this.#members ??= readJson<string[]>(join(this.#folder, FILES.members)))[number]!;
  }

  dottedName(file: string): string {
    return this.details.dottedNames[this.#numbers.get(file)!]!;
  }

  /**
   * What a path may have been when the application was built. Its modules take the build's folder for that of the
   * entry, so a path that they make from `import.meta` is found again from there.
   */
  readingsOf(path: string): string[] {
    return [path, resolve(dirname(this.index.files[this.index.entry]!), relative(this.#folder, path))];
  }
}

/** The build writes only ASCII, which is the fastest to decode. */
function readJson<T>(file: string): T {
  return JSON.parse(fs.readFileSync(file, 'latin1')) as T;
}
