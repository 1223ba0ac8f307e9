// The text of a build's main.js: the launcher, and the exports of the entry.

import { join } from 'node:path';
import { MODULE_BODY_START } from '../../loader/compiler/forms/wrappers.js';
import { readText } from '../../scan/disk.js';
import { installationFolder } from '../../scan/installation.js';
import type { HeldModule } from '../modules/held-module.js';

export interface MainFile {
  /** CommonJS starts sooner, so it is an ES module only where its exports call for that. */
  readonly type: 'module' | 'commonjs';
  textFor(id: string): string;
}

/** `declared` are the names that the entry's source exports, types included. */
export function mainFileFor(entry: HeldModule | undefined, declared: readonly string[], awaits: boolean): MainFile {
  const names = entry === undefined ? [] : valuesAmong(declared, entry);
  const isModule = names.length > 0 && (entry!.kind === 'module' || awaits);
  const launcher = readText(join(installationFolder(), 'dist/built/launcher.js'))!;
  const textFor = (id: string): string => {
    const lines = isModule ? moduleEnding(id, names, awaits) : commonJsEnding(id, names);
    return `// Written by roastery build: ${id}\n${launcher}${lines.join('\n')}\n`;
  };
  return { type: isModule ? 'module' : 'commonjs', textFor };
}

function moduleEnding(id: string, names: readonly string[], awaits: boolean): string[] {
  const variables = names.map((_, index) => `$${index}`);
  return [
    `const entry = ${awaits ? 'await ' : ''}launcher.launch('${id}', import.meta.filename);`,
    ...names.map((name, index) => `let $${index}; export { $${index} as ${JSON.stringify(name)} };`),
    `entry?.follow?.(${JSON.stringify(names)}, (values) => { [${variables.join(', ')}] = values; });`,
  ];
}

/** Node finds the names of CommonJS by reading its text. */
function commonJsEnding(id: string, names: readonly string[]): string[] {
  const hints = names.map((name) => `exports[${JSON.stringify(name)}] = 0`);
  return [
    `launcher.launch('${id}', __filename, module);`,
    ...(names.length > 0 ? [`0 && (${hints.join(', ')});`] : []),
  ];
}

/** A type leaves no trace in the code, unless it may have come through `export *`. */
function valuesAmong(names: readonly string[], { kind, code }: HeldModule): string[] {
  const shape = kind === 'module' ? code.slice(0, code.indexOf(MODULE_BODY_START)) : code;
  const passesAllOn = /\bstars:|\bexportStar\(/.test(shape);
  return names.filter((name) => passesAllOn || shape.includes(kind === 'module' ? JSON.stringify(name) : name));
}
