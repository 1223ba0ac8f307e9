import type { Node, TSModuleDeclaration } from 'oxc-parser';
import { dottedNameOf } from './syntax.js';

/** The names that a declaration or a pattern binds, added to `names`. */
export function namesBoundBy(node: Node | null, names: string[] = []): string[] {
  switch (node?.type) {
    case 'Identifier':
      names.push(node.name);
      return names;
    case 'ObjectPattern':
      for (const part of node.properties) namesBoundBy(part.type === 'Property' ? part.value : part, names);
      return names;
    case 'ArrayPattern':
      for (const element of node.elements) namesBoundBy(element, names);
      return names;
    case 'AssignmentPattern':
      return namesBoundBy(node.left, names);
    case 'RestElement':
      return namesBoundBy(node.argument, names);
    case 'TSParameterProperty':
      return namesBoundBy(node.parameter, names);
    case 'VariableDeclaration':
      for (const { id } of node.declarations) namesBoundBy(id, names);
      return names;
    case 'ClassDeclaration':
    case 'FunctionDeclaration':
    case 'TSEnumDeclaration':
    case 'TSImportEqualsDeclaration':
      return namesBoundBy(node.id, names);
    case 'TSModuleDeclaration':
      names.push(pathOfNamespace(node as TSModuleDeclaration)[0]!);
      return names;
    default:
      return names;
  }
}

/** `['A', 'B']` for `namespace A.B`. */
export function pathOfNamespace({ id }: TSModuleDeclaration): string[] {
  return dottedNameOf(id)?.split('.') ?? [''];
}
