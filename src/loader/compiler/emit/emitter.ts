import type * as Oxc from 'oxc-parser';
import type { Decorator, ForInStatement, ForOfStatement, Node, Program } from 'oxc-parser';
import { requireLibrary } from '../../../model/libraries.js';
import { recogniseOwnDecorators } from '../../../scan/outline/decorations.js';
import type { CompilerOptions } from '../../../scan/resolution/compiler-options.js';
import type { Questions } from '../questions.js';
import { emitClassExpression } from './classes.js';
import { namesBoundBy } from '../../../scan/facts/bound-names.js';
import { declarationIn } from './declared-names.js';
import { DEFAULT_EXPORT, type Emission, type Exporter, LOADER, type ModuleForm, NATIVE_IMPORT } from './emission.js';
import { emitArrowFunction, emitFunction, erase } from './functions.js';
import { ModuleSyntax } from './module-syntax.js';
import { aliasImportEquals } from './namespaces.js';
import { type Code, Output } from './output.js';
import {
  emitAssignment,
  emitCall,
  emitIdentifier,
  emitMember,
  emitTarget,
  expandShorthand,
  Uses,
} from './references.js';
import { type Alias, Scope, type ScopeKind } from './scope.js';
import { emitBinding, emitDeclarators, emitStatement } from './statements.js';

export interface EmitterSettings {
  readonly options: CompilerOptions;
  readonly questions: Questions;
  readonly isTypeScript: boolean;
  /** It has top-level await. */
  readonly awaits: boolean;
  makeForm(syntax: ModuleSyntax, scope: Scope): ModuleForm;
}

let childKeys: Readonly<Record<string, readonly string[]>> | undefined;

/**
 * Makes JavaScript of a module in one walk over its syntax tree, with the meaning that tsc gives it. No library can:
 * they see one file alone, so they guess at imports that are types, at decorator metadata and at const enums.
 */
export class Emitter implements Emission {
  readonly out: Output;
  readonly options: CompilerOptions;
  readonly questions: Questions;
  readonly isTypeScript: boolean;
  readonly syntax: ModuleSyntax;
  readonly form: ModuleForm;
  readonly isOwn: (decorator: Decorator) => boolean;
  readonly sequels = new Map<Node, () => void>();
  readonly lastly = new Set<(emission: Emission) => void>();
  readonly keys = new Map<Node, string>();
  isInDecorator = false;
  scope: Scope;
  exporter: Exporter | undefined;
  thisText: string | undefined;
  needsLowering = false;
  readonly #program: Program;
  readonly #awaits: boolean;
  readonly #uses = new Uses();
  /** The names that have an alias in some scope. No other needs to be looked up. */
  readonly #aliased = new Set<string>();
  /** The names that may be, or lead to, a const enum. */
  readonly #possibleEnums = new Set<string>();

  constructor(text: string, program: Program, settings: EmitterSettings) {
    childKeys ??= requireLibrary<typeof Oxc>('oxc-parser').visitorKeys;
    this.out = new Output(text);
    this.options = settings.options;
    this.questions = settings.questions;
    this.isTypeScript = settings.isTypeScript;
    this.scope = new Scope(undefined, 'module', program.body, '');
    this.syntax = new ModuleSyntax(program, DEFAULT_EXPORT, { ...settings, scope: this.scope, out: this.out });
    this.exporter = this.form = settings.makeForm(this.syntax, this.scope);
    this.isOwn = this.options.runsOwnDecorators ? () => false : recogniseOwnDecorators(program);
    this.#program = program;
    this.#awaits = settings.awaits;
  }

  run(): Code {
    const { out, form } = this;
    const { body, hashbang } = this.#program;
    for (const [name, alias] of form.aliases) this.setAlias(name, alias);
    if (this.isTypeScript) {
      aliasImportEquals(body, this);
      for (const name of this.syntax.imports.keys()) this.#possibleEnums.add(name);
      this.#notePossibleEnums(body);
    }
    out.write(() => form.prologue(this.#awaits));
    if (hashbang) out.replace(hashbang.start, hashbang.start + 2, '//');
    this.emitStatements(body);
    out.copyTo(out.text.length);
    for (const write of this.lastly) write(this);
    out.write(() => form.epilogue(this.#awaits));
    return out.finish();
  }

  emit(node: Node | null): void {
    if (node === null) return;
    switch (node.type) {
      case 'Identifier':
        return this.#aliased.has(node.name) ? emitIdentifier(node, this.#uses, this) : undefined;
      case 'ThisExpression':
        return this.thisText === undefined ? undefined : this.out.replace(node.start, node.end, this.thisText);
      case 'Literal':
      case 'BreakStatement':
      case 'ContinueStatement':
        return;
      case 'MemberExpression':
        return emitMember(node, this.#uses, this);
      case 'CallExpression':
      case 'NewExpression':
      case 'TaggedTemplateExpression':
        return emitCall(node, this.#uses, this);
      case 'ExpressionStatement':
        return this.emit(node.expression);
      case 'BinaryExpression':
      case 'LogicalExpression':
        return this.#emitOperands(node);
      case 'AssignmentExpression':
        return emitAssignment(node, node.left, node.right, this.#uses, this);
      case 'UpdateExpression':
        return emitAssignment(node, node.argument, null, this.#uses, this);
      case 'Property':
        if (node.computed) this.emit(node.key);
        if (node.shorthand) expandShorthand(node.value, this);
        return this.emit(node.value);
      case 'VariableDeclaration':
        return emitDeclarators(node, this);
      case 'FunctionExpression':
      case 'FunctionDeclaration':
        return emitFunction(node, this);
      case 'ArrowFunctionExpression':
        return emitArrowFunction(node, this);
      case 'ClassExpression':
        return emitClassExpression(node, this);
      case 'BlockStatement':
      case 'StaticBlock':
        this.enter(node.type === 'StaticBlock' ? 'function' : 'block', node.body);
        this.emitStatements(node.body);
        return this.#leave();
      case 'IfStatement':
        this.emit(node.test);
        this.#emitBody(node.consequent);
        return this.#emitBody(node.alternate);
      default:
        return this.#emitRarer(node);
    }
  }

  emitStatements(statements: readonly Node[]): void {
    if (this.scope.kind === 'namespace') this.#notePossibleEnums(statements);
    for (const statement of statements) {
      emitStatement(statement, this);
      const sequel = this.sequels.size > 0 ? this.sequels.get(statement) : undefined;
      if (sequel === undefined) continue;
      this.out.insert(statement.end, ';');
      sequel();
    }
  }

  emitBinding(pattern: Node): void {
    emitBinding(pattern, this);
  }

  emitMoved(expression: Node): void {
    this.out.write('(', expression.start);
    this.out.move(expression, () => this.emit(expression));
    this.out.write(')', expression.end);
  }

  enter(kind: ScopeKind, nodes: readonly (Node | null)[], prefix?: string): Scope {
    return (this.scope = new Scope(this.scope, kind, nodes, prefix));
  }

  setAlias(name: string, alias: Alias): void {
    this.#aliased.add(name);
    this.scope.setAlias(name, alias);
  }

  aliasOf(name: string): Alias | undefined {
    return this.#aliased.has(name) ? this.scope.find(name)?.aliasOf(name) : undefined;
  }

  reference(name: string): string {
    const [root] = name.split('.', 1) as [string];
    return (this.aliasOf(root)?.read() ?? root) + name.slice(root.length);
  }

  prefixOfPossibleEnum(name: string): string | undefined {
    const isKnown = this.#possibleEnums.has(name);
    // A declaration file of the project may declare one for all modules.
    if (!isKnown && (!/^[A-Z]/.test(name) || name in globalThis)) return undefined;
    const scope = this.scope.find(name);
    return scope === undefined ? '' : isKnown ? scope.prefix : undefined;
  }

  #emitRarer(node: Node): void {
    const { out } = this;
    switch (node.type) {
      case 'TSAsExpression':
      case 'TSSatisfiesExpression':
      case 'TSNonNullExpression':
      case 'TSInstantiationExpression':
        this.emit(node.expression);
        return out.erase(out.tokenAfter(node.expression), node.end);
      case 'TSTypeAssertion':
        out.replace(node.start, out.tokenAfter(node.typeAnnotation) + 1, '(');
        this.emit(node.expression);
        return out.insert(node.end, ')');
      case 'TSTypeParameterInstantiation':
        return erase(node, this);
      case 'ImportExpression':
        this.#redirectImport(node);
        break;
      case 'MetaProperty': {
        const meta = node.meta.name === 'import' ? this.form.meta() : undefined;
        return meta === undefined ? undefined : out.replace(node.start, node.end, meta);
      }
      case 'ForStatement':
        this.enter('block', [node.init?.type === 'VariableDeclaration' ? node.init : null]);
        for (const part of [node.init, node.test, node.update]) this.emit(part);
        this.#emitBody(node.body);
        return this.#leave();
      case 'ForInStatement':
      case 'ForOfStatement':
        return this.#emitForEach(node);
      case 'WhileStatement':
        this.emit(node.test);
        return this.#emitBody(node.body);
      case 'LabeledStatement':
        return this.#emitBody(node.body);
      case 'SwitchStatement':
        this.emit(node.discriminant);
        this.enter(
          'block',
          node.cases.flatMap(({ consequent }) => consequent),
        );
        for (const { test, consequent } of node.cases) {
          this.emit(test);
          this.emitStatements(consequent);
        }
        return this.#leave();
      case 'CatchClause':
        this.enter('block', [node.param]);
        emitBinding(node.param, this);
        this.emit(node.body);
        return this.#leave();
      case 'JSXOpeningElement':
      case 'JSXOpeningFragment':
        this.#noteJsx(node);
    }
    for (const key of childKeys![node.type]!) {
      const child = (node as unknown as Record<string, Node | (Node | null)[] | null | undefined>)[key];
      if (!Array.isArray(child)) this.emit(child ?? null);
      else for (const element of child) this.emit(element);
    }
  }

  /** The one statement of an `if` or a loop. */
  #emitBody(statement: Node | null): void {
    if (statement === null || statement.type === 'BlockStatement' || statement.type === 'IfStatement')
      return this.emit(statement);
    this.enter('block', []);
    emitStatement(statement, this);
    this.#leave();
  }

  /** Long chains lean to the left, so that side is walked by a loop. */
  #emitOperands(chain: Node & { left: Node; right: Node }): void {
    const operands = [chain.right];
    let { left } = chain;
    for (; left.type === 'BinaryExpression' || left.type === 'LogicalExpression'; left = left.left)
      operands.push(left.right);
    // `a + b as number * c` multiplies the sum.
    const isAsserted = left.type === 'TSAsExpression' || left.type === 'TSSatisfiesExpression';
    if (isAsserted) this.out.insert(left.start, '(');
    this.emit(left);
    if (isAsserted) this.out.insert(left.end, ')');
    for (let index = operands.length - 1; index >= 0; index--) this.emit(operands[index]!);
  }

  #emitForEach({ left, right, body }: ForInStatement | ForOfStatement): void {
    const declares = left.type === 'VariableDeclaration';
    this.enter('block', declares ? [left] : []);
    if (declares) this.emit(left);
    const observer = declares ? undefined : emitTarget(left, this.#uses, this);
    this.emit(right);
    if (observer !== undefined) this.out.insert(body.start, `{ ${observer}(); `);
    this.#emitBody(body);
    if (observer !== undefined) this.out.insert(body.end, ' }');
    this.#leave();
  }

  /** A function that is sent elsewhere as text finds no loader there, and takes the `import()` of that place. */
  #redirectImport({ start, phase }: Node & { phase: string | null }): void {
    const name = phase === null ? this.form.importFunction() : undefined;
    if (name === undefined) return;
    this.out.replace(start, start + 'import'.length, `(typeof ${LOADER} === "object" ? ${name} : ${NATIVE_IMPORT})`);
  }

  /** esbuild lowers JSX. Until then the imports that it will use must stay. */
  #noteJsx(node: Node): void {
    this.needsLowering = true;
    let tag = node.type === 'JSXOpeningElement' ? (node.name as Node) : undefined;
    const isValue = tag?.type === 'JSXMemberExpression' || (tag?.type === 'JSXIdentifier' && !/^[a-z]/.test(tag.name));
    while (tag?.type === 'JSXMemberExpression') tag = tag.object;
    if (isValue && tag?.type === 'JSXIdentifier') this.reference(tag.name);
    const { jsx, jsxFactory = 'React', jsxFragmentFactory = 'React' } = this.options;
    this.#jsxFactories ??= [
      ...(jsx === 'react' ? [jsxFactory, jsxFragmentFactory] : []),
      ...Array.from(this.out.text.matchAll(/@jsx(?:Frag)?\s+([\w$.]+)/g), (pragma) => pragma[1]!),
    ];
    for (const factory of this.#jsxFactories) this.reference(factory);
  }

  #jsxFactories: string[] | undefined;

  #notePossibleEnums(statements: readonly Node[]): void {
    for (const statement of statements) {
      const node = declarationIn(statement);
      const mayHoldOne = node.type === 'TSModuleDeclaration' || node.type === 'TSImportEqualsDeclaration';
      if (mayHoldOne || (node.type === 'TSEnumDeclaration' && node.const))
        for (const name of namesBoundBy(node)) this.#possibleEnums.add(name);
    }
  }

  #leave(): void {
    this.scope = this.scope.parent!;
  }
}
