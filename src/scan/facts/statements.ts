import type {
  ExportDefaultDeclaration,
  ExportNamedDeclaration,
  Expression,
  ImportDeclaration,
  Node,
  Statement,
  TSImportEqualsDeclaration,
  TSModuleDeclaration,
} from 'oxc-parser';
import { MAX_NAMESPACE_DEPTH, namespaceTooDeep } from '../../errors/limits.js';
import { readCommonJs } from './commonjs.js';
import { declareEnum, type Heading, readAlias, readClass, readFunction, readInterface } from './declarations.js';
import type { Extraction } from './extraction.js';
import { fromPosition } from './format.js';
import { readLoweredEnum } from './lowered-enums.js';
import { ScopeBuilder } from './scope-builder.js';
import { dottedNameOf, nameOf } from './syntax.js';
import { declareVariables, readBinding, referenceTo } from './variables.js';

/** One block of a module or namespace while it is read. */
interface Block {
  readonly scope: ScopeBuilder;
  /** It only describes code that is elsewhere: a .d.ts file, or the inside of a `declare`. */
  readonly isAmbient: boolean;
  /** The number of namespaces around it. */
  readonly depth?: number;
  /** The function whose overloads were just read, so that its implementation is not a signature. */
  overloaded?: string | undefined;
}

export function readStatements(statements: readonly Statement[], block: Block, from: Extraction): void {
  for (const statement of statements) readStatement(statement, block, from);
  if (block.isAmbient && !statements.some(listsExports)) block.scope.exportEveryBinding();
}

export function readImport({ specifiers, source, importKind }: ImportDeclaration, scope: ScopeBuilder): void {
  for (const specifier of specifiers) {
    if (importKind === 'type' || ('importKind' in specifier && specifier.importKind === 'type'))
      scope.typeImports.add(specifier.local.name);
    const whole = specifier.type === 'ImportDefaultSpecifier' ? 'default' : '*';
    scope.import(specifier.local.name, source.value, 'imported' in specifier ? nameOf(specifier.imported) : whole);
  }
}

function readStatement(node: Statement, block: Block, from: Extraction): void {
  const { scope } = block;
  switch (node.type) {
    case 'ImportDeclaration':
      return readImport(node, scope);
    case 'ExportNamedDeclaration':
      return readNamedExport(node, block, from);
    case 'ExportDefaultDeclaration':
      return scope.export('default', declareDefault(node, block, from));
    case 'ExportAllDeclaration':
      if (node.exportKind === 'type')
        scope.markTypeOnly(node.exported ? nameOf(node.exported) : `*${node.source.value}`);
      if (node.exported === null) return scope.exportAllOf(node.source.value);
      return scope.export(nameOf(node.exported), scope.importUnnamed(node.source.value, '*'));
    case 'TSExportAssignment':
      scope.facts.assigned = declareExpression(node.expression, node, block, from);
      return;
    case 'ExpressionStatement':
      if (from.isJavaScript) readCommonJs(node, from);
      if (from.isJavaScript) readLoweredEnum(node, from);
      return;
    default:
      declare(node, node, block, from);
  }
}

function readNamedExport(node: ExportNamedDeclaration, block: Block, from: Extraction): void {
  const { scope } = block;
  if (node.declaration) for (const name of declare(node.declaration, node, block, from)) scope.export(name, name);
  for (const { local, exported, exportKind } of node.specifiers) {
    const isType = node.exportKind === 'type' || exportKind === 'type';
    if (isType || (!node.source && scope.typeImports.has(nameOf(local)) && !scope.has(nameOf(local))))
      scope.markTypeOnly(nameOf(exported));
    scope.export(nameOf(exported), node.source ? scope.importUnnamed(node.source.value, nameOf(local)) : nameOf(local));
  }
}

function declareDefault(node: ExportDefaultDeclaration, block: Block, from: Extraction): string {
  const [name] = declare(node.declaration, node, block, from);
  return name ?? declareExpression(node.declaration as Expression, node, block, from);
}

function declareExpression(value: Expression, statement: Node, { scope }: Block, from: Extraction): string {
  const reference = referenceTo(value, from);
  if (reference !== undefined) return reference;
  scope.declare(
    readBinding(value, { name: 'default', start: value.start, tags: from.docs.before(statement) }, true, from),
  );
  return 'default';
}

/** Adds what `node` declares to the scope, and returns the names. `statement` is the node with its `export`. */
function declare(node: Node, statement: Node, block: Block, from: Extraction): string[] {
  const { scope, overloaded } = block;
  block.overloaded = undefined;
  switch (node.type) {
    case 'VariableDeclaration':
      return declareVariables(node, from.docs.before(statement), scope, from);
    case 'TSModuleDeclaration':
      return declareNamespace(node as TSModuleDeclaration, block, from);
    case 'TSImportEqualsDeclaration':
      return declareImportEquals(node, scope, from);
    case 'ClassDeclaration':
      scope.declare(readClass(node, headingOf(node, statement, from), from));
      break;
    case 'TSInterfaceDeclaration':
      scope.declare(readInterface(node, headingOf(node, statement, from), from));
      break;
    case 'TSTypeAliasDeclaration':
      scope.declare(readAlias(node, headingOf(node, statement, from), from));
      break;
    case 'TSEnumDeclaration':
      declareEnum(node, headingOf(node, statement, from), scope, from);
      break;
    case 'TSDeclareFunction':
    case 'FunctionDeclaration': {
      const binding = readFunction(node, headingOf(node, statement, from), from);
      if (node.body === null) block.overloaded = binding.name;
      else if (overloaded === binding.name) delete binding.overloads;
      scope.declare(binding);
      break;
    }
    default:
      return [];
  }
  return [node.id?.name ?? 'default'];
}

function headingOf(
  node: Node & { id: { name: string; start: number } | null },
  statement: Node,
  from: Extraction,
): Heading {
  const firstDecorator = node.type === 'ClassDeclaration' ? node.decorators[0] : undefined;
  const tags = from.docs.before(firstDecorator, statement, node);
  return { name: node.id?.name ?? 'default', start: (node.id ?? node).start, tags };
}

function declareNamespace(node: TSModuleDeclaration, block: Block, from: Extraction): string[] {
  const statements = node.body?.body ?? [];
  const isAmbient = block.isAmbient || node.declare;
  if (node.id.type === 'Literal') {
    const scope = new ScopeBuilder();
    readStatements(statements, { scope, isAmbient, depth: block.depth }, from);
    from.ambient.push([node.id.value, scope.facts]);
    return [];
  }
  const [outermost, ...inner] = dottedNameOf(node.id)!.split('.');
  const at = from.source.position(node.id.start);
  const depth = (block.depth ?? 0) + 1 + inner.length;
  if (depth > MAX_NAMESPACE_DEPTH) throw namespaceTooDeep(fromPosition(from.file, at));
  let scope = block.scope.namespace(outermost!, at);
  for (const name of inner) {
    const outer = scope;
    scope = outer.namespace(name, at);
    outer.export(name, name);
  }
  readStatements(statements, { scope, isAmbient, depth }, from);
  return [outermost!];
}

function declareImportEquals(
  { id, moduleReference }: TSImportEqualsDeclaration,
  scope: ScopeBuilder,
  from: Extraction,
): string[] {
  if (moduleReference.type === 'TSExternalModuleReference')
    scope.import(id.name, moduleReference.expression.value, '*');
  else
    scope.declare({ name: id.name, at: from.source.position(id.start), renames: dottedNameOf(moduleReference) ?? '' });
  return [id.name];
}

/** An ambient block exports all that it declares, unless it says what it exports. */
function listsExports(node: Statement): boolean {
  if (node.type === 'ExportNamedDeclaration') return node.declaration === null;
  if (node.type === 'ExportDefaultDeclaration') return node.declaration.type === 'Identifier';
  return node.type === 'TSExportAssignment' || node.type === 'ExportAllDeclaration';
}
