// V8 compiles a function at its first call, and caches only what it has compiled. No module may be run to get there, but
// asking the debugger where a breakpoint could go compiles the functions around that place too.

import { Script } from 'node:vm';
import { crc32 } from 'node:zlib';
import { CACHE_HEADER_BYTES } from './runtime/layout.js';

/** Each question makes V8 look at every function, so the time is quadratic. This keeps it to some seconds. */
const MOST_WORK = 6000 ** 2;
/** The start of a constructor's parameters, and the last line of a module. */
const RUN_AT_START = /\bconstructor\(|\bannounce\(/g;

interface Place {
  readonly lineNumber: number;
  readonly columnNumber: number;
}

/** Two checksums, of the source and of the rest, and V8's data. */
export function codeCacheOf(code: string, filename: string): Buffer {
  const script = new Script(code, { filename });
  if (process.features.inspector) compileAround(script, filename, placesRunAtStart(code));
  const data = script.createCachedData();
  const header = Buffer.alloc(CACHE_HEADER_BYTES);
  header.writeUInt32LE(crc32(code), 0);
  header.writeUInt32LE(crc32(data), 4);
  return Buffer.concat([header, data]);
}

/** The constructors, and the modules that have none. Methods stay uncompiled: caching them costs more than it saves. */
function placesRunAtStart(code: string): Place[] {
  const places: Place[] = [];
  let moduleHasPlace = false;
  for (const [lineNumber, line] of code.split('\n').entries()) {
    for (const { 0: word, index } of line.matchAll(RUN_AT_START)) {
      const isConstructor = word === 'constructor(';
      if (isConstructor || !moduleHasPlace) places.push({ lineNumber, columnNumber: index + word.length });
      moduleHasPlace = isConstructor;
    }
  }
  return places.slice(0, MOST_WORK / places.length);
}

function compileAround(script: Script, filename: string, places: readonly Place[]): void {
  const session = new (process.getBuiltinModule('node:inspector').Session)();
  let scriptId = '';
  session.on('Debugger.scriptParsed', ({ params }) => {
    if (params.url.endsWith(filename)) scriptId = params.scriptId;
  });
  session.connect();
  session.post('Debugger.enable');
  // This shows the script to the debugger. It only makes the bundle's function, and does not call it.
  script.runInThisContext();
  for (const place of places) {
    const start = { ...place, scriptId };
    const end = { ...start, columnNumber: start.columnNumber + 1 };
    session.post('Debugger.getPossibleBreakpoints', { start, end, restrictToFunction: true }, () => {});
  }
  session.disconnect();
}
