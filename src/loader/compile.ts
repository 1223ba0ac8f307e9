import { pathToFileURL } from 'node:url';
import type { Program } from 'oxc-parser';
import { type ParsedSource, parseSource } from '../scan/facts/parse.js';
import type { Project } from '../scan/projects.js';
import type { SourceText } from '../scan/read-source.js';
import { dropExports } from './passed-on-types.js';
import { expectsCommonJs, IMPORT_FUNCTION, isDeclaredIn, prologueOf, RUNTIME } from './prologue.js';
import { inlineMap, isCommonJsFile, transpile } from './transpile.js';

/** A line with no mappings. */
const SKIP_PROLOGUE = ';';

export interface CompilerSettings {
  readonly project: Project;
  readonly withMap: boolean;
  /** Names that the module exports as if they were values. */
  readonly typeExports: readonly string[];
  /** A copy that was made with other settings is stale. */
  readonly checksum: number;
}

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
  settings: CompilerSettings,
  parsed: ParsedSource = parseSource(file, text),
): CompiledModule {
  const { project, withMap } = settings;
  const { code, mappings } = transpile(file, dropExports(text, parsed.program, settings.typeExports), parsed.program, {
    ...project.options,
    withMap,
  });
  const { imports, importCalls, usesMeta } = findReferences(file, code);
  const moduleObject =
    expectsCommonJs(file, project) &&
    !hasExports(parsed.program) &&
    /\bexports\b/.test(code) &&
    !isDeclaredIn(code, 'module');
  const classes = topLevelClasses(parsed.program);

  const body = importCalls.reduce(
    (all, at) => all.slice(0, at) + IMPORT_FUNCTION + all.slice(at + IMPORT_FUNCTION.length),
    code,
  );
  const pieces = [0, ...imports.map(({ end }) => end)].map((from, index) => body.slice(from, imports[index]?.start));
  pieces[0] = `${prologueOf(file, code, project, { meta: usesMeta, importCalls: importCalls.length > 0, moduleObject })}\n${pieces[0]}`;
  pieces[pieces.length - 1] += [
    classes.length > 0 ? `\n;${RUNTIME}.declare(${JSON.stringify(file)}, { ${classes.join(', ')} });` : '',
    moduleObject ? '\nexport default module.exports;' : '',
    withMap ? inlineMap(pathToFileURL(file).href, SKIP_PROLOGUE + mappings) : '',
  ].join('');

  const hasDefaultExport = moduleObject || isCommonJsFile(file) || exportsDefault(parsed.program);
  return { file, hash, pieces, imports, hasDefaultExport };
}

/** The source map of what `compileModule` makes. */
export function mappingsOf({ file, text }: SourceText, { project, typeExports }: CompilerSettings): string {
  const { program } = parseSource(file, text);
  return (
    SKIP_PROLOGUE +
    transpile(file, dropExports(text, program, typeExports), program, { ...project.options, withMap: true }).mappings
  );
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

export function topLevelClasses(program: Program): string[] {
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
