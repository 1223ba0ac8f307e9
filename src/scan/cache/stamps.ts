import type { Stats } from '../node.js';

/** File systems keep time in ticks, and two edits within one tick leave the same times. */
const FINE_TICK_MS = 50;
const COARSE_TICK_MS = 2000;
/** Two primes whose product a double holds exactly. */
const MODULUS = 2_147_483_647;
const FACTOR = 1_000_003;

/** A file's status folded into one number, as a warm start compares thousands. */
export type Stamp = number;

/** The stamp of a file that is too fresh to trust. It matches nothing, so the content is compared instead. */
export const UNSETTLED: Stamp = -1;

/** Changes with every edit. The time of the last status change is in it, which no program can set back. */
export function stampOf(stats: Stats): Stamp {
  return fold(writtenStampOf(stats), stats.ctimeMs);
}

/** For files of our own, which a rename must not change. */
export function writtenStampOf({ size, ino, mtimeMs }: Stats): Stamp {
  return fold(fold(size, ino % MODULUS), mtimeMs);
}

/** The stamp to keep for content that is read after `stats` was taken. */
export function settledStampOf(stats: Stats): Stamp {
  const tick = stats.ctimeMs % 1000 === 0 ? COARSE_TICK_MS : FINE_TICK_MS;
  return Date.now() - stats.ctimeMs > tick ? stampOf(stats) : UNSETTLED;
}

function fold(stamp: Stamp, value: number): Stamp {
  return (stamp % MODULUS) * FACTOR + Math.floor(value);
}
