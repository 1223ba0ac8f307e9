import { relative } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { onStopSignal, STOP_SIGNALS, type StopSignal } from '../../context/signals.js';
import { realPathOf } from '../../scan/disk.js';
import { Changes } from './changes.js';
import { ProjectFiles, type WatchOptions } from './project-files.js';
import { Runs } from './runs.js';

/** The first start does not wait longer for a huge folder. Edits meanwhile are found by their times. */
const LONGEST_LISTING_MS = 1000;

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
  const restarting = restartAfterChanges(root, files, changes, runs);

  const signal = await Promise.race([signalled, restarting]);
  for (const second of STOP_SIGNALS) process.once(second, () => void runs.kill());
  await Promise.all([runs.endForGood(signal), files.close()]);
}

async function restartAfterChanges(root: string, files: ProjectFiles, changes: Changes, runs: Runs): Promise<never> {
  await Promise.race([files.ready(), sleep(LONGEST_LISTING_MS, undefined, { ref: false })]);
  for (;;) {
    changes.markSeen();
    runs.start();
    const changed = await changes.first();
    console.error(`${relative(root, changed) || 'The root'} has changed; starting again.`);
    await Promise.all([runs.end(), changes.paused()]);
  }
}
