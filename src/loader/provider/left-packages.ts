import { sep } from 'node:path';
import { invalidOption } from '../../errors/registry.js';
import { installedPackageOf } from '../../scan/file-kinds.js';
import { matchStar } from '../../scan/resolution/patterns.js';
import { closureOf, Reachability } from './reachability.js';

const NAME = /^(?:@[^/*]+\/)?(?![.@])[^/*]*\*?[^/*]*$/;

/** The packages that the option `leaveToNode` names. */
export class LeftPackages {
  readonly #patterns: readonly string[];
  readonly #importsOf: (file: string) => readonly string[];
  readonly #reaching: Reachability;
  readonly #closures = new Map<string, Set<string>>();

  /** `importsOf` gives what an ES module of a package imports. */
  constructor(patterns: readonly string[], importsOf: (file: string) => readonly string[]) {
    const faulty = patterns.find((pattern) => !NAME.test(pattern));
    if (faulty !== undefined)
      throw invalidOption(
        'leaveToNode',
        `'${faulty}' is not the name of a package. Give names such as 'sharp', '@aws-sdk/*' or '*'.`,
      );
    this.#patterns = patterns;
    this.#importsOf = importsOf;
    this.#reaching = new Reachability(importsOf, (file) => this.includes(file));
  }

  includes(file: string): boolean {
    const folder = this.#patterns.length === 0 ? undefined : installedPackageOf(file);
    if (folder === undefined) return false;
    const name = folder.slice(folder.lastIndexOf(`node_modules${sep}`) + 'node_modules/'.length).replace(sep, '/');
    return this.#patterns.some((pattern) => matchStar(pattern, name) !== undefined);
  }

  /** Such a module is Node's too, since neither loader can link a cycle that passes through the other. */
  isInCycleWith(file: string): boolean {
    if (this.#patterns.length === 0 || !this.#reaching.from(file)) return false;
    return [...closureOf(file, this.#importsOf)].some(
      (other) => this.includes(other) && this.#closureOf(other).has(file),
    );
  }

  #closureOf(file: string): Set<string> {
    if (!this.#closures.has(file)) this.#closures.set(file, closureOf(file, this.#importsOf));
    return this.#closures.get(file)!;
  }
}
