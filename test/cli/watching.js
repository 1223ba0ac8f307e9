// Runs `roastery run --watch`, and follows what it prints.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { createInterface } from 'node:readline';
import { setTimeout as sleep } from 'node:timers/promises';
import { command } from '../support/project.js';

const PATIENCE_MS = 90_000;

export const STAYS_UP = 'const alive = setInterval(() => {}, 1000);';

export function watching(t, cwd, args, { nodeFlags = [] } = {}) {
  const watcher = spawn(process.execPath, [...nodeFlags, command, 'run', '--watch', ...args], { cwd });
  // Once no process holds the pipes any more, so a process that is left behind fails the test.
  const closed = once(watcher, 'close');
  t.teardown(() => (watcher.kill(), closed));
  const [printed, logged] = [watcher.stdout, watcher.stderr].map((stream) => {
    const lines = [];
    createInterface(stream).on('line', (line) => lines.push(line));
    return lines;
  });

  /** Waits for a line after the one that was last waited for. */
  function follow(lines) {
    let read = 0;
    return async (wanted) => {
      const fits = (line, at) => at >= read && (wanted instanceof RegExp ? wanted.test(line) : line === wanted);
      const told = () => `No line ${wanted} in:\n${[...printed, ...logged].join('\n')}`;
      await until(() => lines.some(fits), told);
      read = lines.findIndex(fits) + 1;
      t.pass();
      return lines[read - 1];
    };
  }

  const stop = (signal) => (watcher.kill(signal), closed);
  return { printed, logged, prints: follow(printed), logs: follow(logged), stop, closed };
}

async function until(condition, describe) {
  for (const end = Date.now() + PATIENCE_MS; !condition(); await sleep(10)) {
    if (Date.now() > end) throw new Error(describe());
  }
}
