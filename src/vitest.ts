import { compileToStandard } from './loader/compiler/compile.js';
import type { Code } from './loader/compiler/emit/output.js';
import { GUESSES } from './loader/compiler/questions.js';
import { mappingsOf } from './loader/compiler/source-maps.js';
import { standardDecorators } from './loader/runtime/standard-decorators.js';
import { FOREIGN_IMPORT_KEY } from './loader/tools/foreign-loader.js';
import { parseSource } from './scan/facts/parse.js';
import { isCommonJsFile, isInstalled, isScript } from './scan/file-kinds.js';
import { installationFolder } from './scan/installation.js';
import { findDecorations } from './scan/outline/decorations.js';
import { Resolver } from './scan/resolution/resolver.js';

const LEND_IMPORT = `globalThis[Symbol.for('${FOREIGN_IMPORT_KEY}')] = (url) => import(/* @vite-ignore */ url);`;
const HELPERS = '$roasteryHelpers';
const LEND_HELPERS = `function ${HELPERS}() { return { standardDecorators: ${standardDecorators} }; }`;

/** The part of Vite's plugin interface that is used, so that these types need no Vite. */
export interface VitestPlugin {
  name: string;
  enforce: 'pre';
  config(): object;
  transform(code: string, id: string): { code: string; map: string | null } | undefined;
}

/**
 * For `plugins` in vitest.config.ts. The container then loads modules through vitest, so that a test and the container
 * see the same classes and the same mocks; and decorators work.
 */
export function roastery(): VitestPlugin {
  const resolver = new Resolver();
  // vitest would take a linked package for source, and evaluate a second roastery beside the one that libraries import.
  const ownOutput = new RegExp(
    `^${installationFolder()
      .replaceAll('\\', '/')
      .replace(/[^\w/]/g, '\\$&')}/dist/`,
  );
  return {
    name: 'roastery',
    enforce: 'pre',
    config: () => ({ test: { server: { deps: { external: [ownOutput] } } } }),
    transform(text, id) {
      const file = id.replace(/\?.*$/, '');
      if (!isScript(file) || isInstalled(file) || isCommonJsFile(file) || file.startsWith('\0')) return undefined;
      const lowered = lowerDecorators(file, text, resolver);
      // In front, as the module may await a context; on a line of its own only where there is a map to say so.
      if (lowered === undefined) return text.startsWith('#!') ? undefined : { code: LEND_IMPORT + text, map: null };
      const map = {
        version: 3,
        sources: [file],
        sourcesContent: [text],
        names: [],
        mappings: `;${mappingsOf(lowered, text)}`,
      };
      return { code: `${LEND_IMPORT}\n${lowered.code}\n${LEND_HELPERS}`, map: JSON.stringify(map) };
    },
  };
}

export default roastery;

function lowerDecorators(file: string, text: string, resolver: Resolver): Code | undefined {
  if (!/@|\baccessor\b/.test(text)) return undefined;
  const parsed = parseSource(file, text);
  const { decorators, hasAccessors } = findDecorations(text, parsed.program);
  if (parsed.errors.length > 0 || (decorators.length === 0 && !hasAccessors)) return undefined;
  const { options } = resolver.projectOf(file);
  // Vite lowers legacy decorators by itself.
  return options.experimentalDecorators
    ? undefined
    : compileToStandard(
        { file, text, parsed },
        { ...options, preservesConstEnums: true, runsOwnDecorators: true },
        GUESSES,
        `${HELPERS}()`,
      );
}
