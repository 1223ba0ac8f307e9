import { SourceMap, type SourceMapping, type SourceMapPayload } from 'node:module';
import { runtime } from './runtime.js';

const FRAME = /^(\s+at (?:async )?(?:.*? \()??)((?:file:\/|\/|[A-Za-z]:\\).*):(\d+):(\d+)(\)?)$/gm;

const maps = new Map<string, SourceMap | undefined>();
let installed = false;

/** A debugger, a coverage tool or Node's own mapping needs the map inside the module. */
export function wantsInlineMaps(): boolean {
  const flags = [...process.execArgv, process.env.NODE_OPTIONS ?? ''].join(' ');
  const { NODE_V8_COVERAGE, VSCODE_INSPECTOR_OPTIONS } = process.env;
  return (
    process.sourceMapsEnabled || flags.includes('--inspect') || Boolean(NODE_V8_COVERAGE ?? VSCODE_INSPECTOR_OPTIONS)
  );
}

/** Maps would double what a start has to write and read. So one is made only when a stack shows its module. */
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
  const member = runtime.packs.get(name)?.findLast((packed) => packed[1] <= Number(line));
  const file = member?.[0] ?? runtime.sourceAt(name);
  if (file === undefined || !runtime.isCompiled(file) || (name === file && process.sourceMapsEnabled)) return frame;
  if (!maps.has(file)) maps.set(file, makeMap(file));
  const found: Partial<SourceMapping> =
    maps.get(file)?.findEntry(Number(line) - (member?.[1] ?? 1), Number(column) - 1) ?? {};
  if (found.originalLine === undefined || found.originalColumn === undefined) return frame;
  return `${before}${file}:${found.originalLine + 1}:${found.originalColumn + 1}${after}`;
}

/** The source may have been edited or removed since, and formatting an error must not throw another. */
function makeMap(file: string): SourceMap | undefined {
  try {
    const mappings = runtime.importerOf(file).mappingsOf(file);
    if (mappings === undefined) return undefined;
    return new SourceMap({ version: 3, sources: [file], names: [], mappings } as unknown as SourceMapPayload);
  } catch {
    return undefined;
  }
}
