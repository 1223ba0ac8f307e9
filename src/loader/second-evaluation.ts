// roastery's compiler erases its decorators. If one has run for a class whose source roastery is about to compile, a
// tool that it does not know may have evaluated that source already, by itself or in a bundle.

import { evaluatedByOtherTool } from '../errors/loading.js';
import type { Class } from '../model/basics.js';
import type { Declaration } from '../model/declaration.js';
import { decoratedClassNamed } from '../model/decorated.js';
import { realPathOf } from '../scan/disk.js';
import { isTypeScript } from '../scan/file-kinds.js';
import { hasMethodsOf } from './class-marks.js';
import type { Provider } from './provider/provider.js';
import { runtime } from './runtime/state.js';
import { entryFile } from './runtime/toolchain.js';
import { scriptOf } from './tools/class-scripts.js';

/** A class of this name that may have come from this source. It needs no declaration, so a warm start can ask. */
export function suspectedCopyOf(name: string, file: string, provider: Provider): Class | undefined {
  const namesake = runtime.prefersSources ? undefined : decoratedClassNamed(name);
  return namesake && !runtime.sources.has(file) && isTypeScript(provider.runningFileOf(file)) ? namesake : undefined;
}

export function refuseSecondEvaluation(declaration: Declaration, file: string, provider: Provider): void {
  const suspect = suspectedCopyOf(declaration.name, file, provider);
  if (suspect === undefined) return;
  const script = scriptOf(suspect);
  const running = script && realPathOf(script.file);
  const isBundled =
    script === undefined ||
    (running !== undefined && running === entryFile() && !isTypeScript(running) && !provider.sourceOf(running));
  if (running === file || (isBundled && hasMethodsOf(suspect, declaration)))
    throw evaluatedByOtherTool(declaration, file);
}
