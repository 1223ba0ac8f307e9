import { pathToFileURL } from 'node:url';
import type { Program } from 'oxc-parser';
import { type ParsedSource, parseSource } from '../scan/facts/parse.js';
import type { Project } from '../scan/projects.js';
import type { SourceText } from '../scan/read-source.js';
import { RUNTIME_KEY } from './runtime.js';
import { inlineMap, isCommonJsFile, transpile } from './transpile.js';

/** As long as the keyword that it replaces, so the source map stays true. */
const IMPORT_FUNCTION = '$mport';
const RUNTIME = `globalThis[Symbol.for('${RUNTIME_KEY}')]`;

/** A module as JavaScript that runs from any place, once its imports are pointed at theirs. */
export interface CompiledModule {
  readonly file: string;
  /** Of the source. */
  readonly hash: string;
  /** The text around the static imports' specifiers: one piece more than there are imports. */
  readonly pieces: readonly string[];
  readonly imports: readonly ImportSite[];
  readonly hasDefaultExport: boolean;
}

export interface ImportSite {
  readonly specifier: string;
  readonly hasAttributes: boolean;
}

/** Where the JavaScript refers to other modules and to itself. */
interface References {
  readonly imports: (ImportSite & { start: number; end: number })[];
  readonly importCalls: number[];
  readonly usesMeta: boolean;
}

export function compileModule(
  { file, text, hash }: SourceText,
  project: Project,
  parsed: ParsedSource = parseSource(file, text),
): CompiledModule {
  const { code, mappings } = transpile(file, text, parsed.program, project.options);
  const references = findReferences(file, code);
  const self = JSON.stringify(file);
  const assignsExports = !isCommonJsFile(file) && !hasExports(parsed.program) && /\b(?:module\.)?exports\b/.test(code);

  let body = code;
  for (const at of references.importCalls)
    body = body.slice(0, at) + IMPORT_FUNCTION + body.slice(at + IMPORT_FUNCTION.length);
  const pieces = [0, ...references.imports.map(({ end }) => end)].map((from, index) =>
    body.slice(from, references.imports[index]?.start),
  );

  // All of the prologue is on one line, which the `;` before the mappings skips.
  const prologue = [
    isCommonJsFile(file) ? commonJsPrologue(self, code) : '',
    !isCommonJsFile(file) && !project.esm && !/\.m[jt]s$/.test(file) ? commonJsGlobals(self, code, assignsExports) : '',
    references.usesMeta ? `${RUNTIME}.describe(import.meta, ${self});` : '',
    references.importCalls.length > 0
      ? `function ${IMPORT_FUNCTION}(...args) { return ${RUNTIME}.import(${self}, ...args); }`
      : '',
    code.includes('babelHelpers.') ? `var babelHelpers = ${RUNTIME}.helpers;` : '',
  ];
  const classes = topLevelClasses(parsed.program);
  const exportsModule = assignsExports && !project.esm && !isDeclaredIn(code, 'module');
  const epilogue = [
    classes.length > 0 ? `\n;${RUNTIME}.declare(${self}, { ${classes.join(', ')} });` : '',
    exportsModule ? '\nexport default module.exports;' : '',
    inlineMap(pathToFileURL(file).href, `;${mappings}`),
  ];
  pieces[0] = `${prologue.join('')}\n${pieces[0]}`;
  pieces[pieces.length - 1] += epilogue.join('');

  return {
    file,
    hash,
    pieces,
    imports: references.imports.map(({ specifier, hasAttributes }) => ({ specifier, hasAttributes })),
    hasDefaultExport: exportsModule || isCommonJsFile(file) || exportsDefault(parsed.program),
  };
}

/** The finished text. `links` holds a URL for each import. */
export function linkModule({ pieces, imports }: CompiledModule, links: readonly string[]): string {
  const sites = imports.map(({ hasAttributes }, index) => {
    const lacksType = !hasAttributes && links[index]!.endsWith('.json');
    return JSON.stringify(links[index]) + (lacksType ? ' with { type: "json" }' : '');
  });
  return pieces.map((piece, index) => piece + (sites[index] ?? '')).join('');
}

/** Reads the output and not the source: only the transformer knows which imports were mere types. */
function findReferences(file: string, code: string): References {
  if (!/\bimport\b|\bfrom ["']/.test(code)) return { imports: [], importCalls: [], usesMeta: false };
  const { program, module } = parseSource(isCommonJsFile(file) ? 'output.cjs' : 'output.mjs', code);
  const imports = program.body.flatMap((statement) => {
    if (!('source' in statement) || !statement.source) return [];
    const { value: specifier, start, end } = statement.source;
    return { specifier, start, end, hasAttributes: statement.attributes.length > 0 };
  });
  return {
    imports,
    importCalls: module.dynamicImports.map(({ start }) => start),
    usesMeta: module.importMetas.length > 0,
  };
}

function commonJsPrologue(self: string, code: string): string {
  const strict = /^["']use strict["']/.test(code) || self.endsWith('.cts"') ? '"use strict";' : '';
  return `${strict}({ require, __filename, __dirname } = ${RUNTIME}.commonJs(${self}));`;
}

/** TypeScript in a CommonJS package runs as an ES module here, and may still expect these. */
function commonJsGlobals(self: string, code: string, assignsExports: boolean): string {
  const offered = ['require', '__filename', '__dirname', ...(assignsExports ? ['module', 'exports'] : [])];
  const wanted = offered.filter((name) => (name === 'module' || code.includes(name)) && !isDeclaredIn(code, name));
  return wanted.length > 0 ? `var { ${wanted.join(', ')} } = ${RUNTIME}.commonJs(${self});` : '';
}

/** The transformers start each top-level statement on a new line. */
function isDeclaredIn(code: string, name: string): boolean {
  const declaration = `^(?:export )?(?:(?:const|let|class|function) (?:\\{[^}]*)?|import [^"]*)\\b${name}\\b`;
  return new RegExp(declaration, 'm').test(code);
}

function topLevelClasses(program: Program): string[] {
  return program.body.flatMap((statement) => {
    const node = 'declaration' in statement ? statement.declaration : statement;
    return node?.type === 'ClassDeclaration' && node.id && !node.declare ? node.id.name : [];
  });
}

function hasExports(program: Program): boolean {
  return program.body.some(
    (statement) =>
      statement.type.startsWith('Export') && !('exportKind' in statement && statement.exportKind === 'type'),
  );
}

function exportsDefault(program: Program): boolean {
  return program.body.some((statement) => {
    if (statement.type === 'ExportDefaultDeclaration') return statement.declaration.type !== 'TSInterfaceDeclaration';
    if (statement.type !== 'ExportNamedDeclaration' || statement.exportKind === 'type') return false;
    return statement.specifiers.some(
      ({ exported, exportKind }) => exportKind !== 'type' && 'name' in exported && exported.name === 'default',
    );
  });
}
