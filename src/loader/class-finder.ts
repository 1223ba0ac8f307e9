import type { Class } from '../model/basics.js';
import type { Declaration } from '../model/declaration.js';
import { readText } from '../scan/disk.js';
import { isInstalled } from '../scan/file-kinds.js';
import type { Linker } from '../scan/link/linker.js';
import type { SourceStore } from '../scan/store.js';
import type { ClassLoader } from './classes.js';
import type { Modules } from './modules.js';
import type { Provider } from './provider/provider.js';
import { isLoadedByNode } from './runtime/registry.js';
import { originOfClass, runtime } from './runtime/state.js';

interface Parts {
  readonly store: SourceStore;
  readonly linker: Linker;
  readonly provider: Provider;
  readonly modules: Modules;
  readonly classes: ClassLoader;
}

/** The way from a class to its declaration, also for one that the application imported by itself. */
export class ClassFinder {
  readonly #parts: Parts;
  /** With the number of files that were known then: more of them may hold the answer. */
  readonly #misses = new WeakMap<Class, number>();
  readonly #filesByClassName = new Map<string, string[]>();
  #indexedFiles = 0;

  constructor(parts: Parts) {
    this.#parts = parts;
  }

  declarationOf(type: Class): Declaration | undefined {
    const { classes, store } = this.#parts;
    const known = classes.declarations.get(type);
    if (known !== undefined || this.#misses.get(type) === store.files.size) return known;
    const found = this.#asRegistered(type) ?? this.#byName(type);
    if (found === undefined) this.#misses.set(type, store.files.size);
    else classes.declarations.set(type, found);
    return found;
  }

  /** A compiled module announces its classes as it is evaluated. */
  #asRegistered(type: Class): Declaration | undefined {
    const registered = originOfClass(type);
    return registered && this.#parts.linker.findById(`${registered.file}#${registered.name}`);
  }

  /** Another library's decorator may have put a subclass in its place, so the names of its ancestors count too. */
  #byName(type: Class): Declaration | undefined {
    const { linker, classes } = this.#parts;

    for (
      let ancestor = type;
      typeof ancestor === 'function' && ancestor !== Function.prototype;
      ancestor = Object.getPrototypeOf(ancestor)
    ) {
      if (
        typeof ancestor.name !== 'string' ||
        ancestor.name === '' ||
        Reflect.get(globalThis, ancestor.name) === ancestor
      )
        continue;
      const candidates = linker.classesNamed(ancestor.name, this.#filesDeclaring(ancestor.name));
      const found = candidates.find(
        (candidate) => this.#mayDeclare(candidate, ancestor) && classes.tryToLoad(candidate) === type,
      );
      if (found !== undefined) return found;
      if (
        ancestor === type &&
        candidates.length === 1 &&
        this.#isOutOfReach(candidates[0]!) &&
        hasMethodsOf(type, candidates[0]!)
      ) {
        return candidates[0];
      }
    }
    return undefined;
  }

  /** From the outlines, so that a miss links nothing. */
  #filesDeclaring(name: string): readonly string[] {
    const { files } = this.#parts.store;
    const unindexed = files.size > this.#indexedFiles ? [...files].slice(this.#indexedFiles) : [];
    for (const [file, { outline }] of unindexed) {
      for (const declared of outline.classes ?? [])
        this.#filesByClassName.set(declared, [...(this.#filesByClassName.get(declared) ?? []), file]);
    }
    this.#indexedFiles = files.size;
    return this.#filesByClassName.get(name) ?? [];
  }

  /** Keeps a module that merely has a class of the same name from being imported. */
  #mayDeclare(candidate: Declaration, type: Class): boolean {
    const { classes, modules, provider } = this.#parts;
    const file = classes.addressOf(candidate)?.file;
    if (file === undefined) return false;
    if (modules.isLoaded(file) || isInstalled(file)) return true;
    if (modules.isForeign) return false;
    const running = provider.runningFileOf(file);
    if (provider.compiles(running)) return isLoadedByNode(running);
    const text = Function.prototype.toString.call(type);
    return text.includes('[native code]') || (readText(running)?.includes(text) ?? false);
  }

  /** Its class cannot be had for comparison: it is not exported, or only another tool can import it. */
  #isOutOfReach(candidate: Declaration): boolean {
    const { classes, modules } = this.#parts;
    const address = classes.addressOf(candidate);
    if (address === undefined || isInstalled(address.file)) return false;
    if (modules.isForeign) return address.exportPath === undefined || !modules.isLoaded(address.file);
    return address.exportPath === undefined && modules.isLoaded(address.file) && !runtime.sources.has(address.file);
  }
}

function hasMethodsOf(type: Class, declaration: Declaration): boolean {
  const declared = declaration.members.filter(
    (member) => member.kind !== 'field' && !member.static && !member.abstract,
  );
  const names = new Set(declared.map(({ name }) => name).filter((name) => !name.startsWith('#')));
  const present = Object.getOwnPropertyNames(type.prototype).filter((name) => name !== 'constructor');
  return present.length === names.size && present.every((name) => names.has(name));
}
