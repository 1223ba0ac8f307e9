/** Answers whether a module, or one that it imports at any depth, is marked. All questions together take linear time. */
export class Reachability {
  readonly #answers = new Map<string, boolean>();
  readonly #importsOf: (file: string) => readonly string[];
  readonly #isMarked: (file: string) => boolean;

  constructor(importsOf: (file: string) => readonly string[], isMarked: (file: string) => boolean) {
    this.#importsOf = importsOf;
    this.#isMarked = isMarked;
  }

  from(start: string): boolean {
    if (!this.#answers.has(start)) this.#explore(start);
    return this.#answers.get(start)!;
  }

  /** It has been asked about, or lies on the way from one that has, and reaches nothing that is marked. */
  isCleared(file: string): boolean {
    return this.#answers.get(file) === false;
  }

  #explore(start: string): void {
    const importers = new Map<string, string[]>([[start, []]]);
    const reaching = new Set<string>();
    for (const file of importers.keys()) {
      const known = this.#answers.get(file);
      if (known ?? this.#isMarked(file)) reaching.add(file);
      if (known !== undefined || reaching.has(file)) continue;
      for (const imported of this.#importsOf(file)) {
        if (!importers.has(imported)) importers.set(imported, []);
        importers.get(imported)!.push(file);
      }
    }
    for (const file of reaching) for (const importer of importers.get(file)!) reaching.add(importer);
    for (const file of importers.keys()) this.#answers.set(file, reaching.has(file));
  }
}

/** A module and all that it imports at any depth. */
export function closureOf(start: string, importsOf: (file: string) => readonly string[]): Set<string> {
  const files = new Set([start]);
  for (const file of files) for (const imported of importsOf(file)) files.add(imported);
  return files;
}
