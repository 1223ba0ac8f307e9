import { LOADER, type ModuleForm } from '../emit/emission.js';
import type { Alias } from '../emit/scope.js';
import { COMMONJS_END, COMMONJS_START, TAKE_LOADER } from './wrappers.js';

/** JavaScript that is CommonJS already. Only its `import()` changes: Node's own throws in code from a code cache. */
export function scriptForm(isStrict: boolean): ModuleForm {
  return {
    aliases: new Map<string, Alias>(),
    namesDefault: false,
    helpers: () => `${LOADER}.helpers`,
    meta: () => undefined,
    importFunction: () => `${LOADER}.import`,
    publish: () => '',
    objectOf: (name) => `${name} ||= {}`,
    request: () => '',
    require: (specifier) => `require(${JSON.stringify(specifier)})`,
    prologue: () => `${COMMONJS_START}${isStrict ? '"use strict";' : ''}${TAKE_LOADER}`,
    epilogue: () => COMMONJS_END,
  };
}
