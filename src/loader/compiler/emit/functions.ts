// Functions and their parameters, without their types.

import type { ArrowFunctionExpression, Decorator, Function as FunctionNode, Node, Span } from 'oxc-parser';
import type { Emission } from './emission.js';

const MODIFIER = /(public|private|protected|readonly|override|declare|abstract)\b|[a-z]+|\*/y;

/** `atBodyStart` writes what comes before the first statement. */
export function emitFunction(node: FunctionNode, e: Emission, atBodyStart?: () => void): void {
  const { scope: outer, thisText } = e;
  e.thisText = undefined;
  if (node.typeParameters) erase(node.typeParameters, e);
  const ownName = node.type === 'FunctionExpression' && node.id !== null ? [node.id] : [];
  e.enter('block', node.typeParameters || ownName.length > 0 ? [...ownName, ...namesOf(node)] : node.params);
  emitParameters(node.params, e);
  if (node.returnType) erase(node.returnType, e);
  const body = node.body!;
  if (atBodyStart !== undefined) {
    e.out.copyTo(body.start + 1);
    atBodyStart();
  }
  e.enter('function', body.body);
  e.emitStatements(body.body);
  e.scope = outer;
  e.thisText = thisText;
}

export function emitArrowFunction(node: ArrowFunctionExpression, e: Emission): void {
  const { out, scope: outer } = e;
  const { typeParameters, returnType, body } = node;
  const keptText = e.isInDecorator ? thunkWithItsText(node, e) : undefined;
  if (keptText !== undefined) out.insert(node.start, `(${keptText} : `);
  // No line may end after `async` or `return`, or before `=>`. So these tokens move past the lines of a type.
  if (typeParameters) out.replace(typeParameters.start, out.tokenAt(typeParameters.end) + 1, '(');
  e.enter('block', typeParameters ? namesOf(node) : node.params);
  emitParameters(node.params, e);
  if (returnType) out.replace(endOfTokenBefore(returnType.start, e), out.tokenAt(returnType.end) + '=>'.length, ' =>');
  if (body.type === 'BlockStatement') {
    e.enter('function', body.body);
    e.emitStatements(body.body);
  } else e.emit(body);
  if (keptText !== undefined) out.insert(node.end, ')');
  e.scope = outer;
}

/** Decorators take a name from the text of `() => Role`. So where the import can no longer change, that text is kept. */
function thunkWithItsText({ start, end }: ArrowFunctionExpression, e: Emission): string | undefined {
  const text = e.out.text.slice(start, end);
  const [, name = ''] = /^(?:\(\s*[\w$]*\s*\)|[\w$]+) *=> *\[?([\w$]+)\]?$/.exec(text) ?? [];
  const isImport = e.syntax.imports.has(name) && e.scope.find(name)?.kind === 'module';
  const isFinal = isImport ? e.form.isFinal?.(name) : undefined;
  return isFinal && `${isFinal} ? ((${name}) => ${text})(${e.reference(name)})`;
}

/** Erases the modifiers that only TypeScript knows, from `start` up to the name. */
export function eraseModifiers(start: number, name: Span, { out }: Emission): void {
  for (let at = out.tokenAt(start); at < name.start; at = out.tokenAt(MODIFIER.lastIndex)) {
    MODIFIER.lastIndex = at;
    const match = MODIFIER.exec(out.text);
    if (match === null) return;
    if (match[1] !== undefined) out.erase(at, MODIFIER.lastIndex + (out.text[MODIFIER.lastIndex] === ' ' ? 1 : 0));
  }
}

/** The `?` or `!` of a name, and its type. */
export function eraseAnnotation(
  node: Span & { typeAnnotation?: Span | null; optional?: boolean; name?: string },
  e: Emission,
): void {
  if (!node.typeAnnotation && !node.optional) return;
  // A comment may stand between a name and its type, and a pattern ends in its bracket.
  const before = node.typeAnnotation ? endOfTokenBefore(node.typeAnnotation.start, e) : node.end;
  const mark =
    node.name === undefined
      ? before - 1
      : e.out.tokenAt(
          e.out.text.indexOf(node.name, decoratorsOf(node as Node).at(-1)?.end ?? node.start) + node.name.length,
        );
  const start = '?!'.includes(e.out.text[mark]!) ? mark : (node.typeAnnotation?.start ?? node.end);
  e.out.erase(start, node.end);
}

export function erase({ start, end }: Span, { out }: Emission): void {
  out.erase(start, end);
}

export function decoratorsOf(node: Node): readonly Decorator[] {
  return (node as { decorators?: Decorator[] }).decorators ?? [];
}

export function isThisParameter(parameter: Node | undefined): boolean {
  return parameter?.type === 'Identifier' && parameter.name === 'this';
}

function emitParameters(parameters: readonly Node[], e: Emission): void {
  for (const parameter of parameters) {
    const decorators = decoratorsOf(parameter);
    for (const decorator of decorators) erase(decorator, e);
    if (isThisParameter(parameter)) {
      const next = e.out.tokenAt(parameter.end);
      e.out.erase(parameter.start, e.out.text[next] === ',' ? next + 1 : parameter.end);
    } else if (parameter.type === 'TSParameterProperty') {
      eraseModifiers(decorators.at(-1)?.end ?? parameter.start, parameter.parameter, e);
      e.emitBinding(parameter.parameter);
    } else e.emitBinding(parameter);
  }
}

function namesOf({ typeParameters, params }: FunctionNode | ArrowFunctionExpression): Node[] {
  return [...(typeParameters?.params ?? []), ...params];
}

function endOfTokenBefore(position: number, { out }: Emission): number {
  let end = position;
  while (/\s/.test(out.text[end - 1]!)) end--;
  return end;
}
