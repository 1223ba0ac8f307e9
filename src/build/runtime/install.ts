// The first thing that the bundle of a build runs.

import { processDefaults } from '../../context/process-defaults.js';
import { standardDecorators } from '../../loader/runtime/standard-decorators.js';
import { provideLibrary } from '../../model/libraries.js';
import { Linker } from '../../scan/link/linker.js';
import { BuiltClasses } from './built-classes.js';
import { BuiltModules, type Evaluate } from './built-modules.js';
import { BuiltSources } from './built-sources.js';
import { BuiltStore } from './built-store.js';
import type { Host } from './layout.js';

/** What the build generates. */
export interface Generated {
  readonly evaluate: Evaluate;
  readonly libraries: Readonly<Record<string, () => unknown>>;
  runEntry(): Promise<unknown>;
}

/** Makes every context of this process answer from the build, and runs the entry. */
export async function install(host: Host, { evaluate, libraries, runEntry }: Generated): Promise<void> {
  const store = new BuiltStore(host.folder);
  const linker = new Linker(store);
  const modules = new BuiltModules(store.index, evaluate);
  const build = { store, linker, modules, classes: new BuiltClasses(store, linker, modules) };

  Object.assign(host, {
    announce: modules.announce.bind(modules),
    introduce: build.classes.introduce.bind(build.classes),
    helpers: { standardDecorators },
  });
  for (const [name, load] of Object.entries(libraries)) provideLibrary(name, load);
  processDefaults.fallback = store.index.defaults;
  processDefaults.openSources = (options) => new BuiltSources(build, options);

  await runEntry();
  modules.entryIsDone = true;
}
