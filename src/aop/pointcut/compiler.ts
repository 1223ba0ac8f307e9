import { circularPointcut, pointcutMissing, unknownPointcut, unknownPointcutType } from '../../errors/aspects.js';
import { locate, type SourceLocation } from '../../errors/container-error.js';
import { MAX_NESTING, nestedTooDeep } from '../../errors/limits.js';
import { type Annotation, type Declaration, findAnnotation } from '../../model/declaration.js';
import { lineageOf } from '../../model/hierarchy.js';
import type { TypeIndex } from '../../model/sources.js';
import { executionMatcher } from './execution.js';
import { beanMatcher, junction, negation, NOTHING, remembering, typeMatcher } from './matchers.js';
import { parsePointcut } from './parser.js';
import type { Matcher } from './subject.js';
import type { Designator, PointcutSyntax } from './syntax.js';
import { findNamed, type NameScope, type NameUse } from './type-patterns.js';

interface Scope extends NameScope {
  /** The class whose named pointcuts need no prefix. */
  readonly aspect: Declaration | undefined;
}

/** Turns pointcuts into matchers, following the types and named pointcuts in them. */
export class PointcutCompiler {
  /** The names without wildcards in all that it has compiled. */
  readonly names: NameUse[] = [];
  readonly #named = new Map<string, Matcher>();
  readonly #beingCompiled = new Map<string, string>();
  #depth = 0;

  constructor(private readonly types: TypeIndex) {}

  compile(expression: string, location: SourceLocation | undefined, aspect?: Declaration): Matcher {
    try {
      return this.#matcherOf(parsePointcut(expression), { types: this.types, location, names: this.names, aspect });
    } catch (error) {
      throw locate(error, location);
    }
  }

  /** The pointcut of a decorator on one of the aspect's methods. */
  compileAnnotation({ name, args: [expression], location }: Annotation, aspect: Declaration): Matcher {
    if (typeof expression !== 'string') throw pointcutMissing(name, location);
    // An empty one is a placeholder for subclasses to fill.
    return name === 'Pointcut' && expression.trim() === '' ? NOTHING : this.compile(expression, location, aspect);
  }

  #matcherOf(syntax: PointcutSyntax, scope: Scope): Matcher {
    // The parser limits one text; this limits what named pointcuts add up to.
    if (this.#depth > MAX_NESTING) throw nestedTooDeep('A pointcut');
    this.#depth++;
    try {
      if (syntax.kind === 'leaf') return this.#designatorMatcher(syntax.leaf, scope);
      if (syntax.kind === 'not') return negation(this.#matcherOf(syntax.part, scope));
      return junction(
        syntax.kind,
        syntax.parts.map((part) => this.#matcherOf(part, scope)),
      );
    } finally {
      this.#depth--;
    }
  }

  #designatorMatcher(designator: Designator, scope: Scope): Matcher {
    switch (designator.kind) {
      case 'execution':
        return executionMatcher(designator, scope);
      case 'bean':
        return beanMatcher(designator.name);
      case 'reference':
        return this.#follow(designator.name, scope);
      default:
        return typeMatcher(designator.kind, designator.type, scope);
    }
  }

  #follow(reference: string, scope: Scope): Matcher {
    const dot = reference.lastIndexOf('.');
    const name = reference.slice(dot + 1);
    const owner = dot < 0 ? scope.aspect : findNamed(reference.slice(0, dot), scope);
    if (owner === undefined) throw dot < 0 ? unknownPointcut(name, []) : unknownPointcutType(reference.slice(0, dot));

    const key = `${owner.id}.${name}`;
    const known = this.#named.get(key);
    if (known !== undefined) return known;
    if (this.#beingCompiled.has(key)) throw circularPointcut([...this.#beingCompiled.values(), name]);
    const pointcuts = namedPointcutsOf(owner);
    const annotation = pointcuts.get(name);
    if (annotation === undefined) throw unknownPointcut(name, [...pointcuts.keys()]);

    this.#beingCompiled.set(key, name);
    try {
      const matcher = remembering(this.compileAnnotation(annotation, owner));
      this.#named.set(key, matcher);
      return matcher;
    } finally {
      this.#beingCompiled.delete(key);
    }
  }
}

/** The `@Pointcut`s of a class by name; a subclass's replaces its parent's. */
export function namedPointcutsOf(owner: Declaration): Map<string, Annotation> {
  const pointcuts = new Map<string, Annotation>();
  for (const { declaration } of lineageOf(owner.type)) {
    for (const { name, annotations } of declaration.annotatedMembers) {
      const annotation = findAnnotation(annotations, 'Pointcut');
      if (annotation !== undefined && !pointcuts.has(name)) pointcuts.set(name, annotation);
    }
  }
  return pointcuts;
}
