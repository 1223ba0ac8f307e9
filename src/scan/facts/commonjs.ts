// The exports of CommonJS, written by hand or by a compiler.

import type { CallExpression, Expression, ExpressionStatement, ObjectExpression } from 'oxc-parser';
import type { DocTag } from './doc-comments.js';
import type { Extraction } from './extraction.js';
import type { ModuleFacts } from './format.js';
import { assignedValue, calledName, dottedNameOf, keyOf, propertyOf, stringOf } from './syntax.js';
import { readBinding, referenceTo, requiredSpecifier } from './variables.js';

const EXPORTS = /^(?:module\.)?exports$/;
const ONE_EXPORT = /^(?:module\.)?exports\.([^.]+)$/;

export function readCommonJs(statement: ExpressionStatement, from: Extraction): void {
  const { expression } = statement;
  if (expression.type === 'CallExpression') readExportingCall(expression, from);
  const tags = from.docs.before(statement);
  for (let node = expression; node.type === 'AssignmentExpression'; node = node.right) {
    const target = dottedNameOf(node.left) ?? '';
    const name = ONE_EXPORT.exec(target)?.[1];
    if (name !== undefined) exportValue(name, node.right, tags, from);
    else if (target === 'module.exports') assignModule(node.right, tags, from);
  }
}

function assignModule(written: Expression, tags: readonly DocTag[], from: Extraction): void {
  const value = assignedValue(written);
  markCommonJs(from);
  if (value.type === 'ObjectExpression') exportProperties(value, from);
  else if (calledName(value) !== '__toCommonJS') from.module.facts.assigned = nameFor(value, 'default', tags, from);
}

function readExportingCall(call: CallExpression, from: Extraction): void {
  const [first, second, third] = call.arguments as (Expression | undefined)[];
  if (first === undefined || second === undefined) return;
  const isOnExports = EXPORTS.test(dottedNameOf(first) ?? '');
  const helper = calledName(call);
  if (helper === '__exportStar') exportAll(first, from);
  else if (helper === '__reExport') exportAll(second, from);
  else if (helper === 'assign' && isOnExports && second.type === 'ObjectExpression') exportProperties(second, from);
  else if (helper === '__export' && second.type === 'ObjectExpression') exportProperties(second, from, returnedBy);
  else if (helper === 'defineProperty' && isOnExports) {
    const name = stringOf(second);
    const value = propertyOf(third, 'value') ?? returnedBy(propertyOf(third, 'get'));
    if (name !== undefined && name !== '__esModule' && value !== undefined) exportValue(name, value, [], from);
  }
}

function exportProperties(
  { properties }: ObjectExpression,
  from: Extraction,
  valueOf = (node: Expression): Expression | undefined => node,
): void {
  for (const property of properties) {
    if (property.type === 'SpreadElement') {
      exportAll(property.argument, from);
      continue;
    }
    const name = keyOf(property.key, property.computed);
    const value = valueOf(property.value);
    if (name !== undefined && value !== undefined) exportValue(name, value, from.docs.before(property), from);
  }
}

function exportAll(node: Expression, from: Extraction): void {
  const specifier = requiredSpecifier(node);
  markCommonJs(from);
  if (specifier !== undefined) from.module.exportAllOf(specifier);
}

function exportValue(name: string, written: Expression, tags: readonly DocTag[], from: Extraction): void {
  const value = assignedValue(written);
  markCommonJs(from);
  // tsc first sets every export to `void 0`, and later passes a class through its decorators.
  if (value.type === 'UnaryExpression' && value.operator === 'void') return;
  const decorated = from.lowered?.decoratedBy(value);
  from.module.export(name, decorated ?? nameFor(value, name, tags, from));
}

/** The name of an exported value. One that is written in place is declared first. */
function nameFor(value: Expression, exported: string, tags: readonly DocTag[], from: Extraction): string {
  const reference = referenceTo(value, from);
  if (reference !== undefined) return reference;
  const ownName = value.type === 'ClassExpression' ? value.id?.name : undefined;
  const wanted = ownName ?? exported;
  const name = from.module.has(wanted) ? `${wanted}@${value.start}` : wanted;
  from.module.declare(readBinding(value, { name, start: value.start, tags }, true, from));
  return name;
}

function returnedBy(getter: Expression | undefined): Expression | undefined {
  if (getter?.type !== 'ArrowFunctionExpression' && getter?.type !== 'FunctionExpression') return undefined;
  if (getter.body?.type !== 'BlockStatement') return (getter.body ?? undefined) as Expression | undefined;
  const [statement] = getter.body.body;
  return statement?.type === 'ReturnStatement' ? (statement.argument ?? undefined) : undefined;
}

function markCommonJs(from: Extraction): void {
  (from.module.facts as ModuleFacts).commonjs = true;
}
