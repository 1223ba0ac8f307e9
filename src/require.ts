// What stands behind `require('roastery')` for a tool that does not ask for the ES module itself, as Node does.

import { isInJest, requireFrom } from './model/sandbox.js';

const COPY = Symbol.for('roastery.jest');

type Core = Record<string, () => unknown>;

/** Under jest, this entry point of the CommonJS copy. Elsewhere undefined, since a second copy would share no class. */
export function entryForJest(name: string): unknown {
  if (!isInJest) return undefined;
  const require = requireFrom(import.meta.url);
  // It outlasts `jest.resetModules()`, after which the test would hold one roastery and its beans another.
  const core = ((globalThis as { [COPY]?: Core })[COPY] ??= require('../jest/core.cjs') as Core);
  return core[name]?.() ?? require(`../jest/src/${name}/index.cjs`);
}
