import type {
  ArrayExpression,
  ArrowFunctionExpression,
  Expression,
  Function as FunctionNode,
  ObjectExpression,
} from 'oxc-parser';
import { MAX_NESTING } from '../../errors/limits.js';
import type { Extraction } from './extraction.js';
import { Flag, type MemberFacts, type SignatureFacts, type TypeFacts } from './format.js';
import { dottedNameOf, keyOf } from './syntax.js';
import { readValue } from './values.js';

/** The type that a field or parameter with no annotation takes from its initial value. */
export function typeOfInitial(node: Expression | null | undefined, from: Extraction, depth = 0): TypeFacts {
  if (!node || depth > MAX_NESTING) return 'unknown';
  switch (node.type) {
    case 'Literal':
      if ('regex' in node) return 'RegExp';
      return node.value === null ? 'unknown' : typeof node.value;
    case 'TemplateLiteral':
      return 'string';
    case 'ArrowFunctionExpression':
    case 'FunctionExpression':
      return typeOfFunction(node, from);
    case 'NewExpression': {
      const name = dottedNameOf(node.callee) ?? 'unknown';
      return node.typeArguments ? ['<>', name, ...node.typeArguments.params.map((type) => from.type(type))] : name;
    }
    case 'TSAsExpression':
    case 'TSTypeAssertion': {
      const asserted = from.type(node.typeAnnotation);
      return asserted === 'const' ? typeOfInitial(node.expression, from, depth + 1) : asserted;
    }
    case 'TSSatisfiesExpression':
      return typeOfInitial(node.expression, from, depth + 1);
    case 'ArrayExpression':
      return typeOfArray(node, from, depth + 1);
    case 'ObjectExpression':
      return typeOfObject(node, from, depth + 1);
    case 'Identifier':
    case 'MemberExpression':
    case 'UnaryExpression':
    case 'BinaryExpression':
      return ['like', readValue(node, from)];
    default:
      return 'unknown';
  }
}

function typeOfFunction(node: ArrowFunctionExpression | FunctionNode, from: Extraction): TypeFacts {
  const call = from.callSignature(node);
  const { body, returnType, async } = node;
  const isPlain = body?.type === 'Literal' || body?.type === 'TemplateLiteral' || body?.type === 'NewExpression';
  if (isPlain && !returnType && !async) (call[3] as SignatureFacts[])[0]![1] = typeOfInitial(body, from);
  return ['=>', [call]];
}

function typeOfArray({ elements }: ArrayExpression, from: Extraction, depth: number): TypeFacts {
  const types = elements.map((element) => typeOfInitial(element as Expression | null, from, depth));
  const distinct = [...new Map(types.map((type) => [JSON.stringify(type), type])).values()];
  return ['[]', distinct.length > 1 ? ['|', ...distinct] : (distinct[0] ?? 'unknown')];
}

function typeOfObject({ properties }: ObjectExpression, from: Extraction, depth: number): TypeFacts {
  const members: MemberFacts[] = [];
  for (const property of properties) {
    if (property.type === 'SpreadElement') return 'unknown';
    const name = keyOf(property.key, property.computed);
    if (name === undefined) return 'unknown';
    members.push([
      name,
      Flag.initialized,
      from.source.position(property.start),
      typeOfInitial(property.value, from, depth),
    ]);
  }
  return members.length === 0 ? 'unknown' : ['{}', members];
}
