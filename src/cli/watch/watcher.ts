import { relative } from 'node:path';
import { onStopSignal, STOP_SIGNALS, type StopSignal } from '../../context/signals.js';
import { realPathOf } from '../../scan/disk.js';
import { Changes } from './changes.js';
import { ProjectFiles, type WatchOptions } from './project-files.js';
import { Runs } from './runs.js';

/**
 * Runs the same command in a child process, and again after each change. A module is evaluated once in a process,
 * so only a new one can see an edit; the cache keeps it from parsing the rest.
 */
export async function watch(options: WatchOptions): Promise<void> {
  const root = realPathOf(options.root)!;
  const changes = new Changes();
  const files = new ProjectFiles(options, (path) => changes.add(path));
  const runs = new Runs(files);
  const signalled = new Promise<StopSignal>((resolve) => onStopSignal(resolve));
  const restarting = restartAfterChanges(root, changes, runs);

  const signal = await Promise.race([signalled, restarting]);
  for (const second of STOP_SIGNALS) process.once(second, () => void runs.kill());
  files.close();
  await runs.endForGood(signal);
}

async function restartAfterChanges(root: string, changes: Changes, runs: Runs): Promise<never> {
  for (;;) {
    changes.markSeen();
    runs.start();
    const changed = await changes.first();
    console.error(`${relative(root, changed)} has changed; starting again.`);
    await Promise.all([runs.end(), changes.paused()]);
  }
}
