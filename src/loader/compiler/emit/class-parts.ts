// Small questions about the members of a class.

import type { AccessorProperty, Class, Decorator, MethodDefinition, Node, PropertyDefinition } from 'oxc-parser';
import { keyOf } from '../../../scan/facts/syntax.js';
import type { Emission } from './emission.js';
import { decoratorsOf } from './functions.js';

export type Field = PropertyDefinition | AccessorProperty;
export type Member = Field | MethodDefinition;

export function isField(node: Node): node is Field {
  return node.type.endsWith('PropertyDefinition') || node.type.endsWith('AccessorProperty');
}

/** An abstract or `declare` member, or an overload. */
export function isOnlyDeclared(member: Member): boolean {
  return (
    member.type.startsWith('TSAbstract') || (isField(member) ? member.declare === true : member.value.body === null)
  );
}

export function isPrivate({ key }: Member): boolean {
  return key.type === 'PrivateIdentifier';
}

export function constructorOf({ body }: Class): MethodDefinition | undefined {
  return body.body.find(
    (member): member is MethodDefinition =>
      member.type === 'MethodDefinition' && member.kind === 'constructor' && member.value.body !== null,
  );
}

export function foreignDecoratorsOf(node: Node, e: Emission): readonly Decorator[] {
  const decorators = decoratorsOf(node);
  return decorators.length === 0 ? decorators : decorators.filter((decorator) => !e.isOwn(decorator));
}

/** Writes a member's name as an expression. */
export function emitKey(member: Member, e: Emission): void {
  const { key, computed } = member;
  if (e.keys.has(member)) e.out.write(e.keys.get(member)!);
  else if (computed || key.type === 'Literal') e.emitMoved(key);
  else e.out.write(JSON.stringify(keyOf(key, false)));
}

export function emitDecorator({ expression }: Decorator, e: Emission): void {
  const { isInDecorator } = e;
  e.isInDecorator = true;
  e.emitMoved(expression);
  e.isInDecorator = isInDecorator;
}

/** Evaluates a computed key into a variable, which then stands for it. */
export function holdKey(member: Member, variable: string, e: Emission): void {
  e.out.write(`${variable} = `);
  e.emitMoved(member.key);
  e.keys.set(member, variable);
}

/** A private name of our own for a member: where an `accessor` keeps its value, or the true body of a private method. */
export function hiddenNameOf({ start }: Node): string {
  return `#hidden$${start}`;
}
