// A start logs what has no effect, and goes on. The contexts of a blueprint log each fault once between them.

import { aspectsOf } from '../../aop/presence.js';
import { ContainerError } from '../../errors/container-error.js';
import type { ContextParts } from '../parts.js';
import { findIgnored } from './find.js';
import { unusedOverrides } from './overrides.js';

/** An override whose name differs for every context must not fill the heap. */
const MOST_TOLD = 10_000;

export function warnOfIgnored(parts: ContextParts): void {
  warn(parts, () => findIgnored(parts, aspectsOf(parts.factory.internals)));
}

/** Each name is looked into for the first context that overrides it. */
export function warnOfUnusedOverrides(parts: ContextParts): void {
  const { factory, options, origin } = parts;
  const names = Object.keys(options.overrides!).filter((name) => isNew(`override ${name}`, origin.told));
  warn(parts, () => unusedOverrides(factory, names));
  factory.lookups.sought = undefined;
}

function warn({ logger, origin }: ContextParts, find: () => readonly ContainerError[]): void {
  try {
    for (const { fault, code, location, message } of find()) {
      if (isNew(JSON.stringify([fault.summary, location]), origin.told)) logger.warn({ code, location }, message);
    }
  } catch (error) {
    // Whoever needs what cannot be read reports it. Looking for warnings must fail no start.
    if (!(error instanceof ContainerError)) throw error;
  }
}

function isNew(key: string, told: Set<string>): boolean {
  return told.size < MOST_TOLD && !told.has(key) && Boolean(told.add(key));
}
