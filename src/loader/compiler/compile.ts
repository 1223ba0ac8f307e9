import { syntaxError } from '../../errors/linking.js';
import { type ParsedSource, parseSource } from '../../scan/facts/parse.js';
import { refusingOverflow } from '../../scan/facts/stack-overflow.js';
import { isInstalled, isTypeScript } from '../../scan/file-kinds.js';
import { hasTopLevelAwait } from '../../scan/outline/outline.js';
import { positionAt } from '../../scan/outline/syntax-walk.js';
import { type CompilerOptions, JAVASCRIPT_OPTIONS } from '../../scan/resolution/compiler-options.js';
import { isCommonJs, type Project } from '../../scan/resolution/projects.js';
import { LOADER } from './emit/emission.js';
import { Emitter, type EmitterSettings } from './emit/emitter.js';
import { isKept } from './emit/module-syntax.js';
import type { Code } from './emit/output.js';
import { CommonJsForm } from './forms/commonjs-form.js';
import { FunctionForm } from './forms/function-form.js';
import { scriptForm } from './forms/script-form.js';
import { StandardForm } from './forms/standard-form.js';
import { COMMONJS_END, COMMONJS_START } from './forms/wrappers.js';
import { lower } from './lowering.js';
import { GUESSES, type Questions } from './questions.js';
import { anchorsByToken, originOf, withAnchors } from './source-maps.js';

/** What must be known of a module without running it. Members that would be false or empty are left out. */
export interface Description {
  readonly format: 'module' | 'commonjs';
  /** The specifiers of its static imports, once the types are gone. */
  readonly requests?: readonly string[] | undefined;
  /** It has top-level await. */
  readonly awaits?: true | undefined;
}

/** A module as one function expression. */
export interface Compiled extends Description {
  readonly code: string;
}

export interface Input {
  readonly file: string;
  readonly text: string;
  readonly parsed: ParsedSource;
}

const MAY_BE_MODULE =
  /(?:^|[;})/])[ \t]*(?:import(?:\s+[\w$]|\s*[*{"'])|export(?:\s+\w|\s*[*{]))|\bimport\.meta\b|^(?:\w[^\n]{0,80}= )?await /m;
const EVALUATES_TEXT = /\bnew \w*Function\(|\beval\(/;
const IN_COMMENT = /^\s*(?:\*(?!\/)|\/\/|\/\*)(?!.*\*\/)/;

/** Compiles one of the application's own modules, or TypeScript that a package ships. */
export function compileSource(input: Input, project: Project, questions: Questions): Compiled {
  const { file, text, parsed } = input;
  const awaits = hasTopLevelAwait(text, parsed.program);
  const isModuleOnly = awaits || parsed.module.importMetas.length > 0;
  const format = formatOfSource(file, project, parsed.module.hasModuleSyntax || isModuleOnly);
  const { options } = project;
  let commonJs: CommonJsForm | undefined;

  const makeForm: EmitterSettings['makeForm'] = (syntax, scope) => {
    const expectsCommonJs = !project.esm && !/\.m[jt]s$/.test(file);
    if (format === 'module') return new FunctionForm(syntax, scope, { isSource: true, expectsCommonJs, text });
    if (!isTypeScript(file) && !syntax.isModule) return scriptForm(isStrict(parsed));
    return (commonJs = new CommonJsForm(syntax, scope, {
      // tsc refuses a file that only an ES module can be, so there the more lenient reading does no harm.
      esModuleInterop: options.esModuleInterop || isModuleOnly,
      requiresOnImport: options.module === 'commonjs',
      isAlwaysModule: options.isAlwaysModule,
      isAlwaysStrict: options.alwaysStrict || isStrict(parsed),
    }));
  };

  const { code, emitter } = emitFully(input, { options, questions, awaits, makeForm });
  return { ...describe(format, emitter, awaits, commonJs?.required), code: withAnchors(code) };
}

/** Compiles the JavaScript of a package. `type` is what its name or its package.json says. */
export function compilePackaged(file: string, text: string, type: Description['format'] | undefined): Compiled {
  const mayBeModule = type === 'module' || (type === undefined && MAY_BE_MODULE.test(text));
  const wrapped = (): Compiled => ({
    format: 'commonjs',
    code: COMMONJS_START + text.replace(/^\uFEFF?#!/, '//') + COMMONJS_END,
  });
  const mayImport = mayCallImport(text) || EVALUATES_TEXT.test(text);
  if (!mayBeModule && !mayImport) return wrapped();

  const parsed = parseSource(file, text);
  const awaits = type !== 'commonjs' && hasTopLevelAwait(text, parsed.program);
  const isModule = type === 'module' || (type === undefined && (parsed.module.hasModuleSyntax || awaits));
  if (!isModule && !mayImport) return wrapped();
  const makeForm: EmitterSettings['makeForm'] = (syntax, scope) =>
    isModule
      ? new FunctionForm(syntax, scope, { isSource: false, expectsCommonJs: false, text })
      : scriptForm(isStrict(parsed));
  const { code, emitter } = emitFully(
    { file, text, parsed },
    { options: JAVASCRIPT_OPTIONS, questions: GUESSES, awaits, makeForm },
  );
  return { ...describe(isModule ? 'module' : 'commonjs', emitter, awaits), code: code.code };
}

/** Describes JavaScript that Node loads by itself. */
export function describeNative(file: string, text: string, type: Description['format'] | undefined): Description {
  if (type === 'commonjs' || (type === undefined && !MAY_BE_MODULE.test(text))) return { format: 'commonjs' };
  const { module, program } = parseSource(file, text);
  const awaits = hasTopLevelAwait(text, program) || undefined;
  if (type === undefined && !module.hasModuleSyntax && !awaits) return { format: 'commonjs' };
  const requests = program.body.flatMap((statement) => ('source' in statement && statement.source?.value) || []);
  return { format: 'module', requests, awaits };
}

/** An ES module that Node or a bundler can take. `helpers` is the expression by which it reaches the decorators' helpers. */
export function compileToStandard(input: Input, options: CompilerOptions, questions: Questions, helpers: string): Code {
  const makeForm: EmitterSettings['makeForm'] = (syntax, scope) => new StandardForm(syntax, scope, () => helpers);
  const { code, emitter } = emit(input, { options, questions, awaits: false, makeForm });
  return emitter.needsLowering ? lower(input.file, input.text, code, options) : code;
}

/** `before` is the start of a line up to a place. */
export function isInComment(before: string): boolean {
  return IN_COMMENT.test(before);
}

/** Parsing every package would double a cold start, and most that say `import(` do so in a doc comment. */
function mayCallImport(text: string): boolean {
  for (const { index } of text.includes('import') ? text.matchAll(/(?<![\w$])import\s*\(/g) : []) {
    if (!isInComment(text.slice(text.lastIndexOf('\n', index) + 1, index))) return true;
  }
  return false;
}

function formatOfSource(file: string, project: Project, hasModuleSyntax: boolean): Description['format'] {
  if (isTypeScript(file) || /\.[cm]js$/.test(file)) return isCommonJs(file, project) ? 'commonjs' : 'module';
  if (project.esm) return 'module';
  return !hasModuleSyntax || (project.options.allowJs && !isInstalled(file) && isCommonJs(file, project))
    ? 'commonjs'
    : 'module';
}

type Settings = Omit<EmitterSettings, 'isTypeScript'>;

/** What needs lowering goes through esbuild as an ES module, and is given its form afterwards. */
function emitFully(input: Input, settings: Settings): { code: Code; emitter: Emitter } {
  const direct = emit(input, settings);
  if (!direct.emitter.needsLowering) return direct;
  const lowered = compileToStandard(input, settings.options, settings.questions, `${LOADER}.helpers`);
  const file = `${input.file}.js`;
  const { code, emitter } = emit({ file, text: lowered.code, parsed: parseSource(file, lowered.code) }, settings);
  const anchors = anchorsByToken(code.code, (offset) => originOf(lowered.anchors, originOf(code.anchors, offset)));
  return { code: { code: code.code, anchors }, emitter };
}

function emit({ file, text, parsed }: Input, settings: Settings): { code: Code; emitter: Emitter } {
  const error = parsed.errors.find(({ severity }) => (severity as string) === 'Error');
  if (error !== undefined) throw syntaxError(error.message, { file, ...positionAt(text, error.labels[0]?.start ?? 0) });
  return refusingOverflow(file, () => {
    const emitter = new Emitter(text, parsed.program, { ...settings, isTypeScript: isTypeScript(file) });
    return { code: emitter.run(), emitter };
  });
}

function describe(
  format: Description['format'],
  { syntax }: Emitter,
  awaits: boolean,
  required: readonly string[] = [],
): Description {
  const requests = [...[...syntax.requests.values()].filter(isKept).map(({ specifier }) => specifier), ...required];
  return { format, requests: requests.length > 0 ? requests : undefined, awaits: awaits || undefined };
}

function isStrict({ program }: ParsedSource): boolean {
  return program.body.some((statement) => 'directive' in statement && statement.directive === 'use strict');
}
