import { processDefaults } from '../../context/process-defaults.js';
import { Linker } from '../../scan/link/linker.js';
import { BuiltClasses } from './built-classes.js';
import { BuiltModules } from './built-modules.js';
import type { BuiltProvider } from './built-provider.js';
import { BuiltSources } from './built-sources.js';
import { BuiltStore } from './built-store.js';
import type { Launcher } from './layout.js';
import { relaunch } from './start.js';

const PROFILE_FLAG = /^--profile(?:=|$)/;

/** Makes every context of this thread answer from the build. */
export function install(launcher: Launcher, provider: BuiltProvider): void {
  const store = new BuiltStore(launcher);
  const linker = new Linker(store);
  const modules = new BuiltModules(store.index, provider);
  const build = { store, linker, modules, classes: new BuiltClasses(store, linker, modules) };
  const isEntry = launcher.launch === undefined && provider.list.entry !== undefined;
  let mustWarn = isEntry && process.argv.some((argument) => PROFILE_FLAG.test(argument));
  processDefaults.fallback = store.index.defaults;
  processDefaults.launchHostThread = (kind) => relaunch(launcher, kind);
  processDefaults.openSources = (options) => {
    // The application may have a flag of that name, so it cannot simply be obeyed.
    if (mustWarn)
      options.logger.warn({}, 'A build does not take --profile. Pass --roastery.profiles.active=NAME to choose one.');
    mustWarn = false;
    return new BuiltSources(build, options);
  };
}
