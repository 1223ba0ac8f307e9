import type { Node, Program } from 'oxc-parser';
import type { ParsedSource } from '../facts/parse.js';
import { findDecorations } from './decorations.js';
import { isJavaScriptFile } from '../facts/format.js';
import { isWorthResolving } from '../resolution/specifiers.js';
import { isFunction, walkSyntax } from './syntax-walk.js';

/** What is known of a module without compiling it. A member that would be empty or false is left out. */
export interface Outline {
  /** Of TypeScript this may list too much: an import whose names are all types is not always marked as such. */
  imports?: string[];
  /** Those that `import()` names literally. Only of JavaScript. */
  lateImports?: string[];
  /** The names of all its classes. */
  classes?: string[];
  /** It is JavaScript with syntax that Node cannot run. */
  needsCompiler?: true;
  /** It declares something in another module, or for all. */
  addsToOthers?: true;
  /** It comes from the index of a library, in an earlier version. */
  hasEarlierFacts?: true;
}

export function outlineOf(file: string, text: string, parsed: ParsedSource): Outline {
  const outline: Outline = {};
  const imports = parsed.program.body.flatMap((statement) => importedBy(statement) ?? []).filter(isWorthResolving);
  if (imports.length > 0) outline.imports = [...new Set(imports)];
  if (!isJavaScriptFile(file)) return outline;

  const requests = parsed.module.dynamicImports.map(({ moduleRequest: { start, end } }) => text.slice(start, end));
  const literals = requests.flatMap((request) => /^(['"])([^'"\\]+)\1$/.exec(request)?.[2] ?? []);
  if (literals.length > 0) outline.lateImports = literals.filter(isWorthResolving);

  const { decorators, hasAccessors } = findDecorations(text, parsed.program);
  if (decorators.length > 0 || hasAccessors || file.endsWith('.jsx')) outline.needsCompiler = true;
  return outline;
}

export function hasTopLevelAwait(text: string, program: Program): boolean {
  if (!text.includes('await')) return false;
  let found = false;
  walkSyntax(program, (node) => {
    found ||=
      node.type === 'AwaitExpression' ||
      (node.type === 'ForOfStatement' && node.await) ||
      (node.type === 'VariableDeclaration' && node.kind === 'await using');
    return !found && !isFunction(node);
  });
  return found;
}

function importedBy(statement: Node): string | undefined {
  if (statement.type === 'ImportDeclaration')
    return statement.importKind === 'type' ? undefined : statement.source.value;
  const isExport = statement.type === 'ExportAllDeclaration' || statement.type === 'ExportNamedDeclaration';
  return isExport && statement.exportKind !== 'type' ? statement.source?.value : undefined;
}
