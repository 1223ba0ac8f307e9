import { MAX_NESTING } from '../../errors/limits.js';
import { NONE } from '../../model/basics.js';
import type { Declaration } from '../../model/declaration.js';
import { describeType, STRING, type Type, UNKNOWN } from '../../model/types.js';
import { type TypeFacts, type TypeParameterFacts, unpack, type ValueFacts, writtenName } from '../facts/format.js';
import { tryToEvaluate } from './constants.js';
import type { Entity } from './entities.js';
import { LinkedMember } from './linked-members.js';
import { resolveName, wholeOf } from './names.js';
import type { Binding, Scope } from './scope.js';
import { KEYWORDS, SEEN_THROUGH_IN_HERITAGE, STANDARD_TYPES } from './standard-types.js';
import {
  computedType,
  FUNCTION,
  indexedType,
  intersectionOf,
  keysIn,
  keyTypeOf,
  marked,
  typeOfValue,
  unionOf,
} from './type-algebra.js';

/** The compound types that are being linked, one inside the other. */
const underway: TypeFacts[] = [];

/** Links the types that are written in one place, with the names and type parameters that hold there. */
export class TypeLinker {
  constructor(
    readonly scope: Scope,
    /** What `this` means. */
    private readonly self?: Declaration,
    private readonly variables?: ReadonlyMap<string, Type>,
  ) {}

  link(facts: TypeFacts): Type {
    if (typeof facts === 'string') return KEYWORDS.get(facts) ?? this.#named(facts, NONE);
    if (underway.length > MAX_NESTING) return computedType('a type', `nested more than ${MAX_NESTING} deep`);
    // A member's type may index its own interface, and so lead back here.
    if (facts[0] !== '<>' || facts[1] in OF_SHAPES) {
      if (underway.includes(facts)) return computedType('a type', 'defined in terms of itself');
    }
    underway.push(facts);
    try {
      return this.#compound(facts);
    } finally {
      underway.pop();
    }
  }

  /** What follows `extends` or `implements`. */
  linkHeritage(facts: TypeFacts): Type {
    const isWrapped = typeof facts !== 'string' && facts[0] === '<>' && SEEN_THROUGH_IN_HERITAGE.has(facts[1]);
    return isWrapped && facts[2] !== undefined && this.#isStandard(facts[1])
      ? this.linkHeritage(facts[2])
      : this.link(facts);
  }

  /** A linker in which these parameters are variables. */
  withVariables(parameters: readonly TypeParameterFacts[] | undefined, owner?: Declaration): TypeLinker {
    if (parameters === undefined) return this;
    const variables = new Map(this.variables);
    const inner = new TypeLinker(this.scope, this.self, variables);
    for (const [name] of parameters) variables.set(name, { kind: 'variable', name, owner });
    for (const [name, constraint] of parameters) {
      if (constraint !== null)
        variables.set(name, { kind: 'variable', name, owner, constraint: inner.link(constraint) });
    }
    return inner;
  }

  /** A linker in which these parameters stand for the arguments, or for their defaults; and all that they stand for. */
  withArguments(
    parameters: readonly TypeParameterFacts[],
    given: readonly Type[],
  ): { types: TypeLinker; args: Type[] } {
    const variables = new Map<string, Type>();
    const types = new TypeLinker(this.scope, this.self, variables);
    parameters.forEach(([name, , fallback], index) => {
      variables.set(name, given[index] ?? (fallback === null ? UNKNOWN : types.link(fallback)));
    });
    return { types, args: [...variables.values()] };
  }

  #compound(facts: Exclude<TypeFacts, string>): Type {
    const linkFrom = (start: number): Type[] => (facts.slice(start) as TypeFacts[]).map((part) => this.link(part));
    switch (facts[0]) {
      case '<>':
        return this.#ofFunctionOrClass(facts[1], facts[2]) ?? this.#named(facts[1], linkFrom(2));
      case '[]':
        return { kind: 'array', element: this.link(facts[1]) };
      case 'tuple':
        return { kind: 'array', element: facts.length === 1 ? UNKNOWN : unionOf(linkFrom(1)) };
      case '|':
        return unionOf(linkFrom(1));
      case '&':
        return intersectionOf(linkFrom(1));
      case '=':
        return { kind: 'literal', value: facts[1] };
      case 'template':
        return templateOf(linkFrom(1));
      case '{}':
        return { kind: 'object', members: facts[1].map((member) => new LinkedMember(member, this)) };
      case 'record':
        return { kind: 'record', key: this.link(facts[1]), value: this.link(facts[2]) };
      case 'keyof': {
        const owner = this.link(facts[1]);
        return keyTypeOf(owner) ?? notWorkedOut(`keyof ${describeType(owner)}`, [owner]);
      }
      case 'index': {
        const [owner, key] = linkFrom(1) as [Type, Type];
        return indexedType(owner, key) ?? notWorkedOut(`${describeType(owner)}[${describeType(key)}]`, [owner]);
      }
      case 'typeof':
        return this.#typeOfName(facts[1], true) ?? computedType(`typeof ${writtenName(facts[1])}`);
      case 'like':
        return this.#typeLike(facts[1]);
      case 'computed':
        return computedType(facts[1], facts[2]);
    }
  }

  #named(name: string, args: readonly Type[]): Type {
    const variable = this.variables?.get(name);
    if (variable !== undefined) return variable;
    if (name === 'this') return this.self?.type ?? UNKNOWN;
    const standard = STANDARD_TYPES.get(name);
    if (standard !== undefined && this.#isStandard(name)) {
      const type = standard(args[0] ?? UNKNOWN, args[1] ?? UNKNOWN);
      return type ?? notWorkedOut(`${name}<${args.map(describeType).join(', ')}>`, args);
    }
    return typeOfEntity(wholeOf(resolveName(this.scope, name, 'type')), name, args);
  }

  /** Whether the name still means the standard library's type here. */
  #isStandard(name: string): boolean {
    const { bindings, imports } = this.scope.facts;
    const mayBeHidden =
      this.scope.owner !== undefined || imports?.includes(name) || (bindings && this.scope.local(name));
    if (!mayBeHidden) return true;
    const entity = resolveName(this.scope, name, 'type');
    if (entity.is === 'binding') return entity.facts.kind === undefined;
    return entity.is === 'missing'
      ? !imports?.includes(name)
      : entity.is === 'external' && entity.declaration?.id === `global#${name}`;
  }

  /** `ReturnType<typeof f>` and `InstanceType<typeof C>`. */
  #ofFunctionOrClass(name: string, argument: TypeFacts | undefined): Type | undefined {
    if ((name !== 'ReturnType' && name !== 'InstanceType') || !Array.isArray(argument) || argument[0] !== 'typeof')
      return undefined;
    if (name === 'InstanceType') return this.#named(argument[1], NONE);
    const entity = wholeOf(resolveName(this.scope, argument[1]));
    const returns =
      entity.is === 'binding' && entity.facts.overloads ? entity.declaration.signatures.at(-1)?.returns : undefined;
    const declared = returns?.kind === 'promise' ? returns.value : returns;
    return declared?.kind === 'unknown' || declared?.kind === 'variable' ? undefined : returns;
  }

  #typeOfName(name: string, literal: boolean): Type | undefined {
    const entity = wholeOf(resolveName(this.scope, name));
    if (entity.is === 'binding') {
      const { valueType, kind, value } = entity.facts;
      const enumeration = entity.scope.owner?.facts.kind === 'enum' ? entity.scope.owner : undefined;
      if (enumeration !== undefined && !literal) return enumeration.declaration.type;
      if (valueType !== undefined) return new TypeLinker(entity.scope).link(unpack(valueType));
      if (value === undefined && (kind === 'class' || kind === 'function')) return FUNCTION;
    }
    const value = tryToEvaluate(['name', name], this.scope);
    return value === undefined ? undefined : typeOfValue(value, literal);
  }

  #typeLike(value: ValueFacts): Type {
    if (Array.isArray(value) && value[0] === 'name') return this.#typeOfName(value[1], false) ?? UNKNOWN;
    return typeOfValue(tryToEvaluate(value, this.scope), false);
  }
}

/** The standard types that read the members of their argument. */
const OF_SHAPES = { Pick: true, Omit: true, Partial: true, Required: true, ReturnType: true };

function typeOfEntity(entity: Entity, name: string, args: readonly Type[]): Type {
  if (entity.is === 'binding') return typeOfBinding(entity, name, args);
  if (entity.is === 'missing') return { kind: 'unresolved', text: writtenName(name), reason: entity.reason };
  const declaration = entity.is === 'external' ? entity.declaration : undefined;
  if (declaration === undefined) return notAType(name, 'a module');
  if (declaration.kind === 'alias') return marked(args[0] ?? UNKNOWN, { declaration, args });
  return args.length === 0 ? declaration.type : { kind: 'named', declaration, args };
}

function typeOfBinding(binding: Binding, name: string, args: readonly Type[]): Type {
  if (binding.facts.kind !== undefined) return binding.declaration.instantiate(args);
  if (binding.scope.owner?.facts.kind !== 'enum')
    return notAType(name, binding.facts.scope ? 'a namespace' : 'a value');
  const enumeration = binding.scope.owner.declaration;
  const value = enumeration.enumValues.get(binding.facts.name);
  return value === undefined ? enumeration.type : { kind: 'literal', value };
}

function templateOf(parts: readonly Type[]): Type {
  return parts.every(({ kind }) => kind === 'literal')
    ? { kind: 'literal', value: parts.flatMap(keysIn).join('') }
    : STRING;
}

/** A part that leads nowhere explains more than the whole that could not be worked out. */
function notWorkedOut(text: string, parts: readonly Type[]): Type {
  const broken = parts.find((part) => part.kind === 'unresolved');
  return broken === undefined ? computedType(text) : { kind: 'unresolved', text, reason: broken.reason };
}

function notAType(name: string, what: string): Type {
  return {
    kind: 'unresolved',
    text: writtenName(name),
    reason: `'${writtenName(name)}' is ${what}, not a class or type`,
  };
}
