// Works out the value of an expression from facts, without running anything.

import { MAX_NESTING, MAX_VALUE_LENGTH } from '../../errors/limits.js';
import { Declaration } from '../../model/declaration.js';
import { Flag, isDeclarationFile, type TypeFacts, unpack, type ValueFacts, writtenName } from '../facts/format.js';
import type { Entity } from './entities.js';
import { twinOf } from './exports.js';
import { lookUp, memberOf, resolveName, wholeOf } from './names.js';
import { BINARY_OPERATORS, UNARY_OPERATORS } from './operators.js';
import type { Binding, Scope } from './scope.js';

/** Thrown for a value that only running the code can give. Its message completes "… because ". */
export class Unreadable extends Error {}

const GLOBAL_VALUES = new Map<string, unknown>([
  ['undefined', undefined],
  ['NaN', NaN],
  ['Infinity', Infinity],
  ['Number.MAX_SAFE_INTEGER', Number.MAX_SAFE_INTEGER],
  ['Number.MIN_SAFE_INTEGER', Number.MIN_SAFE_INTEGER],
  ['Number.MAX_VALUE', Number.MAX_VALUE],
  ['Number.POSITIVE_INFINITY', Infinity],
  ['Number.NEGATIVE_INFINITY', -Infinity],
]);

const values = new WeakMap<Binding, unknown>();
/** The constants that are being worked out, one inside the other. */
const underway = new Set<string>();

export function evaluate(facts: ValueFacts, scope: Scope): unknown {
  if (typeof facts !== 'object' || facts === null) return facts;
  const part = (value: ValueFacts): unknown => evaluate(value, scope);
  switch (facts[0]) {
    case 'name':
      return valueOfName(facts[1], scope);
    case 'bigint':
      return BigInt(facts[1]);
    case 'array':
      return limited(evaluateList(partsOf(facts), scope));
    case 'object':
      return Object.fromEntries(partsOf(facts).flatMap((entry) => entriesOf(entry, scope)));
    case 'template':
      return limited(
        partsOf(facts)
          .map((piece) => String(primitive(part(piece))))
          .join(''),
      );
    case 'member':
      return propertyOf(part(facts[1]), String(primitive(part(facts[2]))));
    case 'unary':
      return operator(UNARY_OPERATORS, facts[1])(primitive(part(facts[2])) as number);
    case 'binary':
      return evaluateBinary(facts[1], part(facts[2]), () => part(facts[3]));
    case 'if':
      return part(facts[1]) ? part(facts[2]) : part(facts[3]);
    default:
      throw new Unreadable(`\`${String(facts[1])}\` would have to be run`);
  }
}

/** The elements of an array or the arguments of a call. */
export function evaluateList(list: readonly ValueFacts[], scope: Scope): unknown[] {
  return list.flatMap((element) => {
    if (!Array.isArray(element) || element[0] !== 'spread') return [evaluate(element, scope)];
    const spread = evaluate(element[1], scope);
    if (!Array.isArray(spread)) throw new Unreadable('what it spreads is not an array');
    return spread as unknown[];
  });
}

/** The value, or undefined if it cannot be read. */
export function tryToEvaluate(facts: ValueFacts, scope: Scope): unknown {
  try {
    return evaluate(facts, scope);
  } catch (error) {
    if (error instanceof Unreadable) return undefined;
    throw error;
  }
}

function valueOfName(name: string, scope: Scope): unknown {
  const [first, ...path] = name.split('.');
  if (GLOBAL_VALUES.has(name) && scope.local(first!) === undefined) return GLOBAL_VALUES.get(name);
  let entity = lookUp(scope, first!);
  for (const [index, key] of path.entries()) {
    const member = memberOf(entity, key);
    const owner = member.is === 'missing' ? wholeOf(entity) : undefined;
    if (owner?.is === 'binding') return path.slice(index + 1).reduce(propertyOf, propertyOfBinding(owner, key));
    entity = member;
  }
  return valueOfEntity(wholeOf(entity), writtenName(name));
}

function valueOfEntity(entity: Entity, name: string): unknown {
  if (entity.is === 'missing') throw new Unreadable(entity.reason);
  if (entity.is === 'binding') return valueOfBinding(entity);
  // A class of the platform can be named; anything inside one, or a function, has a value that is not known here.
  const declaration = entity.is === 'external' ? entity.declaration : undefined;
  if (declaration !== undefined && /^[A-Z][^.]*$|^Intl\./.test(declaration.name)) return declaration;
  throw new Unreadable(`'${name}' is only known at run time`);
}

function valueOfBinding(binding: Binding): unknown {
  if (!values.has(binding))
    values.set(
      binding,
      nested(binding, '', () => computeValue(binding)),
    );
  return values.get(binding);
}

function computeValue(binding: Binding): unknown {
  const { scope, facts } = binding;
  const value = facts.value === undefined ? undefined : unpack(facts.value);
  const isCall = Array.isArray(value) && (value[0] === 'call' || value[0] === 'computed');
  if (facts.renames !== undefined) return valueOfName(facts.renames, scope);
  // A token, `const Repo = token<Repo>('Repo')`, stands for the type of the same name.
  if (facts.kind !== undefined && (value === undefined || isCall)) return binding.declaration;
  if (isCall && facts.tags !== undefined) return binding.declaration;
  if (value !== undefined) return evaluate(value, scope);

  const literal = facts.valueType && literalOf(unpack(facts.valueType));
  if (literal !== undefined) return literal;
  const twin = isDeclarationFile(scope.file) ? twinOf(binding) : undefined;
  if (twin !== undefined) return valueOfBinding(twin);
  throw new Unreadable(`'${writtenName(facts.name)}' is not a \`const\` with a value`);
}

function propertyOfBinding(binding: Binding, key: string): unknown {
  if (binding.facts.kind !== 'class') return propertyOf(valueOfBinding(binding), key);
  const { superclass } = binding.facts;
  const member = binding.members.find(([name, flags]) => name === key && flags & Flag.static);
  return nested(binding, key, () => {
    if (member?.[4]?.value !== undefined) return evaluate(member[4].value, binding.scope);
    const parent = !member && typeof superclass === 'string' ? resolveName(binding.scope, superclass) : undefined;
    const other = isDeclarationFile(binding.scope.file) && member ? twinOf(binding) : parent;
    if (other?.is === 'binding') return propertyOfBinding(other, key);
    throw new Unreadable(`'${binding.declaration.name}.${key}' is not a \`static readonly\` field with a value`);
  });
}

function nested({ scope, path }: Binding, member: string, compute: () => unknown): unknown {
  const key = `${scope.file}#${path}#${member}`;
  if (underway.has(key)) throw new Unreadable(`'${writtenName(path)}' is defined in terms of itself`);
  if (underway.size >= MAX_NESTING) throw new Unreadable(`its constants are nested more than ${MAX_NESTING} deep`);
  underway.add(key);
  try {
    return compute();
  } finally {
    underway.delete(key);
  }
}

function propertyOf(owner: unknown, key: string): unknown {
  if (owner instanceof Declaration) {
    const value = owner.enumValues.get(key);
    if (value !== undefined) return value;
  } else if (owner !== null && owner !== undefined) {
    const inherited = key in Object(owner) && !Object.hasOwn(Object(owner), key);
    if (!inherited) return (owner as Record<string, unknown>)[key];
  }
  throw new Unreadable(`its property '${key}' is only known at run time`);
}

function entriesOf(entry: ValueFacts, scope: Scope): [string, unknown][] {
  const [kind, first, second] = entry as [string, ValueFacts, ValueFacts];
  if (kind === 'entry') return [[String(primitive(evaluate(first, scope))), evaluate(second, scope)]];
  const spread = evaluate(first, scope);
  if (spread instanceof Declaration)
    throw new Unreadable(`the properties of '${spread.name}' are only known at run time`);
  return Object.entries(spread ?? {});
}

function evaluateBinary(symbol: string, left: unknown, right: () => unknown): unknown {
  if (symbol === '&&') return left && right();
  if (symbol === '||') return left || right();
  if (symbol === '??') return left ?? right();
  const [a, b] = [primitive(left), primitive(right())];
  if (typeof a === 'bigint' || typeof b === 'bigint') throw new Unreadable('it computes with a bigint');
  return limited(operator(BINARY_OPERATORS, symbol)(a as number, b as number));
}

function operator<T>(operators: ReadonlyMap<string, T>, symbol: string): T {
  if (!operators.has(symbol)) throw new Unreadable(`it uses the operator \`${symbol}\``);
  return operators.get(symbol)!;
}

function primitive(value: unknown): unknown {
  if (typeof value === 'object' && value !== null) throw new Unreadable('it turns an object into text or a number');
  return value;
}

function limited<T>(value: T): T {
  const isTooLong = (typeof value === 'string' || Array.isArray(value)) && value.length > MAX_VALUE_LENGTH;
  if (isTooLong) throw new Unreadable('it expands to more than 1 MB');
  return value;
}

function partsOf(facts: readonly unknown[]): ValueFacts[] {
  return facts.slice(1) as ValueFacts[];
}

function literalOf(type: TypeFacts): unknown {
  return Array.isArray(type) && type[0] === '=' ? type[1] : undefined;
}
