import { SourceMap, type SourceMapPayload, type SourceMapping } from 'node:module';
import { readText } from '../scan/disk.js';
import { runtime } from './runtime.js';

const FRAME = /^(\s+at (?:async )?(?:.*? \()??)((?:file:\/|\/|[A-Za-z]:\\).*):(\d+):(\d+)(\)?)$/gm;
const INLINE_MAP = /sourceMappingURL=data:application\/json;base64,(\S+)\s*$/;

const maps = new Map<string, SourceMap | undefined>();
let installed = false;

/** Node's own source maps decode every map at load, which a large application would feel. These wait for a stack. */
export function mapStackTraces(): void {
  if (installed) return;
  installed = true;
  const format = Error.prepareStackTrace;
  if (format === undefined) return;
  Error.prepareStackTrace = (error, frames) => {
    const stack: unknown = format(error, frames);
    return typeof stack === 'string' ? stack.replace(FRAME, pointAtSource) : stack;
  };
}

function pointAtSource(
  frame: string,
  before: string,
  name: string,
  line: string,
  column: string,
  after: string,
): string {
  const file = runtime.sourcesByFrame.get(name);
  if (file === undefined || (name === file && process.sourceMapsEnabled)) return frame;
  const found: Partial<SourceMapping> = mapOf(file)?.findEntry(Number(line) - 1, Number(column) - 1) ?? {};
  if (found.originalLine === undefined || found.originalColumn === undefined) return frame;
  return `${before}${file}:${found.originalLine + 1}:${found.originalColumn + 1}${after}`;
}

function mapOf(file: string): SourceMap | undefined {
  if (!maps.has(file)) maps.set(file, readMap(file));
  return maps.get(file);
}

/** The copy may have been replaced or removed since, and formatting an error must not throw another. */
function readMap(file: string): SourceMap | undefined {
  try {
    const { text, path } = runtime.placements.get(file)!;
    const encoded = INLINE_MAP.exec(text ?? readText(path) ?? '')?.[1] ?? '';
    return new SourceMap(JSON.parse(Buffer.from(encoded, 'base64').toString()) as SourceMapPayload);
  } catch {
    return undefined;
  }
}
