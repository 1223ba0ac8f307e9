import type { ChildProcess } from 'node:child_process';
import { subscribe } from 'node:diagnostics_channel';

/** Returns the function that ends the application's child processes, of which each restart would leave one more behind. */
export function followChildProcesses(): () => void {
  const running = new Set<ChildProcess>();
  subscribe('child_process', (message) => {
    const child = (message as { process: ChildProcess }).process;
    child.once('spawn', () => running.add(child)).once('exit', () => running.delete(child));
  });
  return () => {
    for (const child of running) if (!child.killed && !isDetached(child)) child.kill();
  };
}

/** One that is meant to outlive its parent leads a process group of its own. */
function isDetached({ pid }: ChildProcess): boolean {
  try {
    return process.kill(-pid!, 0);
  } catch {
    return false;
  }
}
