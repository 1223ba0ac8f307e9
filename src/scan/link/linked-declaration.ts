import { basename, dirname } from 'node:path';
import type { SourceLocation } from '../../errors/container-error.js';
import { NONE } from '../../model/basics.js';
import {
  type Annotation,
  type ComputedMember,
  Declaration,
  type DocTags,
  type Member,
  type Signature,
} from '../../model/declaration.js';
import type { Type } from '../../model/types.js';
import { isDeclarationFile, unpack, writtenName } from '../facts/format.js';
import { Alias } from './aliases.js';
import { linkAnnotations, linkTags } from './annotations.js';
import { decorateMembers, decorateSignatures } from './compiled-classes.js';
import { linkComputedMembers } from './computed-members.js';
import { tryToEvaluate } from './constants.js';
import { exportPathOf, twinOf } from './exports.js';
import { LinkedMember, linkSignatures } from './linked-members.js';
import { additionsTo } from './names.js';
import type { Binding } from './scope.js';
import { TypeLinker } from './type-linker.js';

/** A declaration that is read from facts. Each part is linked when it is first asked for. */
export class LinkedDeclaration extends Declaration {
  readonly #binding: Binding;
  #typeLinker: TypeLinker | undefined;
  #superclass: Type | undefined;
  #interfaces: readonly Type[] | undefined;
  #annotations: readonly Annotation[] | undefined;
  #signatures: readonly Signature[] | undefined;
  #members: readonly Member[] | undefined;
  #aliasTarget: Alias | undefined;

  /** JavaScript that has a .d.ts is known by that, so that a class has one identity however it was reached. */
  static of(binding: Binding): LinkedDeclaration {
    const { file } = binding.scope;
    if (file.endsWith('js')) {
      const declared = twinOf(binding);
      if (declared === undefined || (binding.facts.kind === 'class' && declared.facts.kind !== 'class'))
        return new LinkedDeclaration(binding);
      if (declared.declaration instanceof CompiledClass) declared.declaration.foundIn(binding);
      return declared.declaration;
    }
    return binding.facts.kind === 'class' && isDeclarationFile(file)
      ? new CompiledClass(binding)
      : new LinkedDeclaration(binding);
  }

  constructor(binding: Binding) {
    const { facts, scope } = binding;
    const name = facts.name === 'default' ? nameAfterFile(scope.file) : writtenName(facts.name);
    // A constant only becomes a declaration by being used as a decorator.
    super(facts.kind ?? 'function', `${scope.file}#${blockPrefixOf(binding)}${binding.path}`, name);
    this.#binding = binding;
  }

  get binding(): Binding {
    return this.#binding;
  }

  /** Where its code is, if that is known. */
  get implementation(): Binding | undefined {
    return isDeclarationFile(this.#binding.scope.file) ? twinOf(this.#binding) : this.#binding;
  }

  override get dottedName(): string {
    const { modules, file, owner } = this.#binding.scope;
    const module = modules.store.dottedName(file);
    const name = owner === undefined ? this.name : writtenName(this.#binding.path);
    return module === '' ? name : `${module}.${name}`;
  }

  override get location(): SourceLocation {
    return this.#binding.scope.location(this.#binding.facts.at);
  }

  override get opaque(): boolean {
    return (
      this.#alias?.opaque ?? (this.kind === 'interface' && this.interfaces.some(({ kind }) => kind === 'unresolved'))
    );
  }

  override get exported(): boolean {
    const { facts, scope } = this.#binding;
    return (facts.exported === 1 && scope.owner === undefined) || exportPathOf(this.#binding) !== undefined;
  }

  override get abstract(): boolean {
    return this.#binding.facts.abstract === 1;
  }

  override get typeParameters(): readonly string[] {
    return this.#binding.facts.typeParameters?.map(([name]) => name) ?? NONE;
  }

  override get superclass(): Type | undefined {
    const facts = this.#binding.facts.superclass;
    return facts === undefined ? undefined : (this.#superclass ??= this.#types.link(facts));
  }

  override get interfaces(): readonly Type[] {
    if (this.#interfaces !== undefined) return this.#interfaces;
    if (this.kind === 'alias') return this.#alias!.namedParts;
    // Set first, since working out `extends Omit<…>` may ask for it again.
    this.#interfaces = NONE;
    return (this.#interfaces = this.#fromEachPart(({ facts }, types) =>
      facts.interfaces?.map((it) => types().linkHeritage(it)),
    ));
  }

  override get annotations(): readonly Annotation[] {
    return (this.#annotations ??= linkAnnotations(this.#binding.facts.annotations, this.#binding.scope));
  }

  override get tags(): DocTags {
    return linkTags(this.#binding.facts.tags);
  }

  override get signatures(): readonly Signature[] {
    const { constructors, overloads } = this.#binding.facts;
    return (this.#signatures ??= linkSignatures(
      constructors ?? (overloads ? unpack(overloads) : undefined),
      this.#types,
    ));
  }

  override get members(): readonly Member[] {
    if (this.#members !== undefined) return this.#members;
    const own = this.#fromEachPart(({ members }, types) => members.map((facts) => new LinkedMember(facts, types())));
    this.#members = own;
    const borrowed =
      this.#alias?.members ?? this.#borrowedMembers().filter(({ name }) => !own.some((member) => member.name === name));
    return borrowed.length === 0 ? own : (this.#members = [...own, ...borrowed]);
  }

  override get annotatedMembers(): readonly Member[] {
    return this.#binding.facts.annotated ? this.members.filter(isAnnotated) : NONE;
  }

  override get unnamedMembers(): readonly Member[] {
    return (
      this.#alias?.unnamedMembers ??
      this.#fromEachPart(({ facts }, types) => facts.unnamed && types().linkUnnamed(unpack(facts.unnamed)))
    );
  }

  override get synonym(): Type | undefined {
    return this.#alias?.synonym;
  }

  override get computedMembers(): readonly ComputedMember[] {
    return this.#binding.facts.computed === undefined ? NONE : linkComputedMembers(this.#binding, this.#types);
  }

  override get bareFields(): readonly Member[] {
    const { bare } = this.#binding.facts;
    return bare === undefined ? NONE : this.members.filter(({ name }) => bare.includes(name));
  }

  override get defaultArguments(): readonly unknown[] {
    const { facts, scope } = this.implementation ?? this.#binding;
    return facts.defaults?.map((value) => (value === null ? undefined : tryToEvaluate(unpack(value), scope))) ?? NONE;
  }

  override get nestedClasses(): readonly Declaration[] {
    const nested = this.#binding.inner?.bindings.filter(({ facts }) => facts.kind === 'class');
    return nested?.map(({ declaration }) => declaration) ?? NONE;
  }

  override get enumValues(): ReadonlyMap<string, string | number | undefined> {
    const inner = this.kind === 'enum' ? this.#binding.inner : undefined;
    const constants = inner?.bindings.filter(({ facts }) => facts.kind === undefined) ?? NONE;
    return new Map(
      constants.map(({ facts: { name, value } }) => [
        name,
        value && (tryToEvaluate(unpack(value), inner!) as string | number | undefined),
      ]),
    );
  }

  /** The type that its name means with these arguments; defaults stand in for those that are left out. */
  instantiate(given: readonly Type[]): Type {
    if (this.kind === 'alias') return this.#alias!.expand(given);
    const parameters = this.#binding.facts.typeParameters;
    // JavaScript may have its type parameters in a block `declare module`.
    const takesDefaults = parameters?.some(([, , fallback], at) => at >= given.length && fallback !== null);
    if (!takesDefaults) return given.length === 0 ? this.type : { kind: 'named', declaration: this, args: given };
    return { kind: 'named', declaration: this, args: this.#withDefaults(given), detail: { writtenArgs: given.length } };
  }

  /** Its own part comes first, and then those that other files add. */
  #fromEachPart<T>(read: (part: Binding, types: () => TypeLinker) => readonly T[] | undefined): readonly T[] {
    const own = read(this.#binding, () => this.#types) ?? NONE;
    const added = additionsTo(this.#binding);
    if (added.length === 0) return own;
    const typesIn = ({ scope, facts }: Binding): TypeLinker =>
      new TypeLinker(scope, this).withVariables(facts.typeParameters, this);
    return [...own, ...added.flatMap((part) => read(part, () => typesIn(part)) ?? NONE)];
  }

  #withDefaults(given: readonly Type[]): readonly Type[] {
    if (completing.has(this)) return given;
    completing.add(this);
    try {
      return new TypeLinker(this.#binding.scope).withArguments(this.#binding.facts.typeParameters!, given).args;
    } finally {
      completing.delete(this);
    }
  }

  /** What an interface gets from `extends Omit<…>` and the like, which give members but no ancestor. */
  #borrowedMembers(): readonly Member[] {
    const parents = this.kind === 'interface' ? (this.#binding.facts.interfaces ?? NONE) : NONE;
    return parents
      .map((facts) => this.#types.link(facts))
      .flatMap((type) => (type.kind === 'object' ? type.members : NONE));
  }

  get #types(): TypeLinker {
    if (this.#typeLinker !== undefined) return this.#typeLinker;
    // Set first, since a constraint may name this very declaration.
    this.#typeLinker = new TypeLinker(this.#binding.scope, this);
    return (this.#typeLinker = this.#typeLinker.withVariables(this.#binding.facts.typeParameters, this));
  }

  get #alias(): Alias | undefined {
    if (this.kind !== 'alias') return undefined;
    return (this.#aliasTarget ??= new Alias(this, this.#binding.facts, () => this.#types));
  }
}

/** The declarations whose defaults are being worked out: `Node<T = Node>` leads back to itself. */
const completing = new Set<Declaration>();

/** A class of a .d.ts file, with the decorators that its JavaScript holds. */
class CompiledClass extends LinkedDeclaration {
  #compiled: LinkedDeclaration | null | undefined;
  #decoratedMembers: readonly Member[] | undefined;
  #decoratedSignatures: readonly Signature[] | undefined;

  /** A bundled package has its JavaScript in one file, which is not beside each .d.ts. */
  foundIn(implementation: Binding): void {
    this.#compiled ??= new LinkedDeclaration(implementation);
  }

  override get implementation(): Binding | undefined {
    return this.#code?.binding;
  }

  override get annotations(): readonly Annotation[] {
    return this.#code?.annotations ?? NONE;
  }

  override get signatures(): readonly Signature[] {
    return (this.#decoratedSignatures ??= decorateSignatures(super.signatures, this.#code?.signatures[0]));
  }

  override get members(): readonly Member[] {
    const code = this.#code;
    return code?.binding.facts.annotated
      ? (this.#decoratedMembers ??= decorateMembers(super.members, code.members))
      : super.members;
  }

  override get annotatedMembers(): readonly Member[] {
    return this.#code?.binding.facts.annotated ? this.members.filter(isAnnotated) : NONE;
  }

  override get computedMembers(): readonly ComputedMember[] {
    return this.#code?.computedMembers ?? NONE;
  }

  get #code(): LinkedDeclaration | undefined {
    if (this.#compiled === undefined) {
      const twin = twinOf(this.binding);
      this.#compiled = twin === undefined ? null : new LinkedDeclaration(twin);
    }
    return this.#compiled ?? undefined;
  }
}

/** Two blocks of one file may each declare a name. */
function blockPrefixOf(binding: Binding): string {
  if (!binding.scope.isAddition) return '';
  let outermost = binding;
  while (outermost.scope.owner !== undefined) outermost = outermost.scope.owner;
  const { scope, facts } = outermost;
  const blocks = scope.modules.blocksIn(scope.file);
  const first = [scope.modules.at(scope.file)!, ...blocks].find((other) => other.local(facts.name));
  return first === scope ? '' : `${blocks.indexOf(scope)}.`;
}

function isAnnotated(member: Member): boolean {
  return member.annotations.length > 0;
}

/** `OrderService` for the anonymous default export of order-service.ts or order-service/index.ts. */
function nameAfterFile(file: string): string {
  const stem = basename(file).replace(/(\.d)?\.\w+$/, '');
  const words = (stem === 'index' ? basename(dirname(file)) : stem).split(/[^\p{L}\d]+/u);
  return words.map((word) => word.charAt(0).toUpperCase() + word.slice(1)).join('');
}
