// V8 compiles a function at its first call, and caches only what it has compiled. No module may be run to get there, but
// asking the debugger where a breakpoint could go compiles the function at that place.

import type { Session } from 'node:inspector';
import { Script } from 'node:vm';
import { crc32 } from 'node:zlib';
import { CACHE_HEADER_BYTES, FILES, type PartRow, TOP_NAME } from '../runtime/layout.js';
import type { ScriptPart } from './script.js';

/** Some versions of V8 take a script's name from its cache, and packages call `createRequire` with the file of their caller. */
const FILENAME = `${TOP_NAME}/${FILES.script}`;

export interface CodeCache {
  /** For each part: two checksums, of its source and of the rest, and V8's data. */
  readonly content: Buffer;
  readonly rows: PartRow[];
}

export function codeCacheOf(parts: readonly ScriptPart[]): CodeCache {
  const compiler = process.features.inspector ? new ConstructorCompiler() : undefined;
  const caches = parts.map((part) => {
    const script = new Script(part.code, { filename: FILENAME, lineOffset: part.line });
    compiler?.compile(script, part);
    const data = script.createCachedData();
    const header = Buffer.alloc(CACHE_HEADER_BYTES);
    header.writeUInt32LE(crc32(part.code), 0);
    header.writeUInt32LE(crc32(data), 4);
    return Buffer.concat([header, data]);
  });
  compiler?.close();
  return {
    content: Buffer.concat(caches),
    rows: parts.map(({ code, count, line }, index) => [count, line, Buffer.byteLength(code), caches[index]!.length]),
  };
}

/** Methods stay uncompiled: caching them costs more than it saves. */
class ConstructorCompiler {
  readonly #session: Session = new (process.getBuiltinModule('node:inspector').Session)();
  #scriptId = '';

  constructor() {
    this.#session.on('Debugger.scriptParsed', ({ params }) => {
      if (params.url.endsWith(FILES.script)) this.#scriptId = params.scriptId;
    });
    this.#session.connect();
    this.#session.post('Debugger.enable');
  }

  compile(script: Script, part: ScriptPart): void {
    // This shows the script to the debugger. It only makes the modules' functions, and calls none.
    if (part.own.length > 0) script.runInThisContext();
    for (const [lineNumber, columnNumber] of constructorsIn(part)) {
      const start = { scriptId: this.#scriptId, lineNumber, columnNumber };
      const end = { ...start, columnNumber: columnNumber + 1 };
      this.#session.post('Debugger.getPossibleBreakpoints', { start, end, restrictToFunction: true }, () => {});
    }
  }

  close(): void {
    this.#session.disconnect();
  }
}

/** Where the parameters of each begin. */
function* constructorsIn({ code, line, own }: ScriptPart): Generator<[line: number, column: number]> {
  let [lineNumber, lineStart] = [line, 0];
  for (const { 0: found, index } of own.length > 0 ? code.matchAll(/\n|\bconstructor\(/g) : []) {
    if (found === '\n') [lineNumber, lineStart] = [lineNumber + 1, index + 1];
    else if (own.some(([start, end]) => start < index && index < end))
      yield [lineNumber, index + found.length - lineStart];
  }
}
