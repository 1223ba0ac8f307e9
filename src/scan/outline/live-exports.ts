import type { Node, Program } from 'oxc-parser';
import { isFunction, walkSyntax } from './syntax-walk.js';

/** Whether an export can take another value after the module has been evaluated. A namesake in a function counts. */
export function hasLiveExports(program: Program): boolean {
  const variables = exportedVariables(program);
  if (variables.size === 0) return false;
  let found = false;
  const findAssignments = (node: Node): boolean => {
    const target = assignedBy(node);
    found ||= target !== undefined && namesBoundBy(target).some((name) => variables.has(name));
    return !found;
  };
  walkSyntax(program, (node) => {
    const runsLater = isFunction(node) || node.type === 'ClassBody';
    if (runsLater) walkSyntax(node, findAssignments);
    return !runsLater && !found;
  });
  return found;
}

/** The variables in a pattern, or on the left of an assignment. */
export function namesBoundBy(node: Node | null): string[] {
  switch (node?.type) {
    case 'Identifier':
      return [node.name];
    case 'ObjectPattern':
      return node.properties.flatMap((property) =>
        namesBoundBy(property.type === 'Property' ? property.value : property),
      );
    case 'ArrayPattern':
      return node.elements.flatMap(namesBoundBy);
    case 'AssignmentPattern':
      return namesBoundBy(node.left);
    case 'RestElement':
      return namesBoundBy(node.argument);
    case 'VariableDeclaration':
      return node.declarations.flatMap(({ id }) => namesBoundBy(id));
    case 'ClassDeclaration':
    case 'FunctionDeclaration':
      return namesBoundBy(node.id);
    default:
      return [];
  }
}

function exportedVariables(program: Program): Set<string> {
  const variables = new Set<string>();
  const exported: string[] = [];
  for (const statement of program.body) {
    const isExport = statement.type === 'ExportNamedDeclaration';
    const node = isExport ? statement.declaration : statement;
    if (node?.type === 'VariableDeclaration' && node.kind !== 'const')
      for (const name of namesBoundBy(node)) variables.add(name);
    if (isExport)
      exported.push(...namesBoundBy(node), ...statement.specifiers.flatMap(({ local }) => namesBoundBy(local)));
  }
  return new Set(exported.filter((name) => variables.has(name)));
}

function assignedBy(node: Node): Node | undefined {
  if (node.type === 'UpdateExpression') return node.argument;
  const assignsLeft =
    node.type === 'AssignmentExpression' || node.type === 'ForOfStatement' || node.type === 'ForInStatement';
  return assignsLeft && node.left.type !== 'VariableDeclaration' ? node.left : undefined;
}
