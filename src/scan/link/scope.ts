import type { SourceLocation } from '../../errors/container-error.js';
import {
  type BindingFacts,
  fromPosition,
  type MemberFacts,
  type Position,
  type ScopeFacts,
  unpack,
} from '../facts/format.js';
import type { Host, Via } from './entities.js';
import { LinkedDeclaration } from './linked-declaration.js';
import type { Modules } from './modules.js';

/** Below this many names, a search is faster than building an index. */
const FEW = 12;

/** The names of one module or namespace. names.ts follows them from scope to scope. */
export class Scope {
  readonly is = 'scope';
  via: Via | undefined = undefined;
  /** For each name that an `export *` passes on, the modules that it comes through. */
  starIndex: Map<string, Scope[]> | undefined = undefined;
  /** It shares its names with other scopes: it is global, a block `declare module`, or lies in one of those. */
  isAddition: boolean;
  /** Of a block `declare module`. */
  specifier: string | undefined = undefined;
  /** What it adds to, once that is known. Null if that is nothing, or is being worked out. */
  host: Host | null | undefined = undefined;
  readonly #bindings: (Binding | undefined)[];
  #positions: Map<string, number> | undefined;

  constructor(
    readonly modules: Modules,
    readonly file: string,
    readonly facts: ScopeFacts,
    /** The namespace or enum that this is the inside of. */
    readonly owner?: Binding,
  ) {
    this.isAddition = owner !== undefined && (owner.scope.isAddition || owner.path === 'global');
    // oxlint-disable-next-line unicorn/no-new-array -- an array that grows reserves room for 17, in each of thousands of files
    this.#bindings = new Array(facts.bindings?.length ?? 0);
  }

  get bindings(): Binding[] {
    return this.facts.bindings?.map((_, position) => this.#bindingAt(position)) ?? [];
  }

  local(name: string): Binding | undefined {
    const all = this.facts.bindings;
    if (all === undefined) return undefined;
    if (all.length > FEW) {
      this.#positions ??= new Map(all.map((facts, position) => [facts.name, position]));
      const position = this.#positions.get(name);
      return position === undefined ? undefined : this.#bindingAt(position);
    }
    for (let position = 0; position < all.length; position++) {
      if (all[position]!.name === name) return this.#bindingAt(position);
    }
    return undefined;
  }

  /** Adds the declarations of one kind to `found`, those in namespaces too. */
  collect(kind: string, found: Binding[]): Binding[] {
    const all = this.facts.bindings ?? [];
    for (let position = 0; position < all.length; position++) {
      if (all[position]!.kind === kind) found.push(this.#bindingAt(position));
      if (all[position]!.scope !== undefined) this.#bindingAt(position).inner!.collect(kind, found);
    }
    return found;
  }

  location(at: Position): SourceLocation {
    return fromPosition(this.file, at);
  }

  #bindingAt(position: number): Binding {
    return (this.#bindings[position] ??= new Binding(this, this.facts.bindings![position]!));
  }
}

/** A name that a scope declares. */
export class Binding {
  readonly is = 'binding';
  via: Via | undefined = undefined;
  #declaration: LinkedDeclaration | undefined;
  #inner: Scope | undefined;

  constructor(
    readonly scope: Scope,
    readonly facts: BindingFacts,
  ) {}

  /** Its name, after those of the namespaces around it. */
  get path(): string {
    return this.scope.owner === undefined ? this.facts.name : `${this.scope.owner.path}.${this.facts.name}`;
  }

  get members(): MemberFacts[] {
    const { members } = this.facts;
    if (members === undefined) return [];
    return unpack(typeof members === 'number' ? this.scope.modules.store.members!(members) : members);
  }

  get inner(): Scope | undefined {
    const { scope, facts } = this;
    return facts.scope && (this.#inner ??= new Scope(scope.modules, scope.file, facts.scope, this));
  }

  get declaration(): LinkedDeclaration {
    return (this.#declaration ??= LinkedDeclaration.of(this));
  }
}
