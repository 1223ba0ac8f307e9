import { pathToFileURL } from 'node:url';
import { isRoastery } from '../../scan/resolution/specifiers.js';
import type { Take } from '../compiler/function-form.js';
import { namespaceAt } from './in-memory.js';
import type { Pack, PackMember } from '../output/pack-files.js';
import type { Packs } from '../output/packs.js';
import type { Placer } from './placer.js';
import { closureOf } from '../graph/reachability.js';
import { type PackedModule, runtime } from './runtime.js';
import { mapStackTraces } from './stack-traces.js';

/** A module whose imports are being evaluated. */
interface Pending {
  readonly file: string;
  readonly pack: Pack;
  readonly member: PackMember;
  readonly specifiers: readonly string[];
  /** One for each import so far: a file, or the URL of what is none. */
  readonly targets: string[];
}

/**
 * Evaluates modules from packs, in the order that Node would. Where an import must stay live, as in a cycle, it gives
 * up and Node goes on from there: what has run by then is not run again, but stands behind a facade.
 */
export class PackRunner {
  readonly #placer: Placer;
  readonly #packs: Packs;

  constructor(placer: Placer, packs: Packs) {
    this.#placer = placer;
    this.#packs = packs;
  }

  /** Undefined if Node has to load it. Throws what the module throws, each time. */
  run(start: string): Record<string, unknown> | undefined {
    const first = runtime.packed.has(start) ? undefined : this.#open(start);
    const stack = first === undefined ? [] : [first];
    const pending = new Set([start]);
    for (let top = stack.at(-1); top !== undefined; top = stack.at(-1)) {
      const specifier = top.specifiers[top.targets.length];
      if (specifier === undefined) {
        // Through `require`, one of its imports may have had Node load it meanwhile.
        if (runtime.placements.has(top.file)) return undefined;
        this.#evaluate(top);
        pending.delete(stack.pop()!.file);
        continue;
      }
      const file = this.#placer.targetOf(top.file, specifier);
      top.targets.push(file ?? specifier);
      if (file === undefined || isRoastery(specifier) || runtime.packedExportsOf(file) !== undefined) continue;
      if (pending.has(file) || this.#placer.graph.hasLiveExports(file)) return undefined;
      const next = this.#open(file);
      if (next !== undefined) {
        stack.push(next);
        pending.add(file);
      } else if (this.#leadsBack(file, pending)) return undefined;
      else this.#namespaceOf(file);
    }
    return runtime.packedExportsOf(start);
  }

  #open(file: string): Pending | undefined {
    const found = this.#placer.mayRunFromPack(file) ? this.#packs.find(file) : undefined;
    return (
      found && {
        file,
        pack: found.pack,
        member: found.member,
        specifiers: this.#placer.specifiersOf(file),
        targets: [],
      }
    );
  }

  #leadsBack(start: string, pending: ReadonlySet<string>): boolean {
    const importsOf = (file: string): readonly string[] =>
      runtime.isCompiled(file) || !this.#placer.graph.needsCompiler(file) ? [] : this.#placer.importsOf(file);
    return [...closureOf(start, importsOf)].some((file) => pending.has(file));
  }

  #evaluate({ file, pack, member, specifiers, targets }: Pending): void {
    const take: Take = (index, name) => {
      const target = targets[index]!;
      const exports =
        (name !== undefined && runtime.packedExportsOf(target)) || this.#namespaceOf(target, specifiers[index]);
      if (name === undefined || name === '*' || Object.hasOwn(exports, name)) return exports;
      throw new SyntaxError(`The module '${specifiers[index]}' that ${file} imports has no export named '${name}'`);
    };
    const module: PackedModule = { importer: this.#placer, exports: undefined, failure: undefined };
    const evaluate = member[2];
    mapStackTraces();
    runtime.packs.set(pack.path, pack.members);
    runtime.packed.set(file, module);
    try {
      module.exports = evaluate(take);
    } catch (error) {
      module.failure = { error };
      throw error;
    }
  }

  #namespaceOf(target: string, specifier = ''): Record<string, unknown> {
    if (target === specifier && !target.startsWith('/')) return namespaceAt(target);
    return namespaceAt(pathToFileURL(isRoastery(specifier) ? target : this.#placer.place(target)).href);
  }
}
