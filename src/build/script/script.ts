// All modules as one file: the kernel, and then the function of each. It is cut into parts that are scripts by themselves,
// so that a start reads and compiles only those that it needs.

import { join } from 'node:path';
import { readText } from '../../scan/disk.js';
import { installationFolder } from '../../scan/installation.js';
import { type ModuleGraph, Need } from '../modules/graph.js';
import type { HeldModule } from '../modules/held-module.js';
import { FILES } from '../runtime/layout.js';
import type { PrintCache } from './print-cache.js';

// Compiled by Node, the file is a module whose variables no ES module may see, and hands its parts to `exports`.
const START = `(typeof exports === 'function' ? exports : Object)((function (module, exports, require, __filename, __dirname) { return [\n`;
const END = `];})());\n`;
const PART_LENGTH = 96 * 1024;

export interface ScriptOptions {
  readonly entry: string | undefined;
  readonly minify: boolean;
  readonly cache: PrintCache;
  sourceNameOf(file: string): string;
}

export interface Script {
  readonly parts: readonly ScriptPart[];
  readonly sourceMap: string;
}

export interface ScriptPart {
  code: string;
  /** How many elements its array has. */
  count: number;
  /** How many lines come before it. */
  readonly line: number;
  /** The application's own modules in it that a start evaluates: where each begins and ends in `code`. */
  readonly own: [start: number, end: number][];
}

export async function makeScript(
  modules: readonly HeldModule[],
  graph: ModuleGraph,
  options: ScriptOptions,
): Promise<Script> {
  const { entry, minify, cache } = options;
  const printed = await Promise.all(
    modules.map((module) =>
      cache.print(module, { minify, isEntry: module.file === entry, isGuessed: graph.needOf(module) === Need.guessed }),
    ),
  );
  const kernel = `${START}${readText(join(installationFolder(), 'dist/built/kernel.js'))!.trimEnd()},\n`;
  const parts: ScriptPart[] = [{ code: kernel, count: 1, line: 0, own: [] }];
  let line = countOf('\n', kernel);
  let mappings = ';'.repeat(line);
  let length = 0;
  for (const [number, [code, mapped]] of printed.entries()) {
    if (length > 0 && length + code.length > PART_LENGTH) {
      parts.push({ code: START, count: 0, line: line + 1, own: [] });
      [line, length, mappings] = [line + 2, 0, `${mappings};;`];
    }
    const [part, module] = [parts.at(-1)!, modules[number]!];
    if (module.isSource && graph.needOf(module) === Need.sure)
      part.own.push([part.code.length, part.code.length + code.length]);
    part.code += code;
    part.count++;
    length += code.length;
    line += countOf(';', mapped);
    mappings += mapped;
  }
  for (const part of parts) part.code += END;
  parts.at(-1)!.code += `//# sourceMappingURL=${FILES.sourceMap}\n`;
  const sources = [...modules.map(({ file }) => options.sourceNameOf(file)), FILES.script];
  return { parts, sourceMap: JSON.stringify({ version: 3, sources, names: [], mappings }) };
}

function countOf(character: string, text: string): number {
  let count = 0;
  for (let at = text.indexOf(character); at !== -1; at = text.indexOf(character, at + 1)) count++;
  return count;
}
