// Declarations, and the `import` and `export` around them.

import type { ExportDefaultDeclaration, Function as FunctionNode, Node, VariableDeclaration } from 'oxc-parser';
import { emitClassDeclaration } from './classes.js';
import { namesBoundBy } from '../../../scan/facts/bound-names.js';
import { declarationIn, isOnlyType } from './declared-names.js';
import { DEFAULT_EXPORT, type Emission } from './emission.js';
import { emitFunction, eraseAnnotation } from './functions.js';
import { emitEnum, emitImportEquals, emitNamespace } from './namespaces.js';

const ENDS_IN_EXPRESSION = new Set(['ExpressionStatement', 'VariableDeclaration', 'ReturnStatement', 'ThrowStatement']);

export function emitStatement(statement: Node, e: Emission): void {
  const { out } = e;
  const node = declarationIn(statement);
  const isAtTop = e.scope.prefix !== undefined;
  if (isOnlyType(node)) return eraseStatement(statement, e);
  switch (node.type) {
    case 'ImportDeclaration':
    case 'ExportAllDeclaration':
    case 'ExportNamedDeclaration': {
      const request = e.syntax.requests.get(node);
      out.insert(node.start, () => (request && e.form.request(request)) || ';');
      return e.isTypeScript ? out.erase(node.start, node.end) : out.blank(node.start, node.end, ';'.length);
    }
    case 'ClassDeclaration':
      return isAtTop ? emitClassDeclaration(node, statement, e) : emitLocalClass(node, e);
    case 'FunctionDeclaration':
      return emitFunctionDeclaration(node, statement, e);
    case 'TSEnumDeclaration':
      return emitEnum(node, statement, e);
    case 'TSModuleDeclaration':
      return emitNamespace(node as Parameters<typeof emitNamespace>[0], statement, e);
    case 'TSImportEqualsDeclaration':
      return emitImportEquals(node, statement, e);
    case 'TSExportAssignment':
      if (node.expression.type === 'Identifier' && !e.syntax.isValue(node.expression.name))
        return eraseStatement(node, e);
      // tsc assigns it last, so it may name what is declared below.
      e.lastly.add(() => {
        out.write('\n;module.exports = ');
        e.emitMoved(node.expression);
        out.write(';');
      });
      return eraseStatement(node, e);
  }
  if (statement.type === 'ExportDefaultDeclaration') return emitDefaultValue(statement, e);
  if (node !== statement) out.blank(statement.start, node.start);
  if (node.type === 'VariableDeclaration' && isAtTop) return emitTopVariables(node, e);
  e.emit(node);
  if (ENDS_IN_EXPRESSION.has(node.type)) terminate(node, e);
}

export function emitDeclarators({ kind, declarations }: VariableDeclaration, e: Emission): void {
  e.needsLowering ||= kind.endsWith('using');
  for (const { id, init, end } of declarations) {
    e.emitBinding(id);
    e.emit(init);
    // A `var` inside a block may be one that the module exports.
    const alias =
      kind === 'var' && init !== null
        ? namesBoundBy(id)
            .map((name) => e.aliasOf(name))
            .find((it) => it?.observe)
        : undefined;
    if (alias !== undefined) e.out.insert(end, `, $observed = ${alias.observe!()}()`);
  }
}

export function emitBinding(node: Node | null, e: Emission): void {
  switch (node?.type) {
    case 'Identifier':
      break;
    case 'ObjectPattern':
      for (const part of node.properties) {
        if (part.type === 'Property' && part.computed) e.emit(part.key);
        emitBinding(part.type === 'Property' ? part.value : part, e);
      }
      break;
    case 'ArrayPattern':
      for (const element of node.elements) emitBinding(element, e);
      break;
    case 'RestElement':
      emitBinding(node.argument, e);
      break;
    case 'AssignmentPattern':
      emitBinding(node.left, e);
      return e.emit(node.right);
    default:
      return;
  }
  eraseAnnotation(node, e);
}

/** Where a type is erased or a name rewritten, the next line could otherwise continue this statement. */
function terminate({ end }: Node, { out }: Emission): void {
  if (out.text[end - 1] !== ';' && out.text[end] !== '}') out.insert(end, ';');
}

function eraseStatement(statement: Node, { out }: Emission): void {
  const node = declarationIn(statement);
  const start = node.type === 'ClassDeclaration' ? node.decorators[0]?.start : undefined;
  out.replace(Math.min(statement.start, start ?? Infinity), statement.end, ';');
}

function emitLocalClass(node: Parameters<typeof emitClassDeclaration>[0], e: Emission): void {
  const { exporter } = e;
  e.exporter = undefined;
  emitClassDeclaration(node, node, e);
  e.exporter = exporter;
}

/** The exports of a module's functions are set up at its start, since they are hoisted. */
function emitFunctionDeclaration(node: FunctionNode, statement: Node, e: Emission): void {
  const { out } = e;
  if (node !== statement) out.blank(statement.start, node.start);
  if (node.id === null) {
    let at = out.tokenAt(out.text.indexOf('function', node.start) + 'function'.length);
    if (node.generator) at++;
    out.insert(at, ` ${DEFAULT_EXPORT}`);
  }
  emitFunction(node, e);
  if (e.scope.kind === 'namespace') out.insert(node.end, e.exporter!.publish(node.id!.name));
}

function emitDefaultValue(statement: ExportDefaultDeclaration, e: Emission): void {
  const { out, form } = e;
  if (e.syntax.defaultName === undefined) return eraseStatement(statement, e);
  const afterKeywords = out.tokenAt(statement.start + 'export'.length) + 'default'.length;
  // A function or class takes its name from what it is assigned to.
  const [before, after] = form.namesDefault ? ['{ default:', ' }.default'] : ['(0,', ')'];
  out.replace(statement.start, afterKeywords, `const ${DEFAULT_EXPORT} = ${before}`);
  e.emit(statement.declaration);
  const end = out.text[statement.end - 1] === ';' ? statement.end - 1 : statement.end;
  out.replace(end, statement.end, `${after};${form.publish(DEFAULT_EXPORT)}`);
}

/** Each variable is published before the next is worked out, which may read it from the exports. */
function emitTopVariables(node: VariableDeclaration, e: Emission): void {
  const { out, scope } = e;
  e.needsLowering ||= node.kind.endsWith('using');
  node.declarations.forEach((declarator, index) => {
    const names = namesBoundBy(declarator.id);
    if (declarator.id.type !== 'Identifier') e.enter('block', [declarator.id]);
    e.emitBinding(declarator.id);
    e.scope = scope;
    const { init } = declarator;
    const published = init === null ? '' : names.map((name) => e.exporter!.publish(name)).join('');
    // In tsc's output a namespace's variable is only a property, which gives a function no name.
    const staysNameless =
      scope.kind === 'namespace' && published !== '' && /(?:Function|Class)Expression$/.test(init!.type);
    if (staysNameless) out.insert(init!.start, '(0, ');
    e.emit(init);
    if (staysNameless) out.insert(init!.end, ')');
    if (index === node.declarations.length - 1) {
      terminate(node, e);
      if (published !== '') out.insert(node.end, `;${published}`);
    } else if (published !== '') {
      const comma = out.tokenAfter(declarator);
      out.replace(comma, comma + 1, `;${published} ${node.kind} `);
    }
  });
}
