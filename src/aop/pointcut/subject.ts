import { NONE } from '../../model/basics.js';
import type { Declaration } from '../../model/declaration.js';
import { ancestorsOf, isSubtype, lineageOf, membersOf } from '../../model/hierarchy.js';
import type { InheritedMember } from '../../model/substitution.js';
import { madeMember } from '../../model/surfaces.js';
import { ownDeclaration } from '../../model/own-types.js';
import { type NamedType, UNKNOWN } from '../../model/types.js';

/**
 * A bean as pointcuts see it. Every bean of an application is asked about, and most are turned down by their class,
 * so each part is worked out only when a pointcut gets that far.
 */
export class Subject {
  #beanNames: readonly string[] | undefined;
  #methodNames: readonly string[] | undefined;
  #members: readonly InheritedMember[] | undefined;
  #lineage: readonly NamedType[] | undefined;

  constructor(
    readonly declaration: Declaration,
    private readonly findBeanNames: () => readonly string[],
    /** Reads them from the object or its prototype, which is much cheaper than decoding the members. */
    private readonly findMethodNames: () => readonly string[],
  ) {}

  /** Its name and aliases. */
  get beanNames(): readonly string[] {
    return (this.#beanNames ??= this.findBeanNames());
  }

  get methodNames(): readonly string[] {
    return (this.#methodNames ??= this.findMethodNames());
  }

  /** The types that may hold the body of one of its methods. */
  get lineage(): readonly NamedType[] {
    return (this.#lineage ??= lineageOf(this.declaration.type));
  }

  get ancestors(): readonly NamedType[] {
    return ancestorsOf(this.declaration);
  }

  /** Those of its instances. */
  get members(): readonly InheritedMember[] {
    return (this.#members ??= membersOf(this.declaration.type).filter((member) => !member.static));
  }

  /** The methods that other beans can call. */
  methods(): InheritedMember[] {
    const declared = new Map<string, InheritedMember>();
    for (const member of this.members) {
      if (member.kind === 'method') declared.set(member.name, member);
    }
    const unread = this.lineage.find(({ declaration }) => declaration.opaque)?.declaration ?? this.declaration;
    return this.methodNames
      .map((name) => declared.get(name) ?? undeclaredMethod(name, unread))
      .filter((method) => method.visibility !== 'private');
  }
}

/** As in Spring, `bean()` passes over generated names, and knows a FactoryBean itself as `&name`. */
export function beanNamesOf(name: string, aliases: readonly string[], declaration: Declaration): readonly string[] {
  if (name.includes('#')) return NONE;
  const names = [name, ...aliases];
  return isSubtype(declaration, ownDeclaration('FactoryBean')) ? names.map((each) => `&${each}`) : names;
}

/** A method whose source was not read. It has no signature, so only `(..)` selects it. */
function undeclaredMethod(name: string, owner: Declaration): InheritedMember {
  return { ...madeMember({ name, kind: 'method', type: UNKNOWN }), owner };
}

/** What a pointcut or a part of one is compiled to. */
export interface Matcher {
  /** Whether the bean fits as a whole, or undefined if only its methods can tell. False rules all of them out. */
  matchesBean(subject: Subject): boolean | undefined;
  matchesMethod(method: InheritedMember, subject: Subject): boolean;
}
