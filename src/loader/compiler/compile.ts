import { pathToFileURL } from 'node:url';
import type { Program } from 'oxc-parser';
import { nameOf } from '../../scan/facts/syntax.js';
import { type ParsedSource, parseSource } from '../../scan/facts/parse.js';
import { hasLiveExports } from '../../scan/outline/live-exports.js';
import { hasTopLevelAwait } from '../../scan/outline/outline.js';
import type { Project } from '../../scan/resolution/projects.js';
import type { SourceText } from '../../scan/read-source.js';
import { toFunctionForm } from './function-form.js';
import { parseOutput } from './output-syntax.js';
import { dropNames } from './types-as-values.js';
import {
  expectsCommonJs,
  IMPORT_FUNCTION,
  IMPORT_META,
  isDeclaredIn,
  type Needs,
  prologueOf,
  RUNTIME,
} from './prologue.js';
import { inlineMap, isCommonJsFile, transpile, type Transpiled } from './transpile.js';

/** A line with no mappings. */
const SKIP_PROLOGUE = ';';

export interface CompilerSettings {
  readonly project: Project;
  readonly withMap: boolean;
  /** Names of types that the module treats as values. */
  readonly typeNames: readonly string[];
  /** A copy that was made with other settings is stale. */
  readonly checksum: number;
}

/** A module as JavaScript that runs from any place, once its imports are pointed at theirs. */
export interface CompiledModule {
  readonly file: string;
  /** Of the source. */
  readonly hash: string;

  readonly imports: readonly ImportSite[];
  readonly hasDefaultExport: boolean;
  /** `links` holds a URL for each import. */
  asModule(links: readonly string[]): string;
  /** For a pack. Undefined if only an ES module can do what this one does. */
  asFunction(): string | undefined;
}

export interface ImportSite {
  readonly specifier: string;
  readonly start: number;
  readonly end: number;
  readonly hasAttributes: boolean;
}

export function compileModule(
  source: SourceText,
  settings: CompilerSettings,
  parsed: ParsedSource = parseSource(source.file, source.text),
): CompiledModule {
  const { file, hash } = source;
  const { project, withMap } = settings;
  const { code, mappings } = transpileWith(source, settings, parsed.program, withMap);

  const { program, module } = parseOutput(file, code, parsed);
  const imports = importSitesOf(program);
  const needs: Needs = {
    meta: module.importMetas.length > 0,
    importCalls: module.dynamicImports.length > 0,
    moduleObject:
      expectsCommonJs(file, project) &&
      !hasExports(program) &&
      /\bexports\b/.test(code) &&
      !isDeclaredIn(code, 'module'),
  };
  const body = overwrite(overwrite(code, module.dynamicImports, IMPORT_FUNCTION), module.importMetas, IMPORT_META);
  const prologue = prologueOf(file, code, project, needs);
  const classes = topLevelClasses(parsed.program);
  const epilogue =
    classes.length > 0 ? `\n;${RUNTIME}.declare(${JSON.stringify(file)}, { ${classes.join(', ')} });` : '';

  return {
    file,
    hash,
    imports,
    hasDefaultExport: needs.moduleObject || isCommonJsFile(file) || exportsDefault(program),

    asModule(links) {
      const pieces = imports.map(({ start, hasAttributes }, index) => {
        const lacksType = !hasAttributes && links[index]!.endsWith('.json');
        return (
          body.slice(imports[index - 1]?.end, start) +
          JSON.stringify(links[index]) +
          (lacksType ? ' with { type: "json" }' : '')
        );
      });
      return [
        `${prologue}\n${pieces.join('')}${body.slice(imports.at(-1)?.end)}${epilogue}`,
        needs.moduleObject ? '\nexport default module.exports;' : '',
        withMap ? inlineMap(pathToFileURL(file).href, SKIP_PROLOGUE + mappings) : '',
      ].join('');
    },

    asFunction() {
      const mustBeModule =
        isCommonJsFile(file) ||
        needs.moduleObject ||
        hasTopLevelAwait(source.text, parsed.program) ||
        hasLiveExports(parsed.program);
      const form = mustBeModule ? undefined : toFunctionForm(body, program);
      return (
        form &&
        `function ($take) { "use strict"; ${prologue}${form.imports}\n${form.body}${epilogue}\n${form.exports} }`
      );
    },
  };
}

/** The source map of what `compileModule` makes, in either form. */
export function mappingsOf(source: SourceText, settings: CompilerSettings): string {
  return SKIP_PROLOGUE + transpileWith(source, settings, parseSource(source.file, source.text).program, true).mappings;
}

function transpileWith(
  { file, text }: SourceText,
  settings: CompilerSettings,
  program: Program,
  withMap: boolean,
): Transpiled {
  return transpile(file, dropNames(text, program, settings.typeNames), program, {
    ...settings.project.options,
    withMap,
  });
}

function importSitesOf(program: Program): ImportSite[] {
  return program.body.flatMap((statement) => {
    if (!('source' in statement) || !statement.source) return [];
    const { value: specifier, start, end } = statement.source;
    return { specifier, start, end, hasAttributes: statement.attributes.length > 0 };
  });
}

function overwrite(code: string, places: readonly { start: number }[], word: string): string {
  return places.reduce((text, { start }) => text.slice(0, start) + word + text.slice(start + word.length), code);
}

export function topLevelClasses(program: Program): string[] {
  return program.body.flatMap((statement) => {
    const node = 'declaration' in statement ? statement.declaration : statement;
    return node?.type === 'ClassDeclaration' && node.id && !node.declare ? node.id.name : [];
  });
}

function hasExports(program: Program): boolean {
  return program.body.some((statement) =>
    statement.type === 'ExportNamedDeclaration'
      ? statement.declaration || statement.specifiers.length > 0
      : statement.type.startsWith('Export'),
  );
}

function exportsDefault(program: Program): boolean {
  return program.body.some((statement) => {
    if (statement.type !== 'ExportNamedDeclaration') return statement.type === 'ExportDefaultDeclaration';
    return statement.specifiers.some(({ exported }) => nameOf(exported) === 'default');
  });
}
