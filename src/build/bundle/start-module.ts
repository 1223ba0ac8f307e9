import { createRequire } from 'node:module';
import { join } from 'node:path';
import { installationFolder, ownEntryFile } from '../../scan/installation.js';
import type { ModuleTable } from '../module-table.js';
import { NOT_BUNDLED } from '../runtime/built-modules.js';
import { HOST } from '../runtime/layout.js';

/** The lines before the first of the table. */
const HEAD = ['function evaluate(module) {', 'switch (module) {'];

export interface StartOptions {
  readonly entry: string;
  readonly table: ModuleTable;
  readonly awaiting: ReadonlySet<string>;
  /** The packages that the container may ask for with `requireLibrary`. */
  readonly libraries: readonly string[];
}

/** The module that the bundler starts from. Each `require` in it makes that module, and all it imports, lazy. */
export function startModule({ entry, table, awaiting, libraries }: StartOptions): string {
  const quote = JSON.stringify;
  const cases = table.loadable.map((file) => {
    const load = `${awaiting.has(file) ? 'import' : 'require'}(${quote(file)})`;
    const isResultNeeded = awaiting.has(file) || table.needsExports(file);
    return `case ${table.numberOf(file)}: ${isResultNeeded ? `return ${load}` : `${load}; return`};`;
  });
  const provided = libraries.map((name) => {
    const file = name === 'roastery' ? ownEntryFile(name) : createRequire(import.meta.url).resolve(name);
    return `${quote(name)}: () => require(${quote(file)})`;
  });
  return [
    ...HEAD,
    ...cases,
    `} return ${NOT_BUNDLED}; }`,
    `import { install } from ${quote(join(installationFolder(), 'dist/built/install.js'))};`,
    `await install(${HOST}, { evaluate, libraries: { ${provided.join(', ')} }, runEntry: () => import(${quote(entry)}) });`,
  ].join('\n');
}

/** The module that a line of the start module loads. */
export function moduleOnLine(line: number, table: ModuleTable): string | undefined {
  return table.loadable[line - 1 - HEAD.length];
}
