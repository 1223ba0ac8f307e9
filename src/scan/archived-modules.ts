// Yarn's Plug'n'Play keeps a package in an archive. `require` can load an ES module from there, but Node then looks for
// that module's imports without Yarn's hooks. The parser is such a package, and is needed where nothing can wait.

import { pathToFileURL } from 'node:url';
import type * as Esbuild from 'esbuild';
import { provideLibrary, requireLibrary, resolveLibrary } from '../model/libraries.js';
import { nodeRequireFrom } from '../model/sandbox.js';
import { readText } from './disk.js';
import { isRelativeSpecifier } from './file-kinds.js';
import { isPlugAndPlay } from './resolution/plug-and-play.js';

const modules = new Map<string, { exports: unknown }>();

/** As `requireLibrary`, for a package of ES modules. */
export function requireEsLibrary<T>(name: string): T {
  if (isPlugAndPlay) provideLibrary(name, () => runAsCommonJs(resolveLibrary(name)));
  return requireLibrary<T>(name);
}

function runAsCommonJs(file: string): unknown {
  const known = modules.get(file);
  if (known !== undefined) return known.exports;
  const { code } = requireLibrary<typeof Esbuild>('esbuild').transformSync(readText(file)!, {
    format: 'cjs',
    define: { 'import.meta.url': JSON.stringify(pathToFileURL(file).href) },
  });
  const module = { exports: {} };
  const run = process.getBuiltinModule('node:vm').compileFunction(code, ['module', 'require'], { filename: file });
  modules.set(file, module);
  run(module, requireIn(file));
  return module.exports;
}

/** The package also makes a `require` of its own, for the modules that it loads later. */
function requireIn(file: string): (specifier: string) => unknown {
  const byNode = nodeRequireFrom(file);
  return function require(specifier) {
    if (/^(?:node:)?module$/.test(specifier)) return { createRequire: () => require };
    const isOwnModule = isRelativeSpecifier(specifier) && specifier.endsWith('.js');
    return isOwnModule ? runAsCommonJs(byNode.resolve(specifier)) : byNode(specifier);
  };
}
