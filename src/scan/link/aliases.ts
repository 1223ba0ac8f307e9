import { NONE } from '../../model/basics.js';
import type { Declaration, Member } from '../../model/declaration.js';
import { blanksOf, type Type, withBlanks, withDetail } from '../../model/types.js';
import { type BindingFacts, type TypeFacts, unpack } from '../facts/format.js';
import { isComputed, marked } from './type-algebra.js';
import type { TypeLinker } from './type-linker.js';

/** Aliases that use each other twice over would take exponential time if their latest results were not kept. */
const MOST_REMEMBERED = 8;

/** What a type alias stands for. An alias of a type that has no other name is that type's name. */
export class Alias {
  readonly #target: TypeFacts;
  readonly #expansions: { given: readonly Type[]; type: Type }[] = [];
  #isExpanding = false;
  #parts: readonly Type[] | undefined;

  constructor(
    private readonly declaration: Declaration,
    private readonly facts: BindingFacts,
    /** In it, the alias's parameters are variables. */
    private readonly types: () => TypeLinker,
  ) {
    this.#target = unpack(facts.target!);
  }

  get opaque(): boolean {
    return this.#ownParts.some(({ kind }) => kind === 'unresolved' || kind === 'variable');
  }

  get namedParts(): readonly Type[] {
    return this.#ownParts.filter(({ kind }) => kind === 'named');
  }

  get members(): readonly Member[] {
    return this.#ownParts.flatMap((part) => (part.kind === 'object' ? part.members : NONE));
  }

  get unnamedMembers(): readonly Member[] {
    return this.#ownParts.flatMap((part) => part.detail?.unnamed ?? NONE);
  }

  /** A conditional or mapped type has no origin that says more than the alias itself does. */
  get synonym(): Type | undefined {
    if (this.#target[0] === 'computed') return undefined;
    const [only, other] = this.#ownParts;
    return other === undefined && only?.detail?.origin !== undefined ? only : undefined;
  }

  expand(given: readonly Type[]): Type {
    const isSame = (other: readonly Type[]): boolean =>
      other.length === given.length && other.every((type, index) => type === given[index]);
    const known = this.#expansions.find((expansion) => isSame(expansion.given));
    if (known !== undefined) return known.type;
    if (this.#isExpanding) return this.#named(given);
    this.#isExpanding = true;
    try {
      const type = this.#expandAnew(given);
      this.#expansions.unshift({ given, type });
      this.#expansions.splice(MOST_REMEMBERED);
      return type;
    } finally {
      this.#isExpanding = false;
    }
  }

  #expandAnew(given: readonly Type[]): Type {
    const { types, args } = this.types().withArguments(this.facts.typeParameters ?? NONE, given);
    const type = types.link(this.#target);
    const isPassedThrough = type.aliases !== undefined || args.includes(type);
    const hasNoName =
      type.kind === 'object' || type.kind === 'function' || type.kind === 'intersection' || isComputed(type);
    if (isPassedThrough || !hasNoName) return marked(type, { declaration: this.declaration, args });
    const named =
      given.length < args.length ? withDetail(this.#named(args), { writtenArgs: given.length }) : this.#named(args);
    return type.nullable ? withBlanks(named, blanksOf(type)) : named;
  }

  #named(args: readonly Type[]): Type {
    return args.length === 0 ? this.declaration.type : { kind: 'named', declaration: this.declaration, args };
  }

  get #ownParts(): readonly Type[] {
    if (this.#parts === undefined) {
      this.#parts = NONE;
      const type = this.types().link(this.#target);
      this.#parts = type.kind === 'intersection' ? type.members : [type];
    }
    return this.#parts;
  }
}
