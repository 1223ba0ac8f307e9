import type { Expression, Node, ObjectPattern, TSType, VariableDeclaration } from 'oxc-parser';
import { namesBoundBy } from './bound-names.js';
import { type Heading, readClass, readFunction, startBinding } from './declarations.js';
import type { DocTag } from './doc-comments.js';
import type { Extraction } from './extraction.js';
import { type BindingFacts, pack, type TypeFacts } from './format.js';
import { typeOfInitial } from './initial-types.js';
import type { ScopeBuilder } from './scope-builder.js';
import { assignedValue, calledName, dottedNameOf, keyOf, stringOf, unwrap } from './syntax.js';
import { readValue } from './values.js';

/** What compilers wrap around `require()`. */
const INTEROP_HELPERS = /^_+(importStar|importDefault|toESM|interop_?require\w+)$/i;

/** Anything longer is data, whose type is not worth a place in the cache. */
const LONGEST_TYPED = 4096;

/** Declares the variables of one statement, and returns their names. */
export function declareVariables(
  node: VariableDeclaration,
  tags: readonly DocTag[],
  scope: ScopeBuilder,
  from: Extraction,
): string[] {
  // Bundlers write every constant as a `var`.
  const isConstant = node.kind === 'const' || from.lowered !== undefined;
  return node.declarations.flatMap(({ id, init }) => {
    if (id.type === 'ObjectPattern') return declarePattern(id, init && referenceTo(init, from), scope, from);
    if (id.type !== 'Identifier') return declareNamesIn(id, scope, from);
    const heading = { name: id.name, start: id.start, tags };
    const binding = init ? readBinding(init, heading, isConstant, from) : startBinding(heading, undefined, from);
    const type = id.typeAnnotation?.typeAnnotation;
    if (type !== undefined && binding.kind === undefined) addDeclaredType(binding, type, from);
    scope.declare(binding);
    return [id.name];
  });
}

/** What a name stands for, given the expression that it is bound to. */
export function readBinding(
  initial: Expression,
  heading: Heading,
  isConstant: boolean,
  from: Extraction,
): BindingFacts {
  const value = assignedValue(initial);
  const inside = value.type === 'ClassExpression' ? value : from.lowered?.classInside(value);
  if (inside !== undefined)
    return readClass(inside, { ...heading, tags: [...heading.tags, ...from.docs.before(inside)] }, from);
  if (value.type === 'ArrowFunctionExpression' || value.type === 'FunctionExpression') {
    return readFunction(value, heading, from);
  }

  const binding = startBinding(heading, undefined, from);
  const renames = isConstant || from.isJavaScript ? referenceTo(value, from) : undefined;
  if (renames !== undefined && (isConstant || renames.includes('@'))) binding.renames = renames;
  else if (isConstant) binding.value = pack(readValue(value, from));
  const type = isConstant ? impliedTypeOf(initial, from) : undefined;
  if (type !== undefined) binding.valueType = pack(type);
  return binding;
}

/** That of an assertion, or of an object or a list whose literals widen. Undefined if a part is not known. */
function impliedTypeOf(initial: Expression, from: Extraction): TypeFacts | undefined {
  if (initial.type === 'TSAsExpression' || initial.type === 'TSTypeAssertion') {
    const asserted = from.type(initial.typeAnnotation);
    return asserted === 'const' ? undefined : asserted;
  }
  const isBare = initial.type === 'ObjectExpression' || initial.type === 'ArrayExpression';
  if (!isBare || from.isJavaScript || initial.end - initial.start > LONGEST_TYPED) return undefined;
  // `typeOfInitial` would widen a part that is `as const`.
  if (/\bas const\b/.test(from.source.text.slice(initial.start, initial.end))) return undefined;
  const type = typeOfInitial(initial, from);
  return JSON.stringify(type).includes('"unknown"') ? undefined : type;
}

/** The dotted name of an expression, where `require('x')` counts as a name. */
export function referenceTo(written: Expression, from: Extraction): string | undefined {
  const node = unwrap(written);
  const specifier = requiredSpecifier(node);
  if (specifier !== undefined) return from.module.importUnnamed(specifier, '*');
  if (node.type !== 'MemberExpression') return dottedNameOf(node);
  const key = keyOf(node.property, node.computed);
  const owner = key === undefined || key.includes('.') ? undefined : referenceTo(node.object as Expression, from);
  return owner && `${owner}.${key}`;
}

export function requiredSpecifier(node: Expression): string | undefined {
  if (node.type === 'AwaitExpression' && node.argument.type === 'ImportExpression')
    return stringOf(node.argument.source);
  if (node.type !== 'CallExpression' || node.arguments[0] === undefined) return undefined;
  const name = calledName(node) ?? '';
  if (name === 'require') return stringOf(node.arguments[0]);
  return INTEROP_HELPERS.test(name) ? requiredSpecifier(node.arguments[0] as Expression) : undefined;
}

function addDeclaredType(binding: BindingFacts, type: TSType, from: Extraction): void {
  const facts = from.type(type);
  const hasValue = binding.value !== undefined || binding.renames !== undefined;
  const isFunction = facts[0] === '=>' || (facts[0] === '<>' && facts[1] === 'Function');
  if (isFunction && binding.renames === undefined) binding.kind = 'function';
  if (!hasValue && Array.isArray(facts) && facts[0] === 'typeof' && facts.length === 2) binding.renames = facts[1];
  else binding.valueType = pack(facts);
}

function declarePattern(
  pattern: ObjectPattern,
  owner: string | null | undefined,
  scope: ScopeBuilder,
  from: Extraction,
): string[] {
  return pattern.properties.flatMap((property) => {
    if (property.type !== 'Property' || property.value.type !== 'Identifier')
      return declareNamesIn(property, scope, from);
    const binding: BindingFacts = { name: property.value.name, at: from.source.position(property.start) };
    const key = keyOf(property.key, property.computed);
    if (owner && key !== undefined) binding.renames = `${owner}.${key}`;
    scope.declare(binding);
    return [binding.name];
  });
}

/** Nothing is known of these but that they exist. */
function declareNamesIn(pattern: Node, scope: ScopeBuilder, from: Extraction): string[] {
  const names = namesBoundBy(pattern.type === 'Property' ? pattern.value : pattern);
  for (const name of names) scope.declare({ name, at: from.source.position(pattern.start) });
  return names;
}
