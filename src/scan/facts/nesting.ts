// The parser recurses on the native stack, where an overflow ends the whole process. So a source is measured first.

import { chainedTooDeep, MAX_NESTING, nestedTooDeep } from '../../errors/limits.js';
import { fromPosition, isJavaScriptFile } from './format.js';
import { DepthGauge } from './nesting/depth-gauge.js';
import { isHarmless } from './nesting/harmless.js';
import { Skimmer } from './nesting/skimmer.js';
import { SourceText } from './source-text.js';

/** Refuses a source that nests too deep. Returns its depth, or 0 if it is too small to be worth measuring. */
export function checkNesting(file: string, text: string): number {
  if (isHarmless(text)) return 0;
  const isTypeScript = !isJavaScriptFile(file);
  // JavaScript is often a compiler's output, which nobody can flatten, so it may nest as deep as is safe.
  const gauge = new DepthGauge(isTypeScript ? MAX_NESTING : Infinity);
  const offset = new Skimmer(text, gauge, { isTypeScript, hasJsx: !isTypeScript || file.endsWith('x') }).run();
  if (gauge.excess === undefined) return gauge.deepest;
  const location = fromPosition(file, new SourceText(text).position(offset));
  throw gauge.excess === 'brackets' ? nestedTooDeep('The source', location) : chainedTooDeep(location);
}
