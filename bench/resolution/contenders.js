import { join } from 'node:path';
import { writeApplication } from './application.js';
import { SHAPE } from './proof.js';

export const FRESH = { shapes: [SHAPE], allFresh: true, allSame: false };
export const SAME = { shapes: [SHAPE], allFresh: false, allSame: true };

/** A maker of contenders that resolve the graph in this scope: `(name, module of containers/, its settings)`. */
export async function resolving(scope, { quick, warmingCalls = 5000 }) {
  const cwd = await writeApplication();
  const common = quick ? { scope, milliseconds: 30, warmingCalls: 100 } : { scope, milliseconds: 200, warmingCalls };
  return (name, container, settings) => ({
    name,
    cwd,
    args: [join(import.meta.dirname, 'contender.js'), container, JSON.stringify({ ...common, ...settings })],
  });
}
