import type {
  ExportDefaultDeclaration,
  ExportNamedDeclaration,
  ImportAttribute,
  ImportDeclaration,
  Node,
  Program,
  TSImportEqualsDeclaration,
} from 'oxc-parser';
import { nameOf } from '../../../scan/facts/syntax.js';
import type { CompilerOptions } from '../../../scan/resolution/compiler-options.js';
import type { Questions } from '../questions.js';
import { namesBoundBy } from '../../../scan/facts/bound-names.js';
import { declarationIn, isOnlyType } from './declared-names.js';
import type { Output } from './output.js';
import type { Scope } from './scope.js';

/** In place of an imported name. No export can be called so, as a lone surrogate is not allowed in its name. */
export const NAMESPACE = '\ud800';

/** One statement that names another module. */
export interface Request {
  readonly specifier: string;
  readonly attributes: readonly ImportAttribute[];
  readonly bindings: Imported[];
  readonly reexports: [exported: string, imported: string][];
  /** `export *`. */
  isStar: boolean;
  /** The module runs even if none of its names is used. */
  isAlwaysKept: boolean;
}

export interface Imported {
  readonly local: string;
  readonly imported: string;
  readonly request: Request;
  /** `perhaps`: only by decorator metadata that could not tell whether it is a type. */
  used: boolean | 'perhaps';
}

export function isKept({ isAlwaysKept, bindings, reexports }: Request): boolean {
  return isAlwaysKept || reexports.length > 0 || bindings.some(({ used }) => used);
}

export interface SyntaxParts {
  readonly scope: Scope;
  readonly out: Output;
  readonly options: CompilerOptions;
  readonly questions: Questions;
  readonly isTypeScript: boolean;
}

/** The imports and exports of a module, without those that are only types. */
export class ModuleSyntax {
  /** By their statements. */
  readonly requests = new Map<Node, Request>();
  /** By their local names. */
  readonly imports = new Map<string, Imported>();
  /** The names under which each of its own variables is exported. */
  readonly exports = new Map<string, string[]>();
  /** Of its own and of other modules, in their order; without the default that `export default` gives. */
  readonly exportedNames: string[] = [];
  /** Those that are declared by `export const`, `let` or `var`. */
  readonly exportedVariables = new Set<string>();
  /** Const enums, for which tsc leaves no object. Only JavaScript that imports one by its name finds it. */
  readonly unlisted = new Set<string>();
  /** It imports or exports something, if only a type. */
  isModule = false;
  /** `export =`. */
  assignsExports = false;
  /** The local name that `export default` declares or stands for, if it exports a value. */
  defaultName: string | undefined;
  /** Its default export is a function declaration without a name. */
  hasAnonymousFunction = false;
  readonly #parts: SyntaxParts;
  readonly #typeImports = new Set<string>();

  constructor(program: Program, anonymousName: string, parts: SyntaxParts) {
    this.#parts = parts;
    for (const statement of program.body) {
      if (statement.type === 'ImportDeclaration') this.#readImport(statement);
      if (statement.type === 'TSImportEqualsDeclaration') this.isModule ||= isRequire(statement);
    }
    for (const statement of program.body) this.#readExport(statement, anonymousName);
    // An export may name an import that stands below it, so they were read apart; but they run in their order.
    const inOrder = [...this.requests].sort(([a], [b]) => a.start - b.start);
    this.requests.clear();
    for (const [statement, request] of inOrder) this.requests.set(statement, request);
  }

  /** Whether a name that stands alone after `export default` or `export =` has a value. */
  isValue(name: string): boolean {
    const { scope, questions, isTypeScript } = this.#parts;
    if (!isTypeScript) return true;
    const [declaration] = scope.declarationsOf(name);
    if (declaration?.type === 'TSImportEqualsDeclaration') return !isOnlyType(declaration) && questions.isValue(name);
    if (scope.values.has(name)) return true;
    return this.imports.has(name) ? questions.isValue(name) : declaration === undefined && !this.#typeImports.has(name);
  }

  /** It was imported with the word `type`. */
  isTypeImport(name: string): boolean {
    return this.#typeImports.has(name);
  }

  #readImport(statement: ImportDeclaration): void {
    const { isTypeScript, options, out } = this.#parts;
    this.isModule = true;
    const request = statement.importKind === 'type' ? undefined : this.#addRequest(statement, statement.source.value);
    for (const part of statement.specifiers) {
      const local = part.local.name;
      if (request === undefined || ('importKind' in part && part.importKind === 'type')) this.#typeImports.add(local);
      else {
        const whole = part.type === 'ImportDefaultSpecifier' ? 'default' : NAMESPACE;
        const imported = part.type === 'ImportSpecifier' ? nameOf(part.imported) : whole;
        const binding: Imported = { local, imported, request, used: !isTypeScript };
        request.bindings.push(binding);
        this.imports.set(local, binding);
      }
    }
    // `import {} from` is dropped like any other that brings nothing, and only its text tells it from a bare import.
    const isBare = out.tokenAt(statement.start + 'import'.length) === statement.source.start;
    if (request !== undefined) request.isAlwaysKept = isBare || !isTypeScript || options.keepsImports;
  }

  #readExport(statement: Node, anonymousName: string): void {
    if (statement.type === 'TSExportAssignment') this.assignsExports = true;
    else if (statement.type === 'ExportDefaultDeclaration') this.#readDefault(statement, anonymousName);
    else if (statement.type === 'ExportNamedDeclaration') this.#readNamed(statement);
    else if (statement.type !== 'ExportAllDeclaration') return;
    else if (statement.exportKind !== 'type') {
      const request = this.#addRequest(statement, statement.source.value);
      if (statement.exported) this.#reexport(request, nameOf(statement.exported), NAMESPACE);
      else request.isStar = request.isAlwaysKept = true;
    }
    this.isModule = true;
  }

  #readDefault({ declaration }: ExportDefaultDeclaration, anonymousName: string): void {
    if (isOnlyType(declaration) || (declaration.type === 'Identifier' && !this.isValue(declaration.name))) return;
    const [declared] = declaration.type.endsWith('Declaration') ? namesBoundBy(declaration) : [];
    this.defaultName = declared ?? anonymousName;
    this.hasAnonymousFunction = declared === undefined && declaration.type === 'FunctionDeclaration';
    this.#export(this.defaultName, 'default');
  }

  #readNamed(statement: ExportNamedDeclaration): void {
    const { declaration, specifiers, source, exportKind } = statement;
    const { scope, questions, isTypeScript, options } = this.#parts;
    if (declaration !== null) return this.#readDeclaration(declaration);
    if (exportKind === 'type') return;
    const request = source === null ? undefined : this.#addRequest(statement, source.value);
    if (request !== undefined) request.isAlwaysKept = !isTypeScript || options.keepsImports;
    for (const specifier of specifiers) {
      if (specifier.exportKind === 'type') continue;
      const [local, exported] = [nameOf(specifier.local), nameOf(specifier.exported)];
      const binding = scope.values.has(local) ? undefined : this.imports.get(local);
      if (request !== undefined) {
        if (!isTypeScript || questions.exportsValue(exported)) this.#reexport(request, exported, local);
      } else if (!this.isValue(local)) continue;
      else if (binding !== undefined) this.#reexport(binding.request, exported, binding.imported);
      else if (scope.values.has(local)) this.#exportDeclared(local, exported);
    }
  }

  #readDeclaration(declaration: Node): void {
    if (isOnlyType(declaration)) return;
    for (const name of namesBoundBy(declaration)) {
      if (declaration.type === 'VariableDeclaration') this.exportedVariables.add(name);
      if (declaration.type !== 'TSImportEqualsDeclaration' || this.isValue(name)) this.#exportDeclared(name, name);
    }
  }

  #exportDeclared(local: string, exported: string): void {
    const { scope, options, isTypeScript } = this.#parts;
    if (this.exports.get(local)?.includes(exported)) return;
    this.#export(local, exported);
    this.exportedNames.push(exported);
    if (isTypeScript && !options.preservesConstEnums && holdsOnlyConstEnums(scope.declarationsOf(local)))
      this.unlisted.add(exported);
  }

  #export(local: string, exported: string): void {
    this.exports.set(local, [...(this.exports.get(local) ?? []), exported]);
  }

  #reexport(request: Request, exported: string, imported: string): void {
    request.reexports.push([exported, imported]);
    this.exportedNames.push(exported);
  }

  #addRequest(statement: Node & { attributes: ImportAttribute[] }, specifier: string): Request {
    const { attributes } = statement;
    const request: Request = { specifier, attributes, bindings: [], reexports: [], isStar: false, isAlwaysKept: false };
    this.requests.set(statement, request);
    return request;
  }
}

function isRequire({ moduleReference }: TSImportEqualsDeclaration): boolean {
  return moduleReference.type === 'TSExternalModuleReference';
}

function holdsOnlyConstEnums(declarations: readonly Node[]): boolean {
  const values = declarations.filter((node) => !isOnlyType(node));
  const isInlined = (node: Node): boolean =>
    node.type === 'TSModuleDeclaration'
      ? holdsOnlyConstEnums(node.body!.body.map(declarationIn))
      : node.type === 'TSEnumDeclaration' && node.const;
  return values.length > 0 && values.every(isInlined);
}
