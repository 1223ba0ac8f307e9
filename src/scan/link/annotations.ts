import type { SourceLocation } from '../../errors/container-error.js';
import { unreadableArgument } from '../../errors/linking.js';
import { NONE } from '../../model/basics.js';
import {
  type Annotation,
  type Declaration,
  type DocTags,
  type MissingExport,
  NO_TAGS,
} from '../../model/declaration.js';
import { isOwnDecorator } from '../../model/decorator-forms.js';
import { type AnnotationFacts, type TagFacts, unpack, type ValueFacts, writtenName } from '../facts/format.js';
import { evaluateList, Unreadable } from './constants.js';
import { findMissingExport } from './missing-exports.js';
import { resolveName, wholeOf } from './names.js';
import type { Binding, Scope } from './scope.js';

class LinkedAnnotation implements Annotation {
  readonly #facts: AnnotationFacts;
  readonly #scope: Scope;
  /** Where the arguments were written, if that is not at the decorator itself. */
  readonly #prepared: Prepared | undefined;
  #args: readonly unknown[] | undefined;

  constructor(
    readonly name: string,
    readonly declaration: Declaration | undefined,
    facts: AnnotationFacts,
    scope: Scope,
    prepared?: Prepared,
  ) {
    this.#facts = facts;
    this.#scope = scope;
    this.#prepared = prepared;
  }

  get args(): readonly unknown[] {
    if (this.#facts.length === 2 && this.#prepared === undefined) return NONE;
    const { args, scope } = this.#prepared ?? { args: this.#facts.slice(2) as ValueFacts[], scope: this.#scope };
    try {
      return (this.#args ??= evaluateList(args, scope));
    } catch (error) {
      throw error instanceof Unreadable ? unreadableArgument(this.#facts[0], error.message, this.location) : error;
    }
  }

  get location(): SourceLocation {
    return this.#scope.location(this.#facts[1]);
  }

  get missingExport(): MissingExport | undefined {
    return findMissingExport(this.#facts[0], this.#scope);
  }
}

/** A decorator that was given its arguments beforehand: `const Replica = Qualifier('replica')`. */
interface Prepared {
  readonly declaration: Declaration;
  readonly args: readonly ValueFacts[];
  readonly scope: Scope;
}

export function linkAnnotations(list: readonly AnnotationFacts[] | undefined, scope: Scope): readonly Annotation[] {
  return list === undefined ? NONE : list.map((facts) => linkAnnotation(facts, scope));
}

export function linkTags(facts: TagFacts | undefined): DocTags {
  if (facts === undefined) return NO_TAGS;
  const tags = Object.create(null) as Record<string, string[]>;
  for (const [name, text] of facts) (tags[name] ??= []).push(text);
  return tags;
}

function linkAnnotation(facts: AnnotationFacts, scope: Scope): Annotation {
  let entity = wholeOf(resolveName(scope, facts[0]));
  // A constant that shares its name with a type was not followed yet.
  if (entity.is === 'binding' && entity.facts.renames !== undefined)
    entity = resolveName(entity.scope, entity.facts.renames);
  if (entity.is === 'external' && entity.declaration !== undefined) {
    return new LinkedAnnotation(entity.declaration.name, entity.declaration, facts, scope);
  }
  if (entity.is !== 'binding')
    return new LinkedAnnotation(`unresolved.${writtenName(facts[0])}`, undefined, facts, scope);

  const prepared = preparedDecorator(entity);
  if (prepared !== undefined)
    return new LinkedAnnotation(prepared.declaration.name, prepared.declaration, facts, scope, prepared);
  const { declaration } = entity;
  // A function at the top of a classpath root has no dots in its name, and must not pass for one of roastery's.
  const name = isOwnDecorator(declaration.dottedName) ? `index.${declaration.name}` : declaration.dottedName;
  return new LinkedAnnotation(name, declaration, facts, scope);
}

function preparedDecorator({ facts, scope }: Binding): Prepared | undefined {
  const value = facts.value === undefined ? undefined : unpack(facts.value);
  if (!Array.isArray(value) || value[0] !== 'call') return undefined;
  const [, , callee, ...args] = value;
  const called = resolveName(scope, callee);
  const declaration = called.is === 'external' ? called.declaration : undefined;
  return declaration !== undefined && isOwnDecorator(declaration.name) ? { declaration, args, scope } : undefined;
}
