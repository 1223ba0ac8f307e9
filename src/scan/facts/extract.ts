import { DocComments } from './doc-comments.js';
import { readDocDeclarations, readDocType } from './doc-types.js';
import type { Extraction } from './extraction.js';
import { fromPosition, isDeclarationFile, isJavaScriptFile, type ModuleFacts } from './format.js';
import { findLoweredDecorators } from './lowered-decorators.js';
import { readCallSignature } from './members.js';
import { declareNestedClasses } from './nested-classes.js';
import type { ParsedSource } from './parse.js';
import { ScopeBuilder, setIfAny } from './scope-builder.js';
import { SourceText } from './source-text.js';
import { refusingOverflow } from './stack-overflow.js';
import { readStatements } from './statements.js';
import { readType } from './types.js';

const REFERENCE = /^\/\s*<reference\s+(\w+)=["']([^"']+)/;
/** A position that no file has, and a number that nobody writes. */
const NOWHERE = 8_675_309_314_159_265;

/** All that the linker needs of one file. It depends on nothing but the file's extension and text. */
export function extractFacts(file: string, text: string, parsed: ParsedSource): ModuleFacts {
  return refusingOverflow(file, () => readModule(file, new SourceText(text), parsed));
}

/** Whether a text gives these facts, given as JSON, but for the lines and columns in them. */
export function declaresAlike(json: string, file: string, text: string, parsed: ParsedSource): boolean {
  const source = Object.assign(new SourceText(text), { position: () => NOWHERE });
  const pieces = JSON.stringify(refusingOverflow(file, () => readModule(file, source, parsed))).split(String(NOWHERE));
  let at = 0;
  for (const piece of pieces) {
    if (!json.startsWith(piece, at)) return false;
    at += piece.length;
    while (/\d/.test(json.charAt(at))) at++;
  }
  return at === json.length;
}

function readModule(file: string, source: SourceText, parsed: ParsedSource): ModuleFacts {
  const { text } = source;
  const { program, comments } = parsed;
  const isJavaScript = isJavaScriptFile(file);
  const isAmbient = isDeclarationFile(file);
  const from: Extraction = {
    file,
    source,
    docs: new DocComments(text, comments),
    module: new ScopeBuilder(),
    ambient: [],
    isJavaScript,
    lowered: isJavaScript ? findLoweredDecorators(program, text) : undefined,
    classBodies: new Set(),
    type: (node) => readType(node, from),
    callSignature: (node) => readCallSignature(node, from),
    docType: (written) => readDocType(written, from),
  };

  readStatements(program.body, { scope: from.module, isAmbient }, from);
  if (isJavaScript) readDocDeclarations(from);
  if (!isAmbient) declareNestedClasses(program, text, from);

  const facts: ModuleFacts = from.module.facts;
  if (facts.assigned !== undefined) facts.commonjs = true;
  const isScript = isAmbient && !parsed.module.hasModuleSyntax && facts.assigned === undefined;
  const [paths, packages] = [referencesIn(parsed, 'path'), referencesIn(parsed, 'types')];
  setIfAny(facts, isScript ? 'ambient' : 'augments', from.ambient);
  if (isScript) setIfAny(facts, 'references', paths);
  if (isScript && facts.bindings !== undefined) facts.isGlobal = true;
  const relative = isScript ? [] : paths.map((path) => (path.startsWith('.') ? path : `./${path}`));
  // Node's own types are known without reading them.
  const effects = [...relative, ...packages.filter((name) => name !== 'node'), ...bareImportsIn(parsed)];
  if (!isJavaScript) setIfAny(facts, 'effects', effects);
  setIfAny(facts, 'syntaxError', firstError(parsed, from));
  return facts;
}

function referencesIn({ comments }: ParsedSource, kind: 'path' | 'types'): string[] {
  return comments.flatMap(({ value }) => {
    const match = REFERENCE.exec(value);
    return match?.[1] === kind ? match[2]! : [];
  });
}

function bareImportsIn({ program }: ParsedSource): string[] {
  return program.body.flatMap((node) =>
    node.type === 'ImportDeclaration' && node.specifiers.length === 0 ? node.source.value : [],
  );
}

function firstError({ errors }: ParsedSource, from: Extraction): ModuleFacts['syntaxError'] {
  const error = errors.find(({ severity }) => (severity as string) === 'Error');
  if (error === undefined) return undefined;
  const { line, column } = fromPosition('', from.source.position(error.labels[0]?.start ?? 0));
  return { message: error.message, line, column };
}
