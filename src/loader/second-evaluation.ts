import { evaluatedByOtherTool } from '../errors/loading.js';
import type { Declaration } from '../model/declaration.js';
import { decoratedClassNamed } from '../model/decorated.js';
import { realPathOf } from '../scan/disk.js';
import { isTypeScript } from '../scan/file-kinds.js';
import { hasMethodsOf } from './class-marks.js';
import { scriptOf } from './class-scripts.js';
import type { Provider } from './provider/provider.js';
import { runtime } from './runtime/state.js';
import { entryFile } from './runtime/toolchain.js';

/**
 * Before roastery compiles a source. Its own compiler erases its decorators, so if one has run for this class, a tool
 * that it does not know has evaluated the source already, by itself or in a bundle.
 */
export function refuseSecondEvaluation(declaration: Declaration, file: string, provider: Provider): void {
  const namesake = runtime.prefersSources ? undefined : decoratedClassNamed(declaration.name);
  if (namesake === undefined || runtime.sources.has(file) || !isTypeScript(provider.runningFileOf(file))) return;
  const script = scriptOf(namesake);
  const running = script && realPathOf(script.file);
  const isBundled =
    script === undefined ||
    (running !== undefined && running === entryFile() && !isTypeScript(running) && !provider.sourceOf(running));
  if (running === file || (isBundled && hasMethodsOf(namesake, declaration)))
    throw evaluatedByOtherTool(declaration, file);
}
