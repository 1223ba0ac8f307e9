import { formatNames } from '../../errors/format.js';
import type { Creation } from './creation.js';

export const SLOW_AFTER_MS = 10_000;

/**
 * Logs a bean whose own code has not settled in time. The timer keeps the process alive on purpose:
 * a promise that never settles would otherwise let it exit in silence. Returns the function that calls it off.
 */
export function watchSlowStart(creation: Creation): () => void {
  const timer = setTimeout(() => {
    const { name, activity, host } = creation;
    const waiting = new Set([creation]);
    for (const member of waiting) member.ties?.waiters?.forEach(({ waiter }) => waiter && waiting.add(waiter));
    const waitedForBy = [...new Set([...waiting].map((member) => member.name))].filter((other) => other !== name);
    const who = waitedForBy.length > 0 ? `; it is waited for by ${formatNames(waitedForBy)}` : '';
    const message = `${activity} of '${name}' is still running after ${SLOW_AFTER_MS / 1000} s${who}`;
    host.logger.warn({ bean: name, waitedForBy }, message);
  }, SLOW_AFTER_MS);
  return () => clearTimeout(timer);
}
