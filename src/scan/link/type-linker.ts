import { MAX_NESTING } from '../../errors/limits.js';
import { NONE } from '../../model/basics.js';
import type { Declaration, Member, Signature } from '../../model/declaration.js';
import { isInferred } from '../../model/likeness.js';
import { typeOfMember } from '../../model/surfaces.js';
import { briefType } from '../../model/type-text.js';
import { type Origin, STRING, type Type, UNKNOWN, withDetail } from '../../model/types.js';
import {
  type MemberFacts,
  type TypeFacts,
  type TypeParameterFacts,
  unpack,
  type ValueFacts,
  writtenName,
} from '../facts/format.js';
import { tryToEvaluate } from './constants.js';
import type { Entity } from './entities.js';
import { LinkedMember, LinkedSignature } from './linked-members.js';
import { findType, idOf, isGlobal } from './type-names.js';
import { resolveName, wholeOf } from './names.js';
import type { Binding, Scope } from './scope.js';
import { ANY_FUNCTION, KEYWORDS, SEEN_THROUGH_IN_HERITAGE, STANDARD_TYPES } from './standard-types.js';
import {
  computedType,
  indexedType,
  intersectionOf,
  keysIn,
  keyTypeOf,
  marked,
  opaqueType,
  readonlyOf,
  shapeOf,
  tupleOf,
  unionOf,
} from './type-algebra.js';
import { callOf, typeOfDeclared, typeOfEnumMember, typeOfValue } from './value-types.js';

type TypeQuery = Extract<TypeFacts, ['typeof', ...unknown[]]>;

const NAME_OR_TEXT = /(['"]).*?\1|[\p{ID_Start}$_][\p{ID_Continue}$.]*/gu;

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
    const outer = [...variables.values()].filter((it) => it.kind === 'variable' && it.owner === undefined).length;
    const declare = ([name]: TypeParameterFacts, index: number, constraint?: Type): unknown =>
      variables.set(name, { kind: 'variable', name, owner, constraint, position: owner ? undefined : outer + index });
    parameters.forEach((parameter, index) => declare(parameter, index));
    parameters.forEach((parameter, index) => parameter[1] && declare(parameter, index, inner.link(parameter[1])));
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

  /** A key in a constant is that constant, under whatever name it was imported. */
  linkUnnamed(members: readonly MemberFacts[]): Member[] {
    return members.map(([name, ...rest]) => {
      const key = /^\[(?!string]|number])(.+)]$/.exec(name)?.[1];
      return new LinkedMember(
        [key === undefined ? name : `[${idOf(resolveName(this.scope, key)) ?? key}]`, ...rest],
        this,
      );
    });
  }

  #compound(facts: Exclude<TypeFacts, string>): Type {
    const linkFrom = (start: number): Type[] => (facts.slice(start) as TypeFacts[]).map((part) => this.link(part));
    const isClosed = this.variables === undefined;
    switch (facts[0]) {
      case '<>':
        if (facts[1] === 'Function' && this.#isStandard('Function')) return ANY_FUNCTION;
        return this.#ofFunctionOrClass(facts[1], facts[2]) ?? this.#named(facts[1], linkFrom(2));
      case '[]':
        return { kind: 'array', element: this.link(facts[1]) };
      case 'tuple':
        return tupleOf(linkFrom(1));
      case 'open tuple':
        return tupleOf(linkFrom(2), facts[1]);
      case 'readonly':
        return readonlyOf(this.link(facts[1]));
      case '|':
        return unionOf(linkFrom(1));
      case '&':
        return intersectionOf(linkFrom(1));
      case '=':
        return { kind: 'literal', value: facts[1] };
      case 'unique':
        return withDetail(KEYWORDS.get('symbol')!, {
          brands: [opaqueType(`${this.scope.file}:${facts[1]}`, 'unique symbol')],
        });
      case 'template':
        return templateOf(linkFrom(1));
      case '{}': {
        const members = facts[1].map((member) => new LinkedMember(member, this));
        return { kind: 'object', members, detail: { isClosed, unnamed: facts[2] && this.linkUnnamed(facts[2]) } };
      }
      case '=>':
        return { kind: 'function', detail: { isClosed, unnamed: this.linkUnnamed(facts[1]) } };
      case 'record':
        return { kind: 'record', key: this.link(facts[1]), value: this.link(facts[2]) };
      case 'keyof':
        return keyTypeOf(linkFrom(1));
      case 'index':
        return indexedType(linkFrom(1));
      case 'typeof':
        return this.#typeOf(facts[1], linkFrom(2));
      case 'like':
        return this.#typeLike(facts[1]);
      case 'computed':
        return this.#computed(facts[1], facts[2]);
    }
  }

  #named(name: string, args: readonly Type[]): Type {
    const variable = this.variables?.get(name);
    if (variable !== undefined) return variable;
    if (name === 'this') return this.self?.type ?? UNKNOWN;
    const standard = STANDARD_TYPES.get(name);
    if (standard !== undefined && this.#isStandard(name)) return standard(args);
    return typeOfEntity(findType(this.scope, name), name, args);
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
    const [, value, ...written] = argument as TypeQuery;
    const args = written.map((type) => this.link(type));
    const entity = wholeOf(resolveName(this.scope, value));
    if (name === 'InstanceType') {
      const isType = entity.is !== 'binding' || entity.facts.kind === 'class' || entity.facts.kind === 'interface';
      return isType ? this.#named(value, args) : undefined;
    }
    const returns = entity.is === 'binding' ? signaturesOf(entity, args).at(-1)?.returns : undefined;
    const declared = returns?.kind === 'promise' ? returns.value : returns;
    if (declared === undefined || (declared.kind !== 'unknown' && declared.kind !== 'variable')) return returns;
    if (returns?.kind !== 'promise') return undefined;
    const query = this.#typeOf(value, args);
    return { kind: 'promise', value: opaqueType('Awaited', `Awaited<ReturnType<${briefType(query)}>>`, [query]) };
  }

  #typeOf(name: string, args: readonly Type[]): Type {
    const entity = wholeOf(resolveName(this.scope, name));
    const text = `typeof ${writtenName(name)}${args.length > 0 ? `<${args.map(briefType).join(', ')}>` : ''}`;
    const found = args.length === 0 ? this.#typeOfName(name, true) : undefined;
    const known = found?.kind === 'array' && isInferred(found.element) ? undefined : found;
    if (known !== undefined && known.kind !== 'object' && known.kind !== 'function') return known;
    const origin: Origin = {
      name: `typeof ${idOf(entity) ?? `${this.scope.file}#${name}`}`,
      operands: args,
      text,
      isSound: true,
    };
    const unnamed = entity.is === 'binding' && args.length > 0 ? callOf(signaturesOf(entity, args)) : undefined;
    if (unnamed !== undefined) return { kind: 'function', detail: { origin, unnamed } };
    return known?.detail?.origin ? known : withDetail(known ?? computedType(text), { origin });
  }

  #typeOfName(name: string, literal: boolean): Type | undefined {
    const entity = wholeOf(resolveName(this.scope, name));
    if (entity.is === 'binding') {
      const { valueType, kind, value, name: own } = entity.facts;
      const enumeration = entity.scope.owner?.facts.kind === 'enum' ? entity.scope.owner.declaration : undefined;
      if (enumeration !== undefined) return literal ? typeOfEnumMember(enumeration, own) : enumeration.type;
      if (valueType !== undefined) return new TypeLinker(entity.scope).link(unpack(valueType));
      if (value === undefined && (kind === 'class' || kind === 'function')) return typeOfDeclared(entity.declaration);
    }
    const value = tryToEvaluate(['name', name], this.scope);
    // A text stays a literal, since it may be the name in a `Qualifier<>` or the key in a `Value<>`.
    const isPart =
      entity.is === 'missing' && literal && name.includes('.') && (value === undefined || value instanceof Object);
    const owner = isPart ? this.#typeOfName(name.replace(/\.[^.]*$/, ''), true) : undefined;
    const member = owner && shapeOf(owner)?.find((it) => it.name === name.split('.').at(-1));
    if (member !== undefined && !isInferred(member.type)) return typeOfMember(member);
    return value === undefined ? undefined : typeOfValue(value, literal);
  }

  #typeLike(value: ValueFacts): Type {
    if (!Array.isArray(value) || value[0] !== 'name') return typeOfValue(tryToEvaluate(value, this.scope), false);
    const type = this.#typeOfName(value[1], false);
    return type === undefined || (type.kind === 'unresolved' && type.detail?.origin?.isSound) ? UNKNOWN : type;
  }

  /** Two that are spelt alike are the same if their names mean the same. Those are followed only for a comparison. */
  #computed(text: string, what: string): Type {
    const { scope, variables } = this;
    const names = [...new Set(text.match(NAME_OR_TEXT))].filter((token) => !/^['"]/.test(token));
    let form: string | undefined;
    const origin: Origin = {
      get name(): string {
        const free = names.filter((name) => !variables?.has(name));
        return (form ??= text.endsWith('...')
          ? `${scope.file} ${text}`
          : [text, ...free.map((name) => idOf(wholeOf(resolveName(scope, name, 'type'))))].join(' '));
      },
      operands: text.endsWith('...')
        ? [...(variables?.values() ?? NONE)]
        : names.flatMap((name) => variables?.get(name) ?? NONE),
      isSound: false,
    };
    return { ...computedType(text, what), detail: { origin } };
  }
}

/** The standard types that read the members of their argument. */
const OF_SHAPES = { Pick: true, Omit: true, Partial: true, Required: true, ReturnType: true };

function typeOfEntity(entity: Entity, name: string, args: readonly Type[]): Type {
  const originAs = (id: string): Origin => ({ name: id, operands: args, isSound: false });
  if (entity.is === 'binding') {
    const type = typeOfBinding(entity, name, args);
    // Another file may use this name before anything has led to its declaration.
    return type.kind === 'named' && isGlobal(entity)
      ? withDetail(type, { origin: originAs(`global#${writtenName(name)}`) })
      : type;
  }
  if (entity.is === 'missing') {
    const type: Type = { kind: 'unresolved', text: writtenName(name), reason: entity.reason };
    return entity.id === undefined ? type : withDetail(type, { origin: originAs(entity.id) });
  }
  const declaration = entity.is === 'external' ? entity.declaration : undefined;
  if (declaration === undefined) return notAType(name, 'a module');
  if (declaration.kind === 'alias') return marked(args[0] ?? UNKNOWN, { declaration, args });
  return args.length === 0 ? declaration.type : { kind: 'named', declaration, args };
}

function typeOfBinding(binding: Binding, name: string, args: readonly Type[]): Type {
  const { facts, scope } = binding;
  if (facts.kind !== undefined) return binding.declaration.instantiate(args);
  if (scope.owner?.facts.kind === 'enum') return typeOfEnumMember(scope.owner.declaration, facts.name);
  return notAType(name, facts.scope ? 'a namespace' : 'a value');
}

/** Those of a function. With type arguments, as in `typeof open<Schema>`, only those that can take them. */
function signaturesOf({ facts, scope }: Binding, args: readonly Type[]): readonly Signature[] {
  return (facts.overloads ? unpack(facts.overloads) : NONE).flatMap((signature) => {
    const parameters = signature[3]?.typeParameters ?? NONE;
    if (args.length === 0) return new LinkedSignature(signature, new TypeLinker(scope));
    const { types } = new TypeLinker(scope).withArguments(parameters, args);
    return parameters.length < args.length
      ? NONE
      : new LinkedSignature([signature[0], signature[1], signature[2]], types);
  });
}

function templateOf(parts: readonly Type[]): Type {
  return parts.every(({ kind }) => kind === 'literal')
    ? { kind: 'literal', value: parts.flatMap(keysIn).join('') }
    : withDetail(STRING, { brands: [opaqueType('template', 'a template', parts)] });
}

function notAType(name: string, what: string): Type {
  return {
    kind: 'unresolved',
    text: writtenName(name),
    reason: `'${writtenName(name)}' is ${what}, not a class or type`,
  };
}
