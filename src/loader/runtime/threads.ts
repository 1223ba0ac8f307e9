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

export type ThreadKind = 'thread' | 'process';

/** `script` is started in place of another, and finds `data` under `key`, as JSON. */
export interface Redirection {
  readonly script: string;
  readonly key: string;
  readonly data: object;
}

export function launchThreadsWith(settings: object): void {
  redirectThreads((path, kind) => {
    // Code that was written for tsc names `worker.js` where there is only `worker.ts`.
    const [entry] = isFile(path) && !isScript(path) ? [] : modulesAt(path);
    if (entry === undefined || isOwnFile(entry) || (kind === 'process' && !isTypeScript(entry))) return undefined;
    return { script: workerFile('application'), key: LAUNCH_KEY, data: { ...settings, entry } };
  });
}

export function redirectThreads(redirect: (path: string, kind: ThreadKind) => Redirection | undefined): void {
  const find = (named: unknown, kind: ThreadKind, folder: string | URL = '.'): Redirection | undefined => {
    const name = named instanceof URL ? named.href : named;
    if (typeof name !== 'string' || name.startsWith('data:')) return undefined;
    return redirect(resolve(pathOf(String(folder)), pathOf(name)), kind);
  };

  const threads = process.getBuiltinModule('node:worker_threads') as Writable<typeof Threads>;
  threads.Worker = new Proxy(threads.Worker, {
    construct(Worker, args: [string | URL, Threads.WorkerOptions?], subclass) {
      const found = args[1]?.eval ? undefined : find(args[0], 'thread');
      if (found === undefined) return Reflect.construct(Worker, args, subclass);
      return withThreadData(found, () => Reflect.construct(Worker, [found.script, ...args.slice(1)], subclass));
    },
  });

  const processes = process.getBuiltinModule('node:child_process') as Writable<typeof Processes>;
  processes.fork = new Proxy(processes.fork, {
    apply(fork, self, [named, ...rest]: [string | URL, ...unknown[]]) {
      const args = Array.isArray(rest[0]) ? rest[0] : [];
      const options = (rest.find((value) => value && !Array.isArray(value)) ?? {}) as Processes.ForkOptions;
      const found = find(named, 'process', options.cwd ?? '.');
      // A host says by itself what its process is to run.
      if (found === undefined || options.env?.[found.key] !== undefined) return Reflect.apply(fork, self, [named, ...rest]);
      return fork(found.script, args, { ...options, env: withProcessData(found, options.env) });
    },
  });
}

/** A thread gets a copy of the data as it is made. */
export function withThreadData<T>({ key, data }: Redirection, start: () => T): T {
  const { setEnvironmentData } = process.getBuiltinModule('node:worker_threads');
  setEnvironmentData(key, JSON.stringify(data));
  try {
    return start();
  } finally {
    setEnvironmentData(key, undefined as never);
  }
}

export function withProcessData({ key, data }: Redirection, env = process.env): NodeJS.ProcessEnv {
  return { ...env, [key]: JSON.stringify(data) };
}

type Writable<T> = { -readonly [K in keyof T]: T[K] };
