// Runs a build's modules with the loader that `roastery run` uses, so each means the same in both.

import { basename, dirname, join } from 'node:path';
import { evaluate, evaluateAsync } from '../../loader/runtime/evaluation.js';
import { followExports } from '../../loader/runtime/facades.js';
import type { GraphModule } from '../../loader/runtime/graph-module.js';
import { loadCommonJs, serveJson } from '../../loader/runtime/node-internals.js';
import { moduleAt, takeAllImports } from '../../loader/runtime/registry.js';
import { RequiredModule } from '../../loader/runtime/required-module.js';
import { runtime } from '../../loader/runtime/state.js';
import { type Redirection, redirectThreads, type ThreadKind } from '../../loader/runtime/threads.js';
import type { MaybeAsync } from '../../model/basics.js';
import { provideLibrary } from '../../model/libraries.js';
import { assumeInstallation } from '../../scan/installation.js';
import { BuiltProvider } from './built-provider.js';
import { type Entry, type Launch, LAUNCH_KEY, type Launcher, PACKAGES_FOLDER } from './layout.js';

/** The parts of roastery that not every build needs. Each is evaluated at its first call. */
export interface Parts {
  /** Makes every context of this thread answer from the build. */
  install(launcher: Launcher, provider: BuiltProvider): void;
  readonly entries: Readonly<Record<string, () => unknown>>;
  serveCoordinator(): void;
  serve(section: unknown): Promise<void>;
}

let running: BuiltProvider;

/** How the kernel gets a package. */
export function requireInBuild(name: string): unknown {
  if (name === 'roastery') return running.loadCore('index.js');
  const target = running.list.libraries[name];
  if (target === undefined) throw new Error(`This build does not hold the package '${name}'.`);
  const file = running.fileOf(target, name);
  moduleAt(file, running);
  return loadCommonJs(file, false);
}

/** Gives the entry once it has run. */
export function startBuild(launcher: Launcher, parts: Parts): MaybeAsync<Entry | void> {
  let isInstalled = false;
  const install = (): void => {
    if (!isInstalled) parts.install(launcher, provider);
    isInstalled = true;
  };
  const provider = (running = new BuiltProvider(launcher, (place) => (install(), parts.entries[basename(place)]!())));
  const { list, files } = provider;
  assumeInstallation(join(dirname(launcher.file), PACKAGES_FOLDER, '.kernel'));
  takeAllImports(provider);
  serveJson(provider);
  for (const name of ['roastery', ...Object.keys(list.libraries)]) provideLibrary(name, () => requireInBuild(name));
  if (list.startsThreads)
    redirectThreads((path, kind) => {
      const file = provider.fileAt(path);
      return file === undefined ? undefined : relaunch(launcher, kind, file);
    });

  const { launch } = launcher;
  const entry = launch === undefined ? files[list.entry ?? -1] : launch.file;
  if (entry === undefined) {
    install();
    return launch === undefined ? parts.serve(list.serve) : parts.serveCoordinator();
  }
  if (launcher.isMain || launch !== undefined) runtime.entry = entry;
  if (launch !== undefined) process.argv[1] = entry;
  const module = moduleAt(entry, provider);
  const mustWait = provider.reachesAwait(entry) || !(module instanceof RequiredModule || launcher.isModule);
  if (mustWait) return evaluateAsync(module).then(() => entryOf(module));
  // Nothing may catch what CommonJS throws, since Node shows the line of the last `throw`.
  if (module instanceof RequiredModule) module.run();
  else evaluate(module);
  return entryOf(module);
}

/** How a thread or process runs one module of this build or, with none, joins a host. */
export function relaunch({ file: script, own }: Launcher, kind: ThreadKind, file?: string): Redirection {
  const launch: Launch = { id: own.id, descriptors: kind === 'thread' ? own.descriptors : undefined, file };
  return { script, key: LAUNCH_KEY, data: launch };
}

function entryOf(module: GraphModule): Entry {
  return {
    exports: module instanceof RequiredModule ? module.exports : {},
    follow: (names, assign) => followExports(module, names, assign),
  };
}
