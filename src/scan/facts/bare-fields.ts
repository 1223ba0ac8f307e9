// Finds the fields that only the container could fill, so that the linker need not follow the type of every field.

import type { Class, Node, PropertyDefinition } from 'oxc-parser';
import type { MemberFacts, TypeFacts } from './format.js';
import { keyOf, walk } from './syntax.js';

const MARKER = /(?:^|\.)(?:Value|Qualifier|Lazy)$/;
const TYPE_NAME = /(?:^|\.)\p{Lu}[^.]*$/u;
const DEFAULT_VALUES = new Set(['Literal', 'TemplateLiteral', 'UnaryExpression', 'ArrayExpression']);

/** Whether the field is written as `Value<>`, `Qualifier<>` or `Lazy<>`, or is left empty and may have an alias of one. */
export function mayBeMarked(node: PropertyDefinition, field: MemberFacts): boolean {
  const names = namesOf(field[3] as TypeFacts);
  if (names.some((name) => MARKER.test(name))) return node.value === null || DEFAULT_VALUES.has(node.value.type);
  const isLeftEmpty = node.value === null && node.decorators.length === 0 && (node.definite || node.optional);
  return Boolean(isLeftEmpty) && names.some((name) => TYPE_NAME.test(name));
}

/** Those of the fields to which the class's own code assigns nothing. */
export function neverAssigned(fields: readonly string[], { body }: Class): string[] {
  const left = new Set(fields);
  walk(body, (node) => {
    const target: Node | undefined = node.type === 'AssignmentExpression' ? node.left : undefined;
    if (target?.type === 'MemberExpression') left.delete(keyOf(target.property, target.computed) ?? '');
    return left.size > 0;
  });
  return [...left];
}

function namesOf(type: TypeFacts): string[] {
  if (typeof type === 'string') return [type];
  if (type[0] === '<>') return [type[1]];
  return type[0] === '|' ? (type.slice(1) as TypeFacts[]).flatMap(namesOf) : [];
}
