import type { Stats } from './node.js';

/** File systems keep time in ticks, and two edits within one tick leave the same times. */
const FINE_TICK_MS = 50;
const COARSE_TICK_MS = 2000;

/** The stamp of a file that is too fresh to trust. It matches nothing, so the content is compared instead. */
export const UNSETTLED = '';

/** Changes with every edit. The time of the last status change is in it, which no program can set back. */
export function stampOf({ size, mtimeMs, ctimeMs, ino }: Stats): string {
  return `${size}:${ino}:${Math.floor(mtimeMs)}:${Math.floor(ctimeMs)}`;
}

/** The stamp to keep for content that is read after `stats` was taken. */
export function settledStampOf(stats: Stats): string {
  const tick = stats.ctimeMs % 1000 === 0 ? COARSE_TICK_MS : FINE_TICK_MS;
  return Date.now() - stats.ctimeMs > tick ? stampOf(stats) : UNSETTLED;
}
