import type { Class } from '../model/basics.js';
import type { Declaration } from '../model/declaration.js';
import { notedDecoratorsOf } from '../model/decorated.js';
import { ancestorsOf } from '../model/hierarchy.js';
import { readText, realPathOf } from '../scan/disk.js';
import { isDeclarationFile } from '../scan/facts/format.js';
import { isInstalled, isTypeScript } from '../scan/file-kinds.js';
import type { Linker } from '../scan/link/linker.js';
import type { SourceStore } from '../scan/store.js';
import { hasMethodsOf, lineageOfClass, looksDecorated } from './class-marks.js';
import type { ClassLoader } from './classes.js';
import type { Modules } from './modules.js';
import type { Provider } from './provider/provider.js';
import { isLoadedByNode } from './runtime/registry.js';
import { originOfClass, runtime } from './runtime/state.js';
import { type ClassScript, scriptOf } from './tools/class-scripts.js';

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
  #misses = new WeakMap<Class, number>();
  readonly #filesByClassName = new Map<string, string[]>();
  #indexedFiles = 0;
  /** One class had to be found by its script, so those that its members name will have to be as well. */
  #goesByScripts = false;

  constructor(parts: Parts) {
    this.#parts = parts;
  }

  declarationOf(type: Class): Declaration | undefined {
    const { classes, store } = this.#parts;
    const known = classes.declarations.get(type);
    if (known !== undefined || this.#misses.get(type) === store.files.size) return known;
    const mayBeElsewhere = this.#goesByScripts || looksDecorated(type);
    const found =
      this.#asRegistered(type) ?? this.#byName(type) ?? (mayBeElsewhere ? this.#byScript(type, false) : undefined);
    if (found === undefined) this.#misses.set(type, store.files.size);
    else classes.declarations.set(type, found);
    return found;
  }

  /** For a class that was handed over to be wired. Any script is read for it, also a package's or a bundle. */
  read(type: Class): Declaration | undefined {
    const found = this.declarationOf(type) ?? this.#byScript(type, true);
    if (found !== undefined) this.#parts.classes.declarations.set(type, found);
    return found;
  }

  #byScript(type: Class, isWanted: boolean): Declaration | undefined {
    const { provider, linker, store } = this.#parts;
    const script = scriptOf(type);
    const running = script && realPathOf(script.file);
    if (running === undefined || (isInstalled(running) && !isWanted && !looksDecorated(type))) return undefined;
    const source = isTypeScript(running) || runtime.sources.has(running) ? running : provider.sourceOf(running);
    // JavaScript alone may be a bundle, in which the types are lost.
    if (source === undefined && !isWanted) return undefined;
    const file = source === undefined || isDeclarationFile(source) ? running : source;
    if (store.entry(file)?.facts.syntaxError !== undefined) return undefined;

    // This is what tsc calls a default export that has no name.
    const name = /^default_\d+$/.test(type.name) ? 'default' : type.name;
    const found = chooseNamesake(type, linker.classesNamed(name, [file]), script!);
    // A minifier leaves no decorator that can be read.
    if (found && source === undefined && notedDecoratorsOf(type) === 'more' && !showsDecorators(found))
      return undefined;
    if (found !== undefined && !this.#goesByScripts) [this.#goesByScripts, this.#misses] = [true, new WeakMap()];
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

    for (const ancestor of lineageOfClass(type)) {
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
    if (modules.isForeign) return !modules.isAsynchronous(file);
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
    if (modules.isForeign)
      return (
        address.exportPath === undefined || (!modules.isLoaded(address.file) && modules.isAsynchronous(address.file))
      );
    return address.exportPath === undefined && modules.isLoaded(address.file) && !runtime.sources.has(address.file);
  }
}

/** The functions of one file, such as its tests, may each declare a class of one name. They keep their order when compiled. */
function chooseNamesake(type: Class, candidates: readonly Declaration[], script: ClassScript): Declaration | undefined {
  if (candidates.length <= 1) return candidates[0];
  const name = `_?${type.name.replaceAll('$', '\\$')}\\d*`;
  const heads = new RegExp(`\\bclass\\s+${name}(?![\\w$])|(?<![\\w$])${name}\\s*=\\s*class\\s*(?=\\{|extends\\b)`, 'g');
  const offsets = Array.from(script.text().matchAll(heads), ({ index }) => index);
  if (offsets.length !== candidates.length) return undefined;
  // V8 places a class at its keyword, or at its constructor.
  const end = script.textBefore().length;
  return inSourceOrder(candidates)[offsets.findLastIndex((offset) => offset <= end)];
}

export function inSourceOrder(classes: readonly Declaration[]): Declaration[] {
  return classes.toSorted((a, b) => a.location!.line - b.location!.line || a.location!.column - b.location!.column);
}

function showsDecorators(type: Declaration): boolean {
  return ancestorsOf(type).some(({ declaration }) =>
    [declaration, ...declaration.members].some(({ annotations }) => annotations.length > 0),
  );
}
