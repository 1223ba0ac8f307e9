import type { Node } from 'oxc-parser';

/** Visits a tree, parents first and in no other order. `enter` returns false to leave out what is below a node. */
export function walkSyntax(root: Node, enter: (node: Node) => boolean): void {
  const pending: object[] = [root];
  for (let item = pending.pop(); item !== undefined; item = pending.pop()) {
    if (typeof (item as Node).type === 'string' && !enter(item as Node)) continue;
    for (const child of Object.values(item)) if (typeof child === 'object' && child !== null) pending.push(child);
  }
}

/** The line and column of an offset, from 1. */
export function positionAt(text: string, offset: number): { line: number; column: number } {
  const before = text.slice(0, offset);
  return { line: before.split('\n').length, column: offset - before.lastIndexOf('\n') };
}

export function isFunction({ type }: Node): boolean {
  return type === 'FunctionDeclaration' || type === 'FunctionExpression' || type === 'ArrowFunctionExpression';
}
