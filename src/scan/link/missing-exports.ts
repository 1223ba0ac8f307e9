// Whether a decorator is imported from a module that is sure not to have it.

import { basename } from 'node:path';
import { NONE } from '../../model/basics.js';
import type { MissingExport } from '../../model/declaration.js';
import { isOwnDecorator, OWN_DECORATORS } from '../../model/decorator-forms.js';
import type { ModuleFacts } from '../facts/format.js';
import { installedPackageOf } from '../file-kinds.js';
import { exportedNames } from './barrels.js';
import { exportOf, lookUp } from './names.js';
import type { Scope } from './scope.js';

/** `written` is the decorator's name as `scope` uses it. */
export function findMissingExport(written: string, scope: Scope): MissingExport | undefined {
  if (isOwnDecorator(written) && lookUp(scope, written).is === 'missing' && importOf(written, scope) === undefined)
    return { name: written, module: undefined, exported: NONE };
  return follow(written, scope, new Set());
}

function follow(written: string, scope: Scope, seen: Set<string>): MissingExport | undefined {
  const step = `${scope.file}#${written}`;
  if (seen.has(step)) return undefined;
  seen.add(step);
  const [local = '', ...rest] = written.split('.');
  const renames = scope.local(local)?.facts.renames;
  if (renames !== undefined) return follow([renames, ...rest].join('.'), scope, seen);

  const [specifier, imported] = importOf(local, scope) ?? NONE;
  const [name, ...further] = imported === '*' ? rest : [imported, ...rest];
  if (specifier === undefined || name === undefined) return undefined;
  if (specifier === 'roastery/host' || (specifier.startsWith('roastery/') && isOwnDecorator(name)))
    return { name, module: specifier, exported: NONE };
  if (specifier === 'roastery')
    return isOwnDecorator(name) ? undefined : { name, module: specifier, exported: OWN_DECORATORS };

  const module = scope.modules.imported(scope.file, specifier);
  if (module?.is !== 'scope' || isForeign(module.file)) return undefined;
  const { exports = NONE } = module.facts;
  const position = exports.findIndex((other, index) => index % 2 === 0 && other === name);
  if (position !== -1) return follow([exports[position + 1], ...further].join('.'), module, seen);

  const found = exportOf(module, name);
  // Any name at all is found behind `export * from 'roastery'`.
  const isGuess = found?.is === 'external' && !isOwnDecorator(name);
  if ((found !== undefined && !isGuess) || !listsAllExports(module, new Set())) return undefined;
  const shown = specifier.startsWith('roastery/') ? specifier : module.file;
  return { name, module: shown, exported: [...exportedNames(module), ...(isGuess ? OWN_DECORATORS : NONE)] };
}

function importOf(local: string, scope: Scope): readonly [specifier: string, imported: string] | undefined {
  if (scope.local(local) !== undefined) return undefined;
  const { imports = NONE } = scope.facts;
  const position = imports.findIndex((name, index) => index % 3 === 0 && name === local);
  if (position !== -1) return [imports[position + 1]!, imports[position + 2]!];
  return scope.owner && importOf(local, scope.owner.scope);
}

/** CommonJS can export what no reader sees, and so can a module that passes on one that was not read. */
function listsAllExports(module: Scope, seen: Set<Scope>): boolean {
  if (seen.has(module)) return true;
  seen.add(module);
  const { commonjs, assigned, syntaxError, stars = NONE } = module.facts as ModuleFacts;
  if (commonjs || assigned !== undefined || syntaxError || isForeign(module.file)) return false;
  if (/\.c?js$/.test(module.file) && exportedNames(module).length === 0) return false;
  return stars.every((specifier) => {
    const passed = module.modules.imported(module.file, specifier);
    return passed?.is === 'scope' ? listsAllExports(passed, seen) : specifier === 'roastery';
  });
}

function isForeign(file: string): boolean {
  const folder = installedPackageOf(file);
  return folder !== undefined && basename(folder) !== 'roastery';
}
