// A cache is written once the start is over, a little at a time, so that no request waits for it.

import { messageOf } from '../../errors/format.js';
import { isInJest } from '../../model/sandbox.js';
import type { Logger } from '../../model/sources.js';
import type { CacheFolder } from './private-folder.js';

/** Work that can pause at each `yield`. */
export type Steps<Result = void> = Generator<void, Result, void>;

export interface Savable {
  readonly folder: CacheFolder | undefined;
  readonly logger: Logger;
  /** Once `isLate` says so, it leaves out what a later start can add. */
  save(isLate: () => boolean): Steps;
}

/** The start counts as over when nothing has been loaded for this long. */
const QUIET_MS = 250;
const SLICE_MS = 3;
/** How long an exit may be put off for work that is only worth a try. */
const PARTING_MS = 400;

/** Taken early, so that a test's fake timers do not hold the cache. */
const { setTimeout } = globalThis;

const unsaved = new Set<Savable>();
let underway: { part: Savable; steps: Steps } | undefined;
let timer: NodeJS.Timeout | undefined;
let hasNews = false;
let isListening = false;
let deadline = Infinity;

export function saveLater(part: Savable): void {
  hasNews = true;
  // The folder is made now, so that one which is removed meanwhile is not brought back.
  if (part.folder === undefined || unsaved.has(part)) return;
  part.folder.make();
  unsaved.add(part);
  if (!isListening) process.on('exit', saveNow);
  isListening = true;
  // jest would fail a run for what a timer does after the test file has ended.
  if (!isInJest) timer ??= setTimeout(saveSome, QUIET_MS).unref();
}

export function saveNow(): void {
  deadline = now() + PARTING_MS;
  while (step());
  deadline = Infinity;
}

function saveSome(): void {
  const isQuiet = !hasNews;
  hasNews = false;
  let hasMore = true;
  for (const end = now() + SLICE_MS; isQuiet && hasMore && now() < end;) hasMore = step();
  timer = hasMore ? setTimeout(saveSome, isQuiet ? 0 : QUIET_MS).unref() : undefined;
}

/** False if nothing is left to do. A cache that cannot be written costs time, and nothing else. */
function step(): boolean {
  if (underway === undefined) {
    const [part] = unsaved;
    if (part === undefined) return false;
    unsaved.delete(part);
    if (!part.folder!.holds()) return true;
    underway = { part, steps: part.save(() => now() > deadline) };
  }
  const { part, steps } = underway;
  try {
    if (steps.next().done) underway = undefined;
  } catch (error) {
    underway = undefined;
    part.logger.info({ cache: part.folder!.path, reason: messageOf(error) }, 'The cache cannot be written');
  }
  return true;
}

function now(): number {
  return process.uptime() * 1000;
}
