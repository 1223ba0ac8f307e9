import { type ChildProcess, fork } from 'node:child_process';
import { once } from 'node:events';
import { relative } from 'node:path';
import { runtime } from '../loader/runtime/state.js';
import type { PlainOptions } from '../model/options.js';
import { processDefaults } from '../context/process-defaults.js';
import { noticeStopSignal, onStopSignal, STOP_SIGNALS } from '../context/signals.js';
import { FolderWatcher } from './folder-watcher.js';

const WATCHED = 'ROASTERY_WATCHED';
const CLOSING_TIME_MS = 10_000;

type WatcherMessage = { roastery: 'close'; isAfterSignal: boolean };
type ApplicationMessage = { roastery: 'files'; files: string[] };

/** This process is the application that `--watch` has started. */
export function isWatched(): boolean {
  return process.env[WATCHED] === String(process.ppid) && process.send !== undefined;
}

/**
 * Runs the same command in a child process, and again after each change. A module is evaluated once in a process,
 * so only a new one can see an edit; the cache keeps it from parsing the rest.
 */
export async function watch(options: PlainOptions & { root: string }): Promise<void> {
  const watcher = new FolderWatcher(options);
  const stopping = new Promise<undefined>((resolve) => onStopSignal(() => resolve(undefined)));
  for (;;) {
    const child = start(watcher);
    const changed = await Promise.race([watcher.nextChange(), stopping]);
    if (changed === undefined) {
      for (const signal of STOP_SIGNALS) process.once(signal, () => child.kill('SIGKILL'));
      await stop(child, true);
      return watcher.close();
    }
    console.error(`${relative(options.root, changed)} has changed; starting again.`);
    await stop(child, false);
  }
}

/** Tells the watcher of sources outside the root, and closes the application when it is told to. */
export function reportToWatcher(): void {
  const contexts = new Set<{ close(): Promise<void> }>();
  processDefaults.onContext = (context) => contexts.add(context);
  const report = (): void => {
    const files = [...runtime.sources.keys()];
    if (process.connected) process.send!({ roastery: 'files', files } satisfies ApplicationMessage);
  };
  const closeAndExit = async (): Promise<void> => {
    for (const context of [...contexts].reverse()) await context.close();
    process.exit();
  };
  setInterval(report, 1000).unref();
  process.once('exit', report);
  let isSignalled = false;
  noticeStopSignal(() => (isSignalled = true));
  process.on('message', (message: Partial<WatcherMessage> | null) => {
    if (message?.roastery !== 'close') return;
    // Ctrl+C reaches the application too, whose own handlers then end it. Node delivers signals after messages.
    setImmediate(() => (message.isAfterSignal && isSignalled) || void closeAndExit());
  });
  process.once('disconnect', () => void closeAndExit());
  process.channel?.unref();
}

function start(watcher: FolderWatcher): ChildProcess {
  const child = fork(process.argv[1]!, process.argv.slice(2), {
    env: { ...process.env, [WATCHED]: String(process.pid) },
  });
  child.on('message', (message: Partial<ApplicationMessage> | null) => {
    if (message?.roastery === 'files') watcher.include(message.files ?? []);
  });
  child.once('exit', announceEnd);
  return child;
}

function announceEnd(status: number | null): void {
  console.error(`The application has ${status === 0 ? 'finished' : 'failed'}; waiting for a change.`);
}

/** A message and not a signal, which on Windows would end the process before its beans are destroyed. */
async function stop(child: ChildProcess, isAfterSignal: boolean): Promise<void> {
  if (child.exitCode !== null || child.signalCode !== null) return;
  child.off('exit', announceEnd);
  const timer = setTimeout(() => child.kill('SIGKILL'), CLOSING_TIME_MS);
  child.send({ roastery: 'close', isAfterSignal } satisfies WatcherMessage, (error) => error && child.kill());
  await once(child, 'exit');
  clearTimeout(timer);
}
