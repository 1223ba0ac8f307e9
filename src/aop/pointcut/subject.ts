import { NONE } from '../../model/basics.js';
import type { Declaration } from '../../model/declaration.js';
import { ancestorsOf, isSubtype, lineageOf, membersOf } from '../../model/hierarchy.js';
import type { InheritedMember } from '../../model/substitution.js';
import { ownDeclaration } from '../../model/own-types.js';
import type { NamedType } from '../../model/types.js';
import { undeclaredMethod } from '../method-names.js';

export interface IntroducedMember {
  readonly member: InheritedMember;
  /** The position of its interface among those of the subject. */
  readonly from: number;
}

/**
 * A bean as pointcuts see it. Every bean of an application is asked about, and most are turned down by their class,
 * so each part is worked out only when a pointcut gets that far.
 */
export class Subject {
  #beanNames: readonly string[] | undefined;
  #methodNames: readonly string[] | undefined;
  #members: readonly InheritedMember[] | undefined;
  #introducedMembers: readonly IntroducedMember[] | undefined;
  #lineage: readonly NamedType[] | undefined;

  constructor(
    readonly declaration: Declaration,
    private readonly findBeanNames: () => readonly string[],
    /** Reads them from the object or its prototype, which is much cheaper than decoding the members. */
    private readonly findMethodNames: () => readonly string[],
    /** The interfaces that `<aop:declare-parents>` gives its stand-in. */
    readonly introduced: readonly Declaration[] = NONE,
    /** The advice goes into its class, and so also reaches the calls that it makes itself. */
    readonly isWoven = false,
  ) {}

  /** Its name and aliases. */
  get beanNames(): readonly string[] {
    return (this.#beanNames ??= this.findBeanNames());
  }

  get methodNames(): readonly string[] {
    return (this.#methodNames ??= this.findMethodNames());
  }

  /** What the introduced interfaces add. The bean's own members come first, and then those of the earlier interface. */
  get introducedMembers(): readonly IntroducedMember[] {
    if (this.introduced.length === 0) return NONE;
    const taken = new Set([...this.methodNames, ...this.members.map(({ name }) => name)]);
    return (this.#introducedMembers ??= this.introduced.flatMap((type, from) =>
      membersOf(type.type)
        .filter(({ name }) => !taken.has(name) && taken.add(name))
        .map((member) => ({ member, from })),
    ));
  }

  /** The types of its stand-in. */
  get exposedTypes(): readonly NamedType[] {
    const { ancestors, introduced } = this;
    return introduced.length === 0 ? ancestors : [...ancestors, ...introduced.flatMap(ancestorsOf)];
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

  /** The methods whose calls can be advised. */
  methods(): InheritedMember[] {
    const declared = new Map<string, InheritedMember>();
    for (const member of this.members) {
      if (member.kind === 'method') declared.set(member.name, member);
    }
    const unread = this.lineage.find(({ declaration }) => declaration.opaque)?.declaration ?? this.declaration;
    const own = this.methodNames
      .map((name) => declared.get(name) ?? undeclaredMethod(name, unread))
      .filter((method) => this.isWoven || method.visibility !== 'private');
    return [...own, ...this.introducedMembers.map(({ member }) => member).filter(({ kind }) => kind === 'method')];
  }

  /** The methods that the source shows a body for. */
  declaredMethodNames(): string[] {
    return this.members
      .filter((it) => it.kind === 'method' && !it.abstract && !it.name.startsWith('#'))
      .map((it) => it.name);
  }
}

/** As in Spring, `bean()` passes over generated names, and knows a FactoryBean itself as `&name`. */
export function beanNamesOf(name: string, aliases: readonly string[], declaration: Declaration): readonly string[] {
  if (name.includes('#')) return NONE;
  const names = [name, ...aliases];
  return isSubtype(declaration, ownDeclaration('FactoryBean')) ? names.map((each) => `&${each}`) : names;
}
