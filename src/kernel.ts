// roastery as a build holds it. Only the loader is evaluated at once, so an application with no context pays for no more.

import type * as Install from './build/runtime/install.js';
import type { Launcher } from './build/runtime/layout.js';
import { startBuild } from './build/runtime/start.js';
import type * as Serve from './cli/serve/built.js';
import type * as Thread from './host/thread/serve-coordinator.js';

export { requireInBuild } from './build/runtime/start.js';

/** The bundler turns each of these into the first evaluation of that module. */
declare function require<T>(file: string): T;

export function start(launcher: Launcher): ReturnType<typeof startBuild> {
  return startBuild(launcher, {
    install: (...args) => require<typeof Install>('./build/runtime/install.js').install(...args),
    entries: {
      'index.js': () => require('./index.js'),
      'host.js': () => require('./host/index.js'),
      'register.js': () => ({}),
    },
    serveCoordinator: () => require<typeof Thread>('./host/thread/serve-coordinator.js').serveCoordinator(),
    serve: (section) => require<typeof Serve>('./cli/serve/built.js').serveBuild(section),
  });
}
