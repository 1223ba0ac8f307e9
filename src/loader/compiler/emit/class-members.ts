// The body of a class: members without their types, parameter properties, accessors, and fields that are assigned.

import type { Class, MethodDefinition, Node } from 'oxc-parser';
import { keyOf } from '../../../scan/facts/syntax.js';
import {
  constructorOf,
  emitKey,
  type Field,
  hiddenNameOf,
  isField,
  isOnlyDeclared,
  isPrivate,
  type Member,
} from './class-parts.js';
import { namesBoundBy } from '../../../scan/facts/bound-names.js';
import type { Emission } from './emission.js';
import { emitFunction, erase, eraseModifiers } from './functions.js';
import { propertyAccess } from './output.js';
import { type Decorated, privateForwardsOf } from './standard-decorators.js';

const DESCRIPTOR = 'enumerable: true, configurable: true, writable: true';

export class ClassBody {
  readonly #node: Class;
  readonly #decorated: Decorated | undefined;
  readonly #e: Emission;
  readonly #properties: readonly string[];
  /** Fields are set by assignments, which call setters, and those without a value are left out. */
  readonly #assigns: boolean;
  /** The fields of the instance are set in the constructor, after the parameter properties. */
  readonly #setsInConstructor: boolean;
  /** Static fields are set by static blocks. */
  readonly #setsStatics: boolean;
  /** What `this` is in static fields and blocks. */
  readonly #staticOwner: string;

  constructor(node: Class, decorated: Decorated | undefined, e: Emission) {
    const { definesFields, lowersFields } = e.options;
    const parameters = constructorOf(node)?.value.params ?? [];
    this.#node = node;
    this.#decorated = decorated;
    this.#e = e;
    this.#properties = parameters.flatMap((parameter) =>
      parameter.type === 'TSParameterProperty' ? namesBoundBy(parameter) : [],
    );
    this.#assigns = e.isTypeScript && !definesFields;
    this.#setsInConstructor = this.#assigns || (lowersFields && this.#properties.length > 0);
    this.#staticOwner = decorated?.isReplaceable ? `${decorated.variable}.type` : 'this';
    // tsc moves them onto the class that a decorator gives only where it has to move them anyway.
    this.#setsStatics = this.#assigns || (this.#staticOwner !== 'this' && lowersFields);
  }

  emit(): void {
    const e = this.#e;
    const { out, scope, thisText } = e;
    const constructor = constructorOf(this.#node);
    const initialize = (): void => {
      const inner = e.scope;
      e.scope = scope;
      this.#emitInitialization();
      e.scope = inner;
    };
    e.thisText = undefined;
    if (!this.#setsInConstructor)
      out.write(this.#runAdded('instance', 'this', false) + this.#properties.map((name) => ` ${name};`).join(''));
    else if (
      constructor === undefined &&
      (this.#decorated !== undefined || this.#node.body.body.some((member) => this.#isMoved(member)))
    ) {
      out.write(` constructor() {${this.#node.superClass ? ' super(...arguments);' : ''}`);
      initialize();
      out.write(' }');
    }
    for (const member of this.#node.body.body) {
      e.thisText =
        (member.type === 'StaticBlock' || (isField(member) && member.static)) && this.#staticOwner !== 'this'
          ? this.#staticOwner
          : undefined;
      if (member.type === 'StaticBlock') e.emit(member);
      else if (member.type === 'TSIndexSignature' || isOnlyDeclared(member)) erase(member, e);
      else if (isField(member)) this.#emitField(member);
      else this.#emitMethod(member, member === constructor ? initialize : undefined);
    }
    e.thisText = thisText;
  }

  /** What the constructor does first, or right after `super()`. */
  #emitInitialization(): void {
    const { out } = this.#e;
    if (this.#setsInConstructor) out.write(this.#runAdded('instance', 'this', true));
    const defines = this.#setsInConstructor && !this.#assigns;
    for (const name of this.#properties)
      out.write(
        defines
          ? ` Object.defineProperty(this, "${name}", { ${DESCRIPTOR}, value: ${name} });`
          : ` this.${name} = ${name};`,
      );
    for (const member of this.#node.body.body) if (this.#isMoved(member)) this.#emitAssignment(member, 'this');
  }

  #isMoved(member: Node): member is Field {
    return (
      this.#setsInConstructor && isField(member) && !member.static && !isOnlyDeclared(member) && this.#isSet(member)
    );
  }

  /** Below ES2022 tsc leaves out a static field without a value, even where it defines fields. */
  #isSet(field: Field): boolean {
    const { options, isTypeScript } = this.#e;
    const isLeftOut = this.#assigns || (field.static && isTypeScript && options.lowersFields);
    return field.value !== null || !isLeftOut || this.#indexOf(field) !== -1;
  }

  #emitMethod(member: MethodDefinition, initialize: (() => void) | undefined): void {
    const e = this.#e;
    const isForwarded = isPrivate(member) && this.#indexOf(member) !== -1;
    for (const decorator of member.decorators) erase(decorator, e);
    if (e.isTypeScript) eraseModifiers(member.decorators.at(-1)?.end ?? member.start, member.key, e);
    emitKeyInPlace(member, e);
    if (isForwarded) e.out.replace(member.key.start, member.key.end, hiddenNameOf(member));
    if (member.optional) eraseMark(member, e);
    const superCall = initialize && findSuperCall(member.value.body!.body);
    if (superCall) e.sequels.set(superCall, initialize);
    emitFunction(member.value, e, superCall ? undefined : initialize);
    if (isForwarded) e.out.insert(member.end, privateForwardsOf(member, this.#decorated!));
  }

  #emitField(field: Field): void {
    const { out } = this.#e;
    const isSetHere = field.static ? !this.#setsStatics || isHidden(field) : !this.#setsInConstructor;
    if (
      isSetHere &&
      field.type === 'PropertyDefinition' &&
      this.#indexOf(field) === -1 &&
      (this.#isSet(field) || isHidden(field))
    )
      return emitPlainField(field, this.#e);

    const [modifier, owner] = field.static ? ['static ', this.#staticOwner] : ['', 'this'];
    out.copyTo(field.start);
    if (isHidden(field)) out.write(modifier + storageOf(field) + (isSetHere ? '' : ';'), field.key.start);
    else if (isSetHere && this.#isSet(field)) {
      out.write(`${modifier}[`, field.key.start);
      emitKey(field, this.#e);
      out.write(']');
    }
    if (isSetHere && (isHidden(field) || this.#isSet(field))) {
      out.write(' = ');
      this.#emitValue(field, owner);
      out.write(`;${this.#runAdded(this.#indexOf(field), owner, false, field.static)}`);
    } else if (field.static && this.#isSet(field)) {
      out.write('static {');
      this.#emitAssignment(field, owner);
      out.write(' }');
    }
    if (field.type === 'AccessorProperty') this.#emitAccessors(field);
    erase(field, this.#e);
  }

  #emitAccessors(field: Field): void {
    const { out } = this.#e;
    if (isPrivate(field) && this.#indexOf(field) !== -1) return out.write(privateForwardsOf(field, this.#decorated!));
    const storage = `${(field.static && this.#node.id?.name) || 'this'}.${storageOf(field)}`;
    for (const [keyword, rest] of [
      ['get', `() { return ${storage}; }`],
      ['set', `(value) { ${storage} = value; }`],
    ] as const) {
      out.write(` ${field.static ? 'static ' : ''}${keyword} ${isPrivate(field) ? keyOf(field.key, false) : '['}`);
      if (!isPrivate(field)) emitKey(field, this.#e);
      out.write((isPrivate(field) ? '' : ']') + rest);
    }
  }

  #emitAssignment(field: Field, owner: string): void {
    const e = this.#e;
    const { key, computed } = field;
    const defines = !this.#assigns && !isHidden(field);
    if (defines || (!isHidden(field) && (computed || key.type === 'Literal'))) {
      e.out.write(defines ? ` Object.defineProperty(${owner}, ` : ` ${owner}[`, key.start);
      emitKey(field, e);
      e.out.write(defines ? `, { ${DESCRIPTOR}, value: ` : '] = ');
    } else
      e.out.write(
        ` ${owner}${isHidden(field) ? `.${storageOf(field)}` : propertyAccess(keyOf(key, false)!)} = `,
        key.start,
      );
    this.#emitValue(field, owner);
    e.out.write(`${defines ? ' });' : ';'}${this.#runAdded(this.#indexOf(field), owner, true)}`);
  }

  #emitValue(field: Field, owner: string): void {
    const e = this.#e;
    const index = this.#indexOf(field);
    if (index !== -1) e.out.write(`${this.#decorated!.variable}.initial(${index}, ${owner}, `);
    if (field.value === null) e.out.write('void 0');
    else e.emitMoved(field.value);
    if (index !== -1) e.out.write(')');
  }

  /** Runs what decorators have added. Among the members, a field that nobody reads gives it its turn. */
  #runAdded(key: number | 'instance', owner: string, isStatement: boolean, isStatic = false): string {
    if (this.#decorated === undefined || key === -1) return '';
    const call = `${this.#decorated.variable}.runAdded(${JSON.stringify(key)}, ${owner});`;
    return isStatement ? ` ${call}` : isStatic ? ` static { ${call} }` : ` #added$${key} = ${call}`;
  }

  /** Among the members that have standard decorators. */
  #indexOf(member: Member): number {
    return this.#decorated?.members.indexOf(member) ?? -1;
  }
}

/** Its value lies under a private name. */
function isHidden(member: Member): boolean {
  return isPrivate(member) || member.type === 'AccessorProperty';
}

function storageOf(field: Field): string {
  return field.type === 'AccessorProperty' ? hiddenNameOf(field) : keyOf(field.key, false)!;
}

function emitPlainField(field: Field, e: Emission): void {
  for (const decorator of field.decorators) erase(decorator, e);
  if (e.isTypeScript) eraseModifiers(field.decorators.at(-1)?.end ?? field.start, field.key, e);
  emitKeyInPlace(field, e);
  if (field.optional || field.definite) eraseMark(field, e);
  if (field.typeAnnotation) erase(field.typeAnnotation, e);
  e.emit(field.value);
  // Once a modifier is gone, the next member could continue this one.
  if (e.isTypeScript && e.out.text[field.end - 1] !== ';') e.out.insert(field.end, ';');
}

function emitKeyInPlace(member: Member, e: Emission): void {
  if (e.keys.has(member)) e.out.replace(member.key.start, member.key.end, e.keys.get(member)!);
  else if (member.computed) e.emit(member.key);
}

/** The `?` or `!` after a member's name. */
function eraseMark({ key, computed }: Member, { out }: Emission): void {
  const mark = out.tokenAt(computed ? out.tokenAfter(key) + 1 : key.end);
  out.erase(mark, mark + 1);
}

function findSuperCall(statements: readonly Node[]): Node | undefined {
  for (const statement of statements) {
    const call = statement.type === 'ExpressionStatement' ? statement.expression : undefined;
    if (call?.type === 'CallExpression' && call.callee.type === 'Super') return statement;
    const inner = statement.type === 'TryStatement' ? findSuperCall(statement.block.body) : undefined;
    if (inner !== undefined) return inner;
  }
  return undefined;
}
