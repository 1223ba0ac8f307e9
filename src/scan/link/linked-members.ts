// Members, signatures and parameters. Each part is linked when it is first read.

import type { SourceLocation } from '../../errors/container-error.js';
import { NONE } from '../../model/basics.js';
import type { Annotation, DocTags, Member, Parameter, Signature } from '../../model/declaration.js';
import { type Type, UNKNOWN } from '../../model/types.js';
import { Flag, type MemberFacts, type ParameterFacts, type SignatureFacts, type TypeFacts } from '../facts/format.js';
import { linkAnnotations, linkTags } from './annotations.js';
import type { TypeLinker } from './type-linker.js';

class LinkedParameter implements Parameter {
  readonly name: string;
  readonly optional: boolean;
  readonly rest: boolean;
  readonly #facts: ParameterFacts;
  readonly #types: TypeLinker;
  #type: Type | undefined;

  constructor(facts: ParameterFacts, types: TypeLinker) {
    const flags = facts[3] ?? 0;
    this.name = facts[0];
    this.optional = (flags & Flag.optional) !== 0;
    this.rest = (flags & Flag.rest) !== 0;
    this.#facts = facts;
    this.#types = types;
  }

  get type(): Type {
    return (this.#type ??= this.#types.link(this.#facts[1]));
  }

  get annotations(): readonly Annotation[] {
    return linkAnnotations(this.#facts[4], this.#types.scope);
  }

  get location(): SourceLocation {
    return this.#types.scope.location(this.#facts[2]);
  }
}

export class LinkedSignature implements Signature {
  readonly parameters: readonly Parameter[];
  readonly #facts: SignatureFacts;
  readonly #types: TypeLinker;
  #returns: Type | undefined;

  constructor(facts: SignatureFacts, outer: TypeLinker) {
    const types = outer.withVariables(facts[3]?.typeParameters);
    this.parameters = facts[2].map((parameter) => new LinkedParameter(parameter, types));
    this.#facts = facts;
    this.#types = types;
  }

  get returns(): Type {
    return (this.#returns ??= this.#types.link(this.#facts[1]));
  }

  get tags(): DocTags {
    return linkTags(this.#facts[3]?.tags);
  }

  get location(): SourceLocation {
    return this.#types.scope.location(this.#facts[0]);
  }
}

export class LinkedMember implements Member {
  readonly kind: Member['kind'];
  readonly name: string;
  readonly static: boolean;
  readonly abstract: boolean;
  readonly readonly: boolean;
  readonly visibility: Member['visibility'];
  readonly optional: boolean;
  readonly hasInitializer: boolean;
  readonly #facts: MemberFacts;
  readonly #types: TypeLinker;
  #type: Type | undefined;
  #signatures: readonly Signature[] | undefined;
  #annotations: readonly Annotation[] | undefined;

  constructor(facts: MemberFacts, types: TypeLinker) {
    const flags = facts[1];
    this.kind = kindOf(flags);
    this.name = facts[0];
    this.static = (flags & Flag.static) !== 0;
    this.abstract = (flags & Flag.abstract) !== 0;
    this.readonly = (flags & Flag.readonly) !== 0;
    this.visibility = visibilityOf(flags);
    this.optional = (flags & Flag.optional) !== 0;
    this.hasInitializer = (flags & Flag.initialized) !== 0;
    this.#facts = facts;
    this.#types = types;
  }

  get type(): Type {
    if (this.kind === 'method') return this.signatures[0]!.returns;
    if (this.kind === 'setter') return this.signatures[0]!.parameters[0]?.type ?? UNKNOWN;
    return (this.#type ??= this.#types.link(this.#facts[3] as TypeFacts));
  }

  get signatures(): readonly Signature[] {
    if (this.kind === 'field' || this.kind === 'getter') return NONE;
    return (this.#signatures ??= linkSignatures(this.#facts[3] as SignatureFacts[], this.#types));
  }

  get annotations(): readonly Annotation[] {
    return (this.#annotations ??= linkAnnotations(this.#facts[4]?.annotations, this.#types.scope));
  }

  get tags(): DocTags {
    return linkTags(this.#facts[4]?.tags);
  }

  get location(): SourceLocation {
    return this.#types.scope.location(this.#facts[2]);
  }
}

export function linkSignatures(list: readonly SignatureFacts[] | undefined, types: TypeLinker): readonly Signature[] {
  return list === undefined ? NONE : list.map((facts) => new LinkedSignature(facts, types));
}

/** A plain copy of a member, with some parts changed. */
export function variedMember(member: Member, changes: Partial<Member>): Member {
  const { type, signatures, annotations, tags, location } = member;
  return { ...member, type, signatures, annotations, tags, location, ...changes };
}

function kindOf(flags: number): Member['kind'] {
  if (flags & Flag.method) return 'method';
  if (flags & Flag.getter) return 'getter';
  return flags & Flag.setter ? 'setter' : 'field';
}

function visibilityOf(flags: number): Member['visibility'] {
  if (flags & Flag.private) return 'private';
  return flags & Flag.protected ? 'protected' : 'public';
}
