import type { Argument, CallExpression, Expression, ObjectPropertyKind, TemplateLiteral } from 'oxc-parser';
import { MAX_NESTING } from '../../errors/limits.js';
import type { Extraction } from './extraction.js';
import type { AnnotationFacts, ValueFacts } from './format.js';
import { dottedNameOf, keyOf, unwrap } from './syntax.js';

/** Anything longer is data rather than a setting, and is not worth a place in the cache. */
const LONGEST_CONSTANT = 64 * 1024;

/** An expression, as far as it could be worked out without running it. */
export function readValue(written: Argument, from: Extraction, depth = 0): ValueFacts {
  if (written.type === 'SpreadElement') return ['spread', readValue(written.argument, from, depth + 1)];
  const node = unwrap(written);
  const isManageable = depth <= MAX_NESTING && node.end - node.start <= LONGEST_CONSTANT;
  const value = isManageable ? readExpression(node, from, (part) => readValue(part, from, depth + 1)) : undefined;
  return value === undefined ? ['computed', from.source.excerpt(node)] : value;
}

export function readAnnotations(decorators: readonly Expression[], from: Extraction): AnnotationFacts[] {
  return decorators.map((decorator) => {
    const node = unwrap(decorator);
    const callee = node.type === 'CallExpression' ? unwrap(node.callee as Expression) : node;
    const args = node.type === 'CallExpression' ? node.arguments.map((argument) => readValue(argument, from)) : [];
    // The place of the `@`, which the expression does not include.
    const at = from.source.position(decorator.start - 1);
    return [dottedNameOf(callee) ?? from.source.excerpt(callee), at, ...args];
  });
}

type ReadPart = (node: Argument) => ValueFacts;

function readExpression(node: Expression, from: Extraction, part: ReadPart): ValueFacts | undefined {
  switch (node.type) {
    case 'Literal':
      if ('bigint' in node) return ['bigint', node.bigint];
      if (node.value === Infinity) return ['name', 'Infinity'];
      return 'regex' in node ? undefined : node.value;
    case 'Identifier':
      return ['name', node.name];
    case 'MemberExpression': {
      const name = dottedNameOf(node);
      if (name !== undefined) return ['name', name];
      return [
        'member',
        part(node.object as Expression),
        keyOf(node.property, node.computed) ?? part(node.property as Expression),
      ];
    }
    case 'TemplateLiteral':
      return readTemplate(node, part);
    case 'ArrayExpression':
      return [
        'array',
        ...node.elements.map((element): ValueFacts => (element ? part(element) : ['name', 'undefined'])),
      ];
    case 'ObjectExpression':
      return ['object', ...node.properties.map((property) => readProperty(property, part))];
    case 'UnaryExpression':
      return ['unary', node.operator, part(node.argument)];
    case 'BinaryExpression':
    case 'LogicalExpression':
      return ['binary', node.operator, part(node.left as Expression), part(node.right)];
    case 'ConditionalExpression':
      return ['if', part(node.test), part(node.consequent), part(node.alternate)];
    case 'CallExpression':
      return readCall(node, from, part);
    default:
      return undefined;
  }
}

function readTemplate({ quasis, expressions }: TemplateLiteral, part: ReadPart): ValueFacts {
  const texts = quasis.map(({ value }) => value.cooked ?? value.raw);
  if (expressions.length === 0) return texts[0]!;
  return ['template', texts[0]!, ...expressions.flatMap((expression, index) => [part(expression), texts[index + 1]!])];
}

function readProperty(property: ObjectPropertyKind, part: ReadPart): ValueFacts {
  if (property.type === 'SpreadElement') return part(property);
  return ['entry', keyOf(property.key, property.computed) ?? part(property.key as Expression), part(property.value)];
}

function readCall(node: CallExpression, from: Extraction, part: ReadPart): ValueFacts | undefined {
  const callee = dottedNameOf(unwrap(node.callee as Expression));
  if (callee === 'Object.freeze' && node.arguments.length === 1) return part(node.arguments[0]!);
  return callee === undefined ? undefined : ['call', from.source.excerpt(node), callee, ...node.arguments.map(part)];
}
