import type { Project } from '../../scan/resolution/projects.js';
import { RUNTIME_KEY } from '../evaluation/runtime.js';
import { isCommonJsFile } from './transpile.js';

// As long as what they replace, so the source map stays true.
export const IMPORT_FUNCTION = '$mport';
export const IMPORT_META = '$mport_meta';

export const RUNTIME = `globalThis[Symbol.for('${RUNTIME_KEY}')]`;

export interface Needs {
  readonly meta: boolean;
  readonly importCalls: boolean;
  /** It is an ES module here, but sets `module.exports`. */
  readonly moduleObject: boolean;
}

/** One line that makes a copy believe it lies where its source does. */
export function prologueOf(file: string, code: string, project: Project, needs: Needs): string {
  const self = JSON.stringify(file);
  return [
    isCommonJsFile(file) ? commonJsVariables(file, code) : '',
    expectsCommonJs(file, project) ? commonJsGlobals(file, code, needs) : '',
    needs.meta ? `var ${IMPORT_META} = ${RUNTIME}.metaOf(${self});` : '',
    needs.importCalls ? `function ${IMPORT_FUNCTION}(...args) { return ${RUNTIME}.import(${self}, ...args); }` : '',
    code.includes('babelHelpers.') ? `var babelHelpers = ${RUNTIME}.helpers;` : '',
  ].join('');
}

/** A source in a CommonJS package runs as an ES module here, and may still use `require` and its like. */
export function expectsCommonJs(file: string, project: Project): boolean {
  return !project.esm && !/\.[cm][jt]s$/.test(file);
}

/** The transformers start each top-level statement on a new line. */
export function isDeclaredIn(code: string, name: string): boolean {
  const declaration = `^(?:export )?(?:(?:const|let|class|function) (?:\\{[^}]*)?|import [^"]*)\\b${name}\\b`;
  return new RegExp(declaration, 'm').test(code);
}

function commonJsVariables(file: string, code: string): string {
  const strict = /^["']use strict["']/.test(code) || file.endsWith('.cts') ? '"use strict";' : '';
  return `${strict}({ require, __filename, __dirname } = ${RUNTIME}.commonJs(${JSON.stringify(file)}));`;
}

function commonJsGlobals(file: string, code: string, needs: Needs): string {
  const mentioned = ['require', '__filename', '__dirname'].filter((name) => code.includes(name));
  const wanted = [...mentioned, ...(needs.moduleObject ? ['module', 'exports'] : [])];
  const names = wanted.filter((name) => !isDeclaredIn(code, name)).join(', ');
  return names === '' ? '' : `var { ${names} } = ${RUNTIME}.commonJs(${JSON.stringify(file)});`;
}
