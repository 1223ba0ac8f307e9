// Expressions that read, call or assign a name which the output does not have as a plain variable.

import type { CallExpression, MemberExpression, NewExpression, Node, TaggedTemplateExpression } from 'oxc-parser';
import { dottedNameOf, keyOf, stringOf } from '../../../scan/facts/syntax.js';
import { type Emission, LOADER } from './emission.js';
import { erase } from './functions.js';
import { literalOf } from './namespaces.js';

type Identifier = Extract<Node, { type: 'Identifier' }>;

const WRAPPERS = new Set([
  'TSAsExpression',
  'TSSatisfiesExpression',
  'TSNonNullExpression',
  'TSTypeAssertion',
  'TSInstantiationExpression',
]);

/** How the expression that is being emitted uses the identifier or member at its heart. */
export class Uses {
  called: Node | undefined;
  constructed: Node | undefined;
  assigned: Node | undefined;
}

export function emitIdentifier(node: Identifier, uses: Uses, e: Emission): void {
  const alias = e.aliasOf(node.name);
  if (alias === undefined) return;
  let text = alias.read();
  if (node === uses.assigned) text = alias.target ?? text;
  else if (node === uses.called && alias.isProperty) text = `(0, ${text})`;
  else if (node === uses.constructed && text.endsWith(')')) text = `(${text})`;
  if (text !== node.name) e.out.replace(node.start, node.end, text);
}

/** `{ name }` needs a value of its own once the name is written otherwise. */
export function expandShorthand(value: Node, e: Emission): void {
  const { name, start } = (value.type === 'AssignmentPattern' ? value.left : value) as Identifier;
  const alias = e.aliasOf(name);
  if (alias !== undefined && alias.read() !== name)
    e.out.insert(start, name === '__proto__' ? '["__proto__"]: ' : `${name}: `);
}

export function emitMember(node: MemberExpression, uses: Uses, e: Emission): void {
  const value = e.isTypeScript && node !== uses.called && node !== uses.assigned ? constantOf(node, e) : undefined;
  if (value !== undefined) return e.out.replace(node.start, node.end, literalOf(value));
  e.emit(node.object);
  if (node.computed) e.emit(node.property);
}

export function emitCall(
  node: CallExpression | NewExpression | TaggedTemplateExpression,
  uses: Uses,
  e: Emission,
): void {
  const callee = node.type === 'TaggedTemplateExpression' ? node.tag : node.callee;
  // As in tsc's output, an import that is called in parentheses keeps its module as `this`.
  uses.called = callee.start === node.start || callee.type === 'MemberExpression' ? callee : undefined;
  if (node.type === 'NewExpression') uses.constructed = rootOf(callee);
  e.emit(callee);
  if (node.typeArguments) erase(node.typeArguments, e);
  if (node.type === 'TaggedTemplateExpression') return e.emit(node.quasi);
  const code = evaluatesText(node, callee) ? node.arguments.at(-1) : undefined;
  for (const argument of node.arguments) {
    if (argument === code && code.type !== 'SpreadElement') emitCode(code, e);
    else e.emit(argument);
  }
}

export function emitAssignment(node: Node, target: Node, value: Node | null, uses: Uses, e: Emission): void {
  let observer: string | undefined;
  if (mayBeObserved(target, e)) e.out.insert(node.start, () => (observer === undefined ? '' : ` ${observer}(`));
  if (target.type === 'MemberExpression') e.emit((uses.assigned = target));
  else observer = emitTarget(target, uses, e);
  e.emit(value);
  if (observer !== undefined) e.out.insert(node.end, ')');
}

/** Returns the function that must be called after the assignment, if there is one. */
export function emitTarget(target: Node, uses: Uses, e: Emission): string | undefined {
  let observer: string | undefined;
  const visit = (node: Node | null): void => {
    if (node === null) return;
    if (node.type === 'ArrayPattern') return node.elements.forEach(visit);
    if (node.type === 'ObjectPattern') return node.properties.forEach(visit);
    if (node.type === 'RestElement') return visit(node.argument);
    if (node.type === 'Property') {
      if (node.computed) e.emit(node.key);
      if (node.shorthand) expandShorthand(node.value, e);
      return visit(node.value);
    }
    if (node.type === 'AssignmentPattern') {
      visit(node.left);
      return e.emit(node.right);
    }
    const assigned = (uses.assigned = withoutTypes(node));
    e.emit(node);
    if (assigned.type === 'Identifier') observer = e.aliasOf(assigned.name)?.observe?.() ?? observer;
  };
  visit(target);
  return observer;
}

function mayBeObserved(target: Node, e: Emission): boolean {
  const node = withoutTypes(target);
  return node.type === 'Identifier' ? e.aliasOf(node.name)?.observe !== undefined : node.type !== 'MemberExpression';
}

/** The value of a const enum's member, which tsc writes in its place. */
function constantOf(node: MemberExpression, e: Emission): string | number | undefined {
  const root = rootOf(node);
  const prefix = root.type === 'Identifier' ? e.prefixOfPossibleEnum(root.name) : undefined;
  if (prefix === undefined) return undefined;
  const [owner, key] = [dottedNameOf(withoutTypes(node.object)), keyOf(node.property, node.computed)];
  const members = owner === undefined || key === undefined ? undefined : e.questions.constEnum(prefix + owner);
  if (members === undefined || !Object.hasOwn(members, key!)) return undefined;
  const imported = e.syntax.imports.get((root as Identifier).name);
  if (imported !== undefined && e.options.isolatedModules) imported.request.isAlwaysKept = true;
  return members[key!];
}

function evaluatesText(call: CallExpression | NewExpression, callee: Node): boolean {
  // The constructor of async functions has no global name, so it is known by what it is given.
  if (call.type === 'NewExpression' && /\b(?:return|await) import\(/.test(stringOf(call.arguments.at(-1)) ?? ''))
    return true;
  const node = callee.type === 'SequenceExpression' ? callee.expressions.at(-1)! : callee;
  const pattern =
    call.type === 'NewExpression' ? /^(?:Async|Generator|AsyncGenerator)?Function$/ : /^(?:eval|Function)$/;
  return node.type === 'Identifier' && pattern.test(node.name);
}

/** Packages hide `import()` from their compilers in `new Function('return import(name)')`. It must reach the loader too. */
function emitCode(code: Node, e: Emission): void {
  const isHarmless = code.type === 'Literal' && !String(code.value).includes('import');
  if (isHarmless || e.form.importFunction() === undefined) return e.emit(code);
  e.out.insert(code.start, `(typeof ${LOADER} === "object" ? ${LOADER}.redirectImports : (code) => code)((`);
  e.emit(code);
  e.out.insert(code.end, '))');
}

function withoutTypes(node: Node): Node {
  return WRAPPERS.has(node.type) ? withoutTypes((node as { expression: Node }).expression) : node;
}

/** `a` of `a.b[c].d`. */
function rootOf(start: Node): Node {
  let node = start;
  for (;;) {
    if (node.type === 'MemberExpression') node = node.object;
    else if (node.type === 'TaggedTemplateExpression') node = node.tag;
    else if (node.type === 'TSNonNullExpression') node = node.expression;
    else return node;
  }
}
