// Which names a statement declares, once the types are gone.

import type { Node } from 'oxc-parser';
import { namesBoundBy } from '../../../scan/facts/bound-names.js';

/** The declaration inside an `export`, or else the statement itself. */
export function declarationIn(statement: Node): Node {
  const isExport = statement.type === 'ExportNamedDeclaration' || statement.type === 'ExportDefaultDeclaration';
  return (isExport && statement.declaration) || statement;
}

/** It leaves nothing in the JavaScript. */
export function isOnlyType(node: Node): boolean {
  switch (node.type) {
    case 'TSInterfaceDeclaration':
    case 'TSTypeAliasDeclaration':
    case 'TSDeclareFunction':
    case 'TSNamespaceExportDeclaration':
      return true;
    case 'TSModuleDeclaration':
      return node.declare || (node.body?.body ?? []).every(leavesNamespaceEmpty);
    case 'TSImportEqualsDeclaration':
      return node.importKind === 'type';
    case 'VariableDeclaration':
    case 'ClassDeclaration':
    case 'TSEnumDeclaration':
      return node.declare === true;
    default:
      return false;
  }
}

/** To tsc a namespace exists if it declares a value, even with `declare`. */
function leavesNamespaceEmpty(statement: Node): boolean {
  const node = declarationIn(statement);
  if (node.type === 'TSModuleDeclaration') return (node.body?.body ?? []).every(leavesNamespaceEmpty);
  return ['TSInterfaceDeclaration', 'TSTypeAliasDeclaration', 'TSImportEqualsDeclaration'].includes(statement.type)
    ? true
    : node.type === 'TSInterfaceDeclaration' || node.type === 'TSTypeAliasDeclaration';
}

/** The `var`s of the statements inside this one, which belong to the function around it. */
export function hoistedFrom(node: Node | null, names: string[]): void {
  switch (node?.type) {
    case 'VariableDeclaration':
      if (node.kind === 'var' && !node.declare) namesBoundBy(node, names);
      return;
    case 'BlockStatement':
      return node.body.forEach((statement) => hoistedFrom(statement, names));
    case 'IfStatement':
      hoistedFrom(node.consequent, names);
      return hoistedFrom(node.alternate, names);
    case 'ForStatement':
      hoistedFrom(node.init, names);
      return hoistedFrom(node.body, names);
    case 'ForInStatement':
    case 'ForOfStatement':
      hoistedFrom(node.left, names);
      return hoistedFrom(node.body, names);
    case 'WhileStatement':
    case 'DoWhileStatement':
    case 'LabeledStatement':
    case 'CatchClause':
      return hoistedFrom(node.body, names);
    case 'TryStatement':
      return [node.block, node.handler, node.finalizer].forEach((part) => hoistedFrom(part, names));
    case 'SwitchStatement':
      return node.cases.flatMap(({ consequent }) => consequent).forEach((statement) => hoistedFrom(statement, names));
  }
}
