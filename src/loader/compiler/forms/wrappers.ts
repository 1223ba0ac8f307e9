// What stands around the code of a module.

import { LOADER } from '../emit/emission.js';
import { declarationIn, isOnlyType } from '../emit/declared-names.js';
import type { Scope } from '../emit/scope.js';

export const COMMONJS_NAMES = ['exports', 'require', 'module', '__filename', '__dirname'];
export const COMMONJS_START = `(function (${COMMONJS_NAMES.join(', ')}) {`;
export const COMMONJS_END = '\n})';

/** It is no parameter, because the code may also be compiled by Node, for the hooks of others. */
export const TAKE_LOADER = `const ${LOADER} = module.${LOADER};`;
const LONGEST_COMMONJS_START = `${COMMONJS_START}"use strict";${TAKE_LOADER}`.length;

export const MODULE_BODY_START = 'yield;';

/** How much of the first line stands before the module's own text. */
export function prologueLengthOf(code: string): number {
  if (!code.startsWith(COMMONJS_START))
    return code.indexOf(`});${MODULE_BODY_START}`) + `});${MODULE_BODY_START}`.length;
  const loaderAt = code.slice(0, LONGEST_COMMONJS_START).indexOf(TAKE_LOADER);
  return loaderAt === -1 ? COMMONJS_START.length : loaderAt + TAKE_LOADER.length;
}

/** Whether CommonJS code needs the loader's variable, which it takes right after the wrapper and a directive. */
export function takesLoader(code: string): boolean {
  return prologueLengthOf(code) > COMMONJS_START.length;
}

function topLevelClasses({ nodes }: Scope): string[] {
  return nodes.flatMap((statement) => {
    const node = declarationIn(statement!);
    return node.type === 'ClassDeclaration' && node.id !== null && !isOnlyType(node) ? node.id.name : [];
  });
}

/** Tells the loader which declaration each class belongs to, whatever a decorator has made of it. */
export function announceClasses(scope: Scope, loader: string): string {
  const classes = topLevelClasses(scope);
  return classes.length === 0
    ? ''
    : `\n;${loader}.announce([${classes.map((name) => `"${name}", ${name}`).join(', ')}]);`;
}
