// Putting type arguments in the place of type parameters.

import type { Declaration, Member, Signature } from './declaration.js';
import { awaitedType, blanksOf, type Detail, type NamedType, type Type, withBlanks } from './types.js';

type Use = Pick<NamedType, 'declaration' | 'args'>;

/** A member, with its types as a subtype sees them. */
export interface InheritedMember extends Member {
  readonly owner: Declaration;
}

/** Its types are read late, since that links them, which may read more files or lead back to this very member. */
export function inherit(member: Member, level: Use): InheritedMember {
  let type: Type | undefined;
  let signatures: readonly Signature[] | undefined;
  const { kind, name, abstract, readonly, visibility, optional, hasInitializer, annotations, tags, location } = member;
  return {
    kind,
    name,
    static: member.static,
    abstract,
    readonly,
    visibility,
    optional,
    hasInitializer,
    get type() {
      return (type ??= substitute(member.type, level));
    },
    get signatures() {
      return (signatures ??= member.signatures.map((signature) => substituteSignature(signature, level)));
    },
    annotations,
    tags,
    location,
    owner: level.declaration,
  };
}

export function substituteSignature(signature: Signature, level: Use): Signature {
  if (level.args.length === 0) return signature;
  return {
    parameters: signature.parameters.map(({ name, type, optional, rest, annotations, location }) => {
      return { name, type: substitute(type, level), optional, rest, annotations, location };
    }),
    returns: substitute(signature.returns, level),
    tags: signature.tags,
    location: signature.location,
  };
}

/** `type` with the type parameters of `use.declaration` replaced by `use.args`. */
export function substitute(type: Type, use: Use): Type {
  if (use.args.length === 0) return type;
  const inner = (part: Type): Type => substitute(part, use);
  const aliases = type.aliases?.map(({ declaration, args }) => ({ declaration, args: args.map(inner) }));
  const inItsPlace = (other: Type): Type => {
    const marked = aliases === undefined ? other : { ...other, aliases: [...aliases, ...(other.aliases ?? [])] };
    // Only `NonNullable` says outright that a type is not nullable.
    if (type.nullable === false) return { ...marked, nullable: false };
    return type.nullable ? withBlanks(marked, blanksOf(type) | blanksOf(other)) : marked;
  };
  const detail = type.detail && substituteDetail(type.detail, use);
  switch (type.kind) {
    case 'variable': {
      const bound = type.owner === use.declaration ? use.args[type.owner.typeParameters.indexOf(type.name)] : undefined;
      return bound === undefined ? type : inItsPlace(detail?.through === 'Awaited' ? awaitedType(bound) : bound);
    }
    case 'array':
    case 'set':
      return { ...type, aliases, detail, element: inner(type.element) };
    case 'map':
    case 'record':
      return { ...type, aliases, detail, key: inner(type.key), value: inner(type.value) };
    case 'promise':
      return { ...type, aliases, detail, value: inner(type.value) };
    case 'union':
    case 'intersection':
      return { ...type, aliases, detail, members: type.members.map(inner) };
    case 'named':
      return { ...type, aliases, detail, args: type.args.map(inner) };
    case 'object':
      return {
        ...type,
        aliases,
        detail,
        members: detail?.isClosed ? type.members : type.members.map((it) => inherit(it, use)),
      };
    default: {
      const origin = type.kind === 'unresolved' && detail !== type.detail ? detail?.origin : undefined;
      if (origin?.apply !== undefined) return inItsPlace(origin.apply(origin.operands));
      return aliases === undefined && detail === type.detail ? type : { ...type, aliases, detail };
    }
  }
}

function substituteDetail(detail: Detail, use: Use): Detail {
  const { tuple, brands, unnamed, origin, isClosed } = detail;
  const all = (types: readonly Type[]): Type[] => types.map((type) => substitute(type, use));
  const changes: Detail = {
    ...(tuple && { tuple: { ...tuple, items: all(tuple.items) } }),
    ...(brands && { brands: all(brands) }),
    ...(unnamed && !isClosed && { unnamed: unnamed.map((it) => inherit(it, use)) }),
    ...(origin?.operands.length && { origin: { ...origin, operands: all(origin.operands) } }),
  };
  return Object.keys(changes).length === 0 ? detail : { ...detail, ...changes };
}
