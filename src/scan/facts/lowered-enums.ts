import type { Expression, ExpressionStatement, Node } from 'oxc-parser';
import type { Extraction } from './extraction.js';
import { pack } from './format.js';
import { keyOf } from './syntax.js';
import { readValue } from './values.js';

/** Reads an enum back from `(function (E) { E["A"] = "a"; E[(E["B"] = 1)] = "B"; })(E || (E = {}))`. */
export function readLoweredEnum({ expression: call }: ExpressionStatement, from: Extraction): void {
  if (call.type !== 'CallExpression' || call.callee.type !== 'FunctionExpression') return;
  const [argument] = call.arguments;
  if (argument?.type !== 'LogicalExpression' || argument.left.type !== 'Identifier') return;
  const members = call.callee.body?.body.map(memberIn) ?? [];
  if (members.length === 0 || !members.every((member) => member !== undefined)) return;

  const { name } = argument.left;
  const at = from.source.position(call.start);
  from.module.declare({ name, at, kind: 'enum' });
  const scope = from.module.namespace(name, at);
  for (const [key, value] of members)
    scope.declare({ name: key, at, exported: 1, value: pack(readValue(value, from)) });
}

function memberIn(statement: Node): [name: string, value: Expression] | undefined {
  const outer = statement.type === 'ExpressionStatement' ? statement.expression : undefined;
  if (outer?.type !== 'AssignmentExpression' || outer.left.type !== 'MemberExpression' || !outer.left.computed)
    return undefined;
  const { left, right } = outer.left.property.type === 'AssignmentExpression' ? outer.left.property : outer;
  const name = left.type === 'MemberExpression' ? keyOf(left.property, left.computed) : undefined;
  return name === undefined ? undefined : [name, right];
}
