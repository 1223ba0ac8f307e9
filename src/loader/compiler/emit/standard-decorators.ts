// Standard decorators. runtime/standard-decorators.ts applies them; the class only says when.

import type { Class, Decorator } from 'oxc-parser';
import { keyOf } from '../../../scan/facts/syntax.js';
import {
  emitDecorator,
  emitKey,
  holdKey,
  foreignDecoratorsOf,
  hiddenNameOf,
  isField,
  isOnlyDeclared,
  isPrivate,
  type Member,
} from './class-parts.js';
import type { Emission } from './emission.js';

/** The standard decorators of one class. */
export interface Decorated {
  /** The variable that holds its `Decoration`. */
  readonly variable: string;
  readonly members: readonly Member[];
  /** A decorator may put another class in its place. */
  readonly isReplaceable: boolean;
}

const KINDS = { method: 'method', get: 'getter', set: 'setter', constructor: 'method' };

/** Undefined if it has none. */
export function findStandardDecorators(node: Class, e: Emission): Decorated | undefined {
  const members = node.body.body.filter(
    (member): member is Member =>
      'key' in member && foreignDecoratorsOf(member, e).length > 0 && !isOnlyDeclared(member),
  );
  const isReplaceable = foreignDecoratorsOf(node, e).length > 0;
  return isReplaceable || members.length > 0
    ? { variable: `decoration$${node.start}`, members, isReplaceable }
    : undefined;
}

/** What stands before the word `class`. With `closingOf` after the class, the whole is an expression. */
export function emitOpening(node: Class, name: string, { variable }: Decorated, e: Emission): void {
  e.out.write(`((${variable}) => (`);
  e.out.write(`${variable} = ${e.form.helpers()}.standardDecorators(${JSON.stringify(name)}, `);
  emitList(foreignDecoratorsOf(node, e), e);
  e.out.write('), ');
}

export function closingOf({ variable }: Decorated): string {
  return `, ${variable}.runAdded("class", ${variable}.type), ${variable}.type))()`;
}

/** The first members of the class, which evaluate the decorators and apply them. */
export function emitApplication({ variable, members }: Decorated, e: Emission): void {
  const { out } = e;
  out.write(` static [${variable}.describe([`);
  for (const member of members) {
    const kind = !isField(member) ? KINDS[member.kind] : member.type === 'AccessorProperty' ? 'accessor' : 'field';
    out.write(`{ kind: "${kind}", isStatic: ${member.static}, decorators: `);
    emitList(foreignDecoratorsOf(member, e), e);
    out.write(', name: ');
    if (member.computed) holdKey(member, `${variable}[${member.start}]`, e);
    else emitKey(member, e);
    out.write(`${isPrivate(member) ? describePrivate(member, kind) : ''} }, `);
  }
  out.write(`])]() {} static { ${variable}.apply(this); }`);
}

/** What takes the place of a private method, getter, setter or accessor, which no decorator could replace. */
export function privateForwardsOf(member: Member, { variable, members }: Decorated): string {
  const name = keyOf(member.key, false);
  const modifier = member.static ? ' static' : '';
  const descriptor = `${variable}.members[${members.indexOf(member)}].descriptor`;
  const getter = `${modifier} get ${name}() { return ${descriptor}.get.call(this); }`;
  const setter = `${modifier} set ${name}(value) { ${descriptor}.set.call(this, value); }`;
  if (isField(member)) return getter + setter;
  return member.kind === 'method'
    ? `${modifier} get ${name}() { return ${descriptor}.value; }`
    : member.kind === 'get'
      ? getter
      : setter;
}

function describePrivate(member: Member, kind: string): string {
  const [name, hidden] = [keyOf(member.key, false)!, `this.${hiddenNameOf(member)}`];
  const access = `has: (it) => ${name} in it, get: (it) => it.${name}, set: (it, value) => { it.${name} = value; }`;
  const method = `value: { "${name}"(...args) { return ${hidden}(...args); } }["${name}"]`;
  const accessors = `get() { return ${hidden}; }, set(value) { ${hidden} = value; }`;
  return `, access: { ${access} }${kind === 'field' ? '' : `, descriptor: { ${kind === 'method' ? method : accessors} }`}`;
}

function emitList(decorators: readonly Decorator[], e: Emission): void {
  e.out.write('[');
  for (const decorator of decorators) {
    // `@object.method` is called on that object.
    const isMethod = decorator.expression.type === 'MemberExpression';
    if (isMethod) e.out.write('(value, context) => ');
    emitDecorator(decorator, e);
    e.out.write(isMethod ? '(value, context), ' : ', ');
  }
  e.out.write(']');
}
