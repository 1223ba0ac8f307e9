import { readText } from '../../scan/disk.js';
import { hashOf } from '../../scan/node.js';
import { nodeFlags } from '../../scan/resolution/node-flags.js';
import type { Anchors } from '../compiler/emit/output.js';
import { inlineMap, lineStartsOf, mappingsOf, originOf, placeOf, splitAnchors } from '../compiler/source-maps.js';
import { pathOf, urlOf } from './file-urls.js';
import { hasLoadedInspector } from './node-internals.js';
import type { Executable } from './provider.js';
import { isFirst, runtime } from './state.js';

const FRAME = /^(\s+at (?:async )?(?:.*? \()??)((?:file:\/|\/|[A-Za-z]:\\).*):(\d+):(\d+)(\)?)$/gm;

interface Positions {
  readonly anchors: Anchors;
  readonly codeLines: readonly number[];
  readonly sourceLines: readonly number[];
}

const positions = new WeakMap<object, Positions | undefined>();
let isDebugged: boolean | undefined;

/** A debugger or a coverage tool needs the source map inside the module. */
export function wantsInlineMaps(): boolean {
  return (isDebugged ??=
    Boolean(process.env.NODE_V8_COVERAGE ?? process.env.VSCODE_INSPECTOR_OPTIONS) ||
    nodeFlags().some((flag) => flag.startsWith('--inspect')) ||
    (hasLoadedInspector() && process.getBuiltinModule('node:inspector').url() !== undefined));
}

/** The comment with the map of a source's code, of which `skipped` characters at the start are left out, or `added` put there. */
export function mapCommentOf(file: string, { code: text }: Executable, { skipped = 0, added = '' }): string {
  const { code, anchors } = splitAnchors(text);
  const shifted = anchors.map((offset, index) => (index % 2 === 0 ? offset - skipped + added.length : offset));
  return inlineMap(
    urlOf(file),
    mappingsOf({ code: added + code.slice(skipped), anchors: shifted }, readText(file) ?? ''),
  );
}

/** Lines seldom move, but columns do. They are put right only when a stack shows the module. */
export function noteSource(file: string, { code, hash }: Executable, isCompiledByNode = false): void {
  runtime.sources.set(file, { code, hash, isCompiledByNode });
  const format = isFirst('stack traces') ? Error.prepareStackTrace : undefined;
  if (format === undefined) return;
  Error.prepareStackTrace = (error, frames) => {
    const stack: unknown = format(error, frames);
    return typeof stack === 'string' ? stack.replace(FRAME, pointAtSource) : stack;
  };
}

/** Formatting an error must not throw another, whatever has become of the source. */
function pointAtSource(
  frame: string,
  before: string,
  name: string,
  line: string,
  column: string,
  after: string,
): string {
  try {
    const file = pathOf(name);
    const found = positionsIn(file);
    const lineStart = found?.codeLines[Number(line) - 1];
    if (found === undefined || lineStart === undefined) return frame;
    const [row, offset] = placeOf(found.sourceLines, originOf(found.anchors, lineStart + Number(column) - 1));
    return `${before}${file}:${row + 1}:${offset + 1}${after}`;
  } catch {
    return frame;
  }
}

/** Undefined for a file that is no source, or has been edited since. */
function positionsIn(file: string): Positions | undefined {
  const source = runtime.sources.get(file);
  // Node puts those right by itself, from the map in their code.
  if (source === undefined || (source.isCompiledByNode && process.sourceMapsEnabled)) return undefined;
  if (positions.has(source)) return positions.get(source);
  const text = readText(file) ?? '';
  const { code, anchors } = splitAnchors(source.code);
  const isSame = hashOf(text) === source.hash;
  positions.set(
    source,
    isSame ? { anchors, codeLines: lineStartsOf(code), sourceLines: lineStartsOf(text) } : undefined,
  );
  return positions.get(source);
}
