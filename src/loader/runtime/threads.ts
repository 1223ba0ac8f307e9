// A thread or a forked process has a loader of its own, so one that the application starts is given ours.

import type * as Processes from 'node:child_process';
import { resolve } from 'node:path';
import type * as Threads from 'node:worker_threads';
import { workerFile } from '../../model/libraries.js';
import { isFile } from '../../scan/disk.js';
import { isScript, isTypeScript } from '../../scan/file-kinds.js';
import { isOwnFile } from '../../scan/installation.js';
import { modulesAt } from '../../scan/resolution/module-paths.js';
import { pathOf } from './file-urls.js';

/** Under this name workers/application.ts finds what to run, as JSON: in the thread's data, or in the environment. */
export const LAUNCH_KEY = 'ROASTERY_LAUNCH';

export function launchThreadsWith(settings: object): void {
  const threads = process.getBuiltinModule('node:worker_threads') as Writable<typeof Threads>;
  threads.Worker = new Proxy(threads.Worker, {
    construct(Worker, args: [string | URL, Threads.WorkerOptions?], subclass) {
      const entry = args[1]?.eval ? undefined : entryAt(args[0]);
      if (entry === undefined) return Reflect.construct(Worker, args, subclass);
      threads.setEnvironmentData(LAUNCH_KEY, JSON.stringify({ ...settings, entry }));
      return Reflect.construct(Worker, [workerFile('application'), ...args.slice(1)], subclass);
    },
  });

  const processes = process.getBuiltinModule('node:child_process') as Writable<typeof Processes>;
  processes.fork = new Proxy(processes.fork, {
    apply(fork, self, [named, ...rest]: [string | URL, ...unknown[]]) {
      const args = Array.isArray(rest[0]) ? rest[0] : [];
      const options = (rest.find((value) => value && !Array.isArray(value)) ?? {}) as Processes.ForkOptions;
      const entry = entryAt(named, options.cwd ?? '.');
      if (entry === undefined || !isTypeScript(entry)) return Reflect.apply(fork, self, [named, ...rest]);
      const env = { ...(options.env ?? process.env), [LAUNCH_KEY]: JSON.stringify({ ...settings, entry }) };
      return fork(workerFile('application'), args, { ...options, env });
    },
  });
}

type Writable<T> = { -readonly [K in keyof T]: T[K] };

/** Code that was written for tsc names `worker.js` where there is only `worker.ts`. */
function entryAt(named: unknown, folder: string | URL = '.'): string | undefined {
  const name = named instanceof URL ? named.href : named;
  if (typeof name !== 'string' || name.startsWith('data:')) return undefined;
  const path = resolve(pathOf(String(folder)), pathOf(name));
  const [entry] = isFile(path) && !isScript(path) ? [] : modulesAt(path);
  return entry === undefined || isOwnFile(entry) ? undefined : entry;
}
