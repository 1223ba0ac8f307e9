// Where another tool runs the application's TypeScript, its modules can be had only from that tool.

import { dirname } from 'node:path';
import { decoratedClasses } from '../../model/decorated.js';
import { provideLibrary } from '../../model/libraries.js';
import { isInJest, requireFrom } from '../../model/sandbox.js';
import { isInstalled, isTypeScript } from '../../scan/file-kinds.js';
import { ownEntryFile } from '../../scan/installation.js';
import type { Project } from '../../scan/resolution/projects.js';
import type { Way } from '../../scan/resolution/resolver.js';
import { urlOf } from '../runtime/file-urls.js';
import { cachedModule, hasHooksThread, hasStrippedTypes, hasTypeScriptHandler } from '../runtime/node-internals.js';
import { runtime } from '../runtime/state.js';
import { entryFile, isBun, mayHaveForeignHooks, preloads } from '../runtime/toolchain.js';
import { scriptOf } from './class-scripts.js';
import { fileForJest, isJestCopy } from './jest-copy.js';

/** Where `roastery/vitest` leaves the `import()` of vitest's own module graph. */
export const FOREIGN_IMPORT_KEY = 'roastery.import';

const OTHER_LOADERS = /(?:^|[\s=/\\])(?:tsx|ts-node|@swc-node|esbuild-register|jiti|@oxc-node)(?:$|[\s/\\])/;

export interface ForeignLoader {
  /** How the application's own imports reach this file. */
  wayTo(file: string, project: Project): Way;
  import(file: string): Promise<unknown>;
  require(file: string): unknown;
  /** Whether it is known to have evaluated the file. */
  has(file: string): boolean;
  /** Where an import leads, if the tool has rules of its own for that. */
  resolve?(fromFile: string, specifier: string): string | undefined;
}

/**
 * A module system that takes the place of Node's, so that roastery's own loader cannot run at all. Its `require` and its
 * `import()` give the same modules.
 */
export function foreignRuntime(): ForeignLoader | undefined {
  if (isInJest) return JEST;
  return isBun ? BUN : undefined;
}

/** Undefined where roastery compiles the sources itself. */
export function foreignLoader(): ForeignLoader | undefined {
  const whole = foreignRuntime();
  if (whole !== undefined) return whole;
  const lent = Reflect.get(globalThis, Symbol.for(FOREIGN_IMPORT_KEY)) as ImportUrl | undefined;
  if (lent !== undefined) return { ...HOOKS, wayTo: () => 'import', import: (file) => requiredOr(lent, file) };
  if (runtime.prefersSources) return undefined;
  return hasTypeScriptHandler() || hasTypeScriptImports() ? HOOKS : undefined;
}

type ImportUrl = (url: string) => Promise<unknown>;

/** Under jest, `require('roastery')` gives the CommonJS copy. Where the ES module runs, it must be given itself. */
export async function provideRunningCopy(): Promise<void> {
  if (isJestCopy) return;
  const running = await importUnbundled(ownEntryFile('roastery')!);
  provideLibrary('roastery', () => running);
}

/** tsx, ts-node and the like, which hook into Node's `require`, its `import`, or both. */
const HOOKS: ForeignLoader = {
  wayTo(file, project) {
    if (!isTypeScript(file) || !hasTypeScriptHandler()) return 'import';
    const isModule = file.endsWith('.mts') || (project.esm && !file.endsWith('.cts'));
    return isModule && (hasHooksThread() || mayHaveForeignHooks()) ? 'import' : 'require';
  },
  import: (file) => requiredOr(importUnbundled, file),
  require: (file) => requireFrom(file)(file),
  has: (file) => cachedModule(file) !== undefined,
};

const JEST: ForeignLoader = {
  // Only with this flag of Node's does jest have ES modules. Its `import()` then loads either kind.
  wayTo: () => ('SourceTextModule' in process.getBuiltinModule('node:vm') ? 'import' : 'require'),
  import: (file) => importUnbundled(fileForJest(file)),
  require: (file) => requireFrom(file)(fileForJest(file)),
  has: (file) => file in requireFrom(file).cache,
  resolve(fromFile, specifier) {
    // With `paths`, jest asks its `moduleNameMapper` first, as it does for an import.
    const found = unlessMissing(() => requireFrom(fromFile).resolve(specifier, { paths: [dirname(fromFile)] }));
    // This is the build for `require`, which is not the one that an ES module gets of a package.
    return isJestCopy || (found !== undefined && isTypeScript(found)) ? found : undefined;
  },
};

const BUN: ForeignLoader = {
  ...HOOKS,
  wayTo: () => 'import',
  import: importUnbundled,
  resolve(fromFile, specifier) {
    const bun = Reflect.get(globalThis, 'Bun') as { resolveSync(specifier: string, folder: string): string };
    return unlessMissing(() => bun.resolveSync(specifier, dirname(fromFile)));
  },
};

/** The build marks this `import()`, by the name of its argument, so that webpack does not warn of it. */
function importUnbundled(unbundled: string): Promise<unknown> {
  return import(unbundled);
}

/** The other tool's `import()` would evaluate a second time what has been required. */
async function requiredOr(importUrl: ImportUrl, file: string): Promise<unknown> {
  return cachedModule(file)?.exports ?? importUrl(urlOf(file));
}

/** Hooks that were set in code do not say what they compile. It shows once they have run some TypeScript. */
function hasTypeScriptImports(): boolean {
  if (preloads().some((loader) => OTHER_LOADERS.test(loader))) return true;
  if (hasStrippedTypes() || runtime.sources.size > 0) return false;
  const entry = entryFile() ?? '';
  if (isTypeScript(entry)) return hasHooksThread() || (mayHaveForeignHooks() && preloads().length > 0);
  // A test runner may have set them. Asking V8 takes time, so it needs a sign: a compiler turns source maps on.
  const decorated = isInstalled(entry) && (hasHooksThread() || process.sourceMapsEnabled) && decoratedClasses().at(-1);
  const script = decorated ? scriptOf(decorated) : undefined;
  return script?.isModule === true && isTypeScript(script.file);
}

function unlessMissing(resolve: () => string): string | undefined {
  try {
    return resolve();
  } catch {
    // The scanner's own resolver has the last word, and reports what is missing.
    return undefined;
  }
}
