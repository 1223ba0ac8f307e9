// Small questions about the syntax tree.

import type { Expression, ModuleExportName, Node, PropertyKey } from 'oxc-parser';

/** An expression without the wrappers that only matter to the type checker, or to `this` in `(0, f)()`. */
export function unwrap(node: Expression): Expression {
  switch (node.type) {
    case 'TSAsExpression':
    case 'TSSatisfiesExpression':
    case 'TSNonNullExpression':
    case 'TSTypeAssertion':
    case 'TSInstantiationExpression':
      return unwrap(node.expression);
    case 'SequenceExpression':
      return node.expressions[0]!.type === 'Literal' ? unwrap(node.expressions.at(-1)!) : node;
    default:
      return node;
  }
}

/** `a.b.c`, if the node is nothing more than that. */
export function dottedNameOf(node: Node): string | undefined {
  switch (node.type) {
    case 'Identifier':
      return node.name;
    case 'TSQualifiedName':
      return join(dottedNameOf(node.left), node.right.name);
    case 'MemberExpression':
      return join(dottedNameOf(unwrap(node.object as Expression)), keyOf(node.property, node.computed));
    default:
      return undefined;
  }
}

/** The name of a property, unless it is computed at run time. */
export function keyOf(key: PropertyKey, computed: boolean): string | undefined {
  if (key.type === 'Literal') return String(key.value);
  if (computed) return undefined;
  if (key.type === 'PrivateIdentifier') return `#${key.name}`;
  return key.type === 'Identifier' ? key.name : undefined;
}

/** What a computed name comes to: `a` for `(…, a = b)`, as compilers write it when they lower a decorator. */
export function computedKeyOf(key: Expression): Node {
  if (key.type === 'SequenceExpression') return computedKeyOf(key.expressions.at(-1)!);
  return key.type === 'AssignmentExpression' ? key.left : key;
}

export function stringOf(node: Node | null | undefined): string | undefined {
  return node?.type === 'Literal' && typeof node.value === 'string' ? node.value : undefined;
}

/** The last name of what a call calls: `__decorate` for `tslib.__decorate(…)`. */
export function calledName(node: Node): string | undefined {
  if (node.type !== 'CallExpression') return undefined;
  const callee = unwrap(node.callee as Expression);
  if (callee.type === 'MemberExpression') return keyOf(callee.property, callee.computed);
  return callee.type === 'Identifier' ? callee.name : undefined;
}

/** The value of the property `name` in an object literal. */
export function propertyOf(node: Node | undefined, name: string): Expression | undefined {
  if (node?.type !== 'ObjectExpression') return undefined;
  for (const property of node.properties) {
    if (property.type === 'Property' && keyOf(property.key, property.computed) === name) return property.value;
  }
  return undefined;
}

/** `c` for `a = b = c`. */
export function assignedValue(node: Expression): Expression {
  let value = unwrap(node);
  while (value.type === 'AssignmentExpression' && value.operator === '=') value = unwrap(value.right);
  return value;
}

/** Visits nodes in the order of the source, and goes below those for which `visit` returns true. */
export function walk(root: Node, visit: (node: Node, parent: Node | undefined) => boolean): void {
  const pending: [Node, Node | undefined][] = [[root, undefined]];
  for (let next = pending.pop(); next !== undefined; next = pending.pop()) {
    const [node, parent] = next;
    if (!visit(node, parent)) continue;
    const children = Object.values(node).flat().filter(isNode);
    for (const child of children.toReversed()) pending.push([child, node]);
  }
}

function isNode(value: unknown): value is Node {
  return typeof value === 'object' && value !== null && 'type' in value;
}

function join(owner: string | undefined, name: string | undefined): string | undefined {
  return owner === undefined || name === undefined || name.includes('.') ? undefined : `${owner}.${name}`;
}

/** The name in an import or export, which may be written as a string. */
export function nameOf(name: ModuleExportName): string {
  return name.type === 'Identifier' ? name.name : name.value;
}
