// The way into src/front-end.ts, which is loaded with the parser.

import { type ErrorRecord, fromErrorRecord } from '../errors/record.js';
import { requireLibrary } from '../model/libraries.js';
import type * as Extract from './facts/extract.js';
import type * as Parse from './facts/parse.js';
import type * as Outlines from './outline/outline.js';

type FrontEnd = Record<string, (...args: unknown[]) => unknown> & { toErrorRecord(error: unknown): ErrorRecord };

let frontEnd: FrontEnd | undefined;

/** One of its functions. It has its own copy of `ContainerError`, so a fault is thrown again as ours. */
export function fromFrontEnd<F extends (...args: never[]) => unknown>(name: string): F {
  const call = (...args: unknown[]): unknown => {
    frontEnd ??= requireLibrary<FrontEnd>('roastery/internal/front-end');
    try {
      return frontEnd[name]!(...args);
    } catch (error) {
      const record = frontEnd.toErrorRecord(error);
      throw record.fault === undefined ? error : fromErrorRecord(record);
    }
  };
  return call as unknown as F;
}

export const parseSource: typeof Parse.parseSource = fromFrontEnd('parseSource');
export const extractFacts: typeof Extract.extractFacts = fromFrontEnd('extractFacts');
export const declaresAlike: typeof Extract.declaresAlike = fromFrontEnd('declaresAlike');
export const outlineOf: typeof Outlines.outlineOf = fromFrontEnd('outlineOf');
