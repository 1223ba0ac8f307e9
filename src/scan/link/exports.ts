// From a declaration back to the name by which its module offers it.

import { isDeclarationFile } from '../facts/format.js';
import { exportOf, resolvePath, wholeOf } from './names.js';
import type { Binding, Scope } from './scope.js';

/**
 * The properties that lead from the module's namespace object to the binding; undefined if it is not exported.
 * What CommonJS assigns to `module.exports` is its `default`.
 */
export function exportPathOf(binding: Binding): string[] | undefined {
  const { scope, facts } = binding;
  const name = facts.exported ? facts.name : listedName(binding);
  if (name === undefined) return wholeOf(scope) === binding ? ['default'] : undefined;
  if (scope.owner === undefined) return [name];
  if (wholeOf(scope.owner.scope) === scope.owner) return [name];
  const outer = exportPathOf(scope.owner);
  return outer && [...outer, name];
}

/** The same declaration in the other of a JavaScript file and its .d.ts. */
export function twinOf(binding: Binding): Binding | undefined {
  const module = binding.scope.modules.twinOf(binding.scope.file);
  if (module === undefined) return undefined;
  const path = exportPathOf(binding);
  const twin = path === undefined ? module.local(binding.path) : wholeOf(resolvePath(module, path));
  const isOtherKindOfFile =
    twin?.is === 'binding' && isDeclarationFile(twin.scope.file) === isDeclarationFile(module.file);
  return isOtherKindOfFile ? twin : undefined;
}

function listedName(binding: Binding): string | undefined {
  const { scope } = binding;
  const { exports = [], bindings = [] } = scope.facts;
  const candidates = exports.filter((_, index) => index % 2 === 0 && !exports[index + 1]!.includes('.'));
  const renaming = bindings
    .filter(({ exported, renames }) => exported && renames !== undefined)
    .map(({ name }) => name);
  return [...candidates, ...renaming].find((name) => isLocal(scope, name) && exportOf(scope, name) === binding);
}

/** Following an export that comes from an import would read another file for nothing. */
function isLocal(scope: Scope, exported: string): boolean {
  const { exports = [] } = scope.facts;
  const position = exports.findIndex((name, index) => index % 2 === 0 && name === exported);
  return position === -1 || scope.local(exports[position + 1]!) !== undefined;
}
