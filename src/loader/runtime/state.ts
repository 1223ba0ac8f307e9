import type { GraphModule } from './graph-module.js';
import type { Executable, ModuleProvider } from './provider.js';

const RUNTIME_KEY = 'roastery.loader';

/** How text that is compiled elsewhere reaches the state. */
const RUNTIME = `globalThis[Symbol.for("${RUNTIME_KEY}")]`;

/** Runs of two: a name, and its class. An object would cost V8 a new shape for each module. */
export type NamedClasses = readonly unknown[];

/** What this thread has loaded. It hangs on the global object, so all copies of roastery in a thread share it. */
export interface Runtime {
  /** By the real path and any query, or by the URL of what is no file. */
  readonly modules: Map<string, GraphModule>;
  /** Who answers for a file and its imports: the one through which it was first reached. */
  readonly providers: Map<string, ModuleProvider>;
  /** The sources that were compiled and have begun to run. */
  readonly sources: Map<string, Pick<Executable, 'code' | 'hash'> & { isCompiledByNode: boolean }>;
  /** The files that Node's own loader was seen to import. */
  readonly loadedByNode: Set<string>;
  /** Runs of two: a source, and its classes by name. They go into `classes` at the first look-up, which most starts lack. */
  readonly announced: (string | NamedClasses)[];
  readonly classes: WeakMap<object, { file: string; name: string }>;
  /** The way back: by source, its classes by name. */
  readonly classesByFile: Map<string, NamedClasses>;
  /** What code that is compiled elsewhere calls, by a number. */
  readonly callbacks: unknown[];
  /** Which of the loader's hooks are in place. */
  readonly installed: Set<string>;
  /** The entry, where the command or a thread runs it. */
  entry: string | undefined;
  /** Set where the application's own imports come to the loader too. */
  application: ModuleProvider | undefined;
  /** Sources run even where their compiled output exists. */
  prefersSources: boolean;
  /** Node has loaded no ES module of the application and is not asked to, so those of packages can be packed. */
  ownsModules: boolean;
  /** The names of packages that no context of this thread packs. */
  leftToNode: readonly string[];
  /** The kinds of module hooks that others have registered while the loader was watching. */
  readonly foreignHooks: { thread: boolean; inThread: boolean };
}

export const runtime: Runtime = ((globalThis as { [key: symbol]: Runtime | undefined })[Symbol.for(RUNTIME_KEY)] ??= {
  modules: new Map(),
  providers: new Map(),
  sources: new Map(),
  loadedByNode: new Set(),
  announced: [],
  classes: new WeakMap(),
  classesByFile: new Map(),
  callbacks: [],
  installed: new Set(),
  entry: undefined,
  application: undefined,
  prefersSources: false,
  ownsModules: false,
  leftToNode: [],
  foreignHooks: { thread: false, inThread: false },
});

/** The source that declares a class, if the loader has compiled that. */
export function originOfClass(type: object): { file: string; name: string } | undefined {
  const announced = runtime.announced.splice(0);
  for (let at = 0; at < announced.length; at += 2) {
    const [file, classes] = [announced[at] as string, announced[at + 1] as NamedClasses];
    for (let place = 0; place < classes.length; place += 2) {
      const declared = classes[place + 1];
      if (typeof declared === 'function') runtime.classes.set(declared, { file, name: classes[place] as string });
    }
  }
  return runtime.classes.get(type);
}

/** A top-level class of a source that the loader has compiled and run, exported or not. */
export function announcedClass(file: string, name: string): unknown {
  const classes = runtime.classesByFile.get(file);
  const at = classes?.indexOf(name) ?? -1;
  return at === -1 ? undefined : classes![at + 1];
}

/** True only the first time in a thread. */
export function isFirst(hook: string): boolean {
  return runtime.installed.size < runtime.installed.add(hook).size;
}

/** An expression for this value, in text that is compiled elsewhere. */
export function expressionFor(value: unknown): string {
  return `${RUNTIME}.callbacks[${runtime.callbacks.push(value) - 1}]`;
}
