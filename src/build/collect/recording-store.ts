import { addsToOthers, type ModuleFacts } from '../../scan/facts/format.js';
import { SourceStore } from '../../scan/store.js';

/** Notes what the linker asks, which is what it may ask again in the built application. */
export class RecordingStore extends SourceStore {
  readonly factsRead = new Map<string, ModuleFacts>();
  /** By the importing file, then by the specifier. */
  readonly resolved = new Map<string, Map<string, string>>();

  /** These files, those that add to any module, and all that the linker went on to from them. */
  reachedFrom(files: readonly string[]): Set<string> {
    const augmenters = [...this.factsRead].filter(([, facts]) => addsToOthers(facts)).map(([file]) => file);
    const reached = new Set([...files, ...augmenters]);
    for (const file of reached) for (const target of this.resolved.get(file)?.values() ?? []) reached.add(target);
    return reached;
  }

  override facts(file: string): ModuleFacts | undefined {
    const facts = super.facts(file);
    if (facts !== undefined) this.factsRead.set(file, facts);
    return facts;
  }

  override resolve(fromFile: string, specifier: string): string | undefined {
    const target = super.resolve(fromFile, specifier);
    if (target !== undefined)
      this.resolved.set(fromFile, (this.resolved.get(fromFile) ?? new Map()).set(specifier, target));
    return target;
  }
}
