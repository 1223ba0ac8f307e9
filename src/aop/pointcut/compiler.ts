import {
  circularPointcut,
  pointcutMissing,
  unboundParameter,
  unknownDesignator,
  unknownPointcut,
  unknownPointcutType,
  wrongPointcutArguments,
} from '../../errors/aspects.js';
import { locate, type SourceLocation } from '../../errors/container-error.js';
import { MAX_NESTING, nestedTooDeep } from '../../errors/limits.js';
import { type Annotation, type Declaration, findAnnotation, type Parameter } from '../../model/declaration.js';
import { lineageOf } from '../../model/hierarchy.js';
import type { TypeIndex } from '../../model/sources.js';
import { argumentsMatcher, typeOfParameter } from './arguments.js';
import { bindingMatcher, testInPlaceOfName } from './binders.js';
import { executionMatcher } from './execution.js';
import { type BindingScope, type Formal, formalNamedBy, type Formals, namesBoundBy } from './formals.js';
import type { Matcher } from './matcher.js';
import { beanMatcher, junction, negation, NOTHING, remembering, typeMatcher } from './matchers.js';
import { DESIGNATORS, parsePointcut } from './parser.js';
import type { Designator, PointcutSyntax, TypePattern } from './syntax.js';
import { findNamed, type NameUse } from './type-patterns.js';

/** A pointcut with parameters is compiled anew wherever it is named, so each layer of them could double the work. */
const MOST_EXPANSIONS = 10_000;

const NO_FORMALS: Formals = new Map();

interface Scope extends BindingScope {
  /** The class whose named pointcuts need no prefix. */
  readonly aspect: Declaration | undefined;
  readonly expression: string;
}

export interface CompiledPointcut {
  readonly matcher: Matcher;
  /** The names of the parameters that it binds. */
  readonly bound: readonly string[];
}

/** A `@Pointcut`, with the parameters of the method that it is on. */
export interface NamedPointcut {
  readonly name: string;
  readonly annotation: Annotation;
  readonly parameters: readonly Parameter[];
}

/** Turns pointcuts into matchers, following the types and named pointcuts in them. */
export class PointcutCompiler {
  /** The names without wildcards in all that it has compiled. */
  readonly names: NameUse[] = [];
  readonly #named = new Map<string, Matcher>();
  readonly #beingCompiled = new Map<string, string>();
  #depth = 0;
  #expansions = 0;

  constructor(private readonly types: TypeIndex) {}

  compile(
    expression: string,
    location: SourceLocation | undefined,
    formals: Formals,
    aspect?: Declaration,
  ): CompiledPointcut {
    try {
      const syntax = parsePointcut(expression);
      const scope = { types: this.types, location, names: this.names, aspect, formals, expression };
      return { matcher: this.#matcherOf(syntax, scope), bound: namesBoundBy(syntax, formals) };
    } catch (error) {
      throw locate(error, location);
    }
  }

  /** The pointcut of a decorator on one of the aspect's methods. */
  compileAnnotation(annotation: Annotation, aspect: Declaration, formals: Formals): CompiledPointcut {
    const { name, location } = annotation;
    const [expression] = annotation.args;
    if (typeof expression !== 'string') throw pointcutMissing(name, location);
    // An empty one is a placeholder for subclasses to fill.
    if (name === 'Pointcut' && expression.trim() === '') return { matcher: NOTHING, bound: [...formals.keys()] };
    return this.compile(expression, location, formals, aspect);
  }

  /** `actuals` are what is passed for its parameters. Without them, it is only checked. */
  compileNamed(pointcut: NamedPointcut, owner: Declaration, actuals?: readonly Omit<Formal, 'name'>[]): Matcher {
    const { name, annotation, parameters } = pointcut;
    const formals = parameters.map((parameter, at): [string, Formal] => {
      const { position, types = [], test } = actuals?.[at] ?? {};
      return [parameter.name, { name: parameter.name, position, types: [typeOfParameter(parameter), ...types], test }];
    });
    const { matcher, bound } = this.compileAnnotation(
      annotation,
      owner,
      formals.length > 0 ? new Map(formals) : NO_FORMALS,
    );
    if (bound.length === 0 && !actuals?.length) return matcher;
    const unbound = parameters.find((parameter) => !bound.includes(parameter.name));
    if (unbound !== undefined) throw unboundParameter(name, unbound.name, annotation.location);
    if (actuals !== undefined && actuals.length !== parameters.length)
      throw wrongPointcutArguments(name, [...bound], actuals.length);
    return matcher;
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
      case 'args':
      case '@args':
        return argumentsMatcher(designator.kind, designator.args, scope);
      case 'reference':
        return this.#follow(designator.name, designator.args, scope);
      default: {
        const { kind, type } = designator;
        const formal = kind === 'within' ? undefined : formalNamedBy(type, scope.formals);
        return formal === undefined ? typeMatcher(kind, type, scope) : bindingMatcher(kind, formal, scope);
      }
    }
  }

  #follow(reference: string, args: readonly TypePattern[], scope: Scope): Matcher {
    const dot = reference.lastIndexOf('.');
    const name = reference.slice(dot + 1);
    const owner = dot < 0 ? scope.aspect : findNamed(reference.slice(0, dot), scope);
    if (owner === undefined && dot >= 0) throw unknownPointcutType(reference.slice(0, dot));

    const key = `${owner?.id}.${name}`;
    const known = args.length === 0 ? this.#named.get(key) : undefined;
    if (known !== undefined) return known;
    if (this.#beingCompiled.has(key)) throw circularPointcut([...this.#beingCompiled.values(), name]);
    const pointcuts = owner === undefined ? new Map<string, NamedPointcut>() : namedPointcutsOf(owner);
    const pointcut = pointcuts.get(name);
    if (pointcut === undefined) {
      const names = [...pointcuts.keys()];
      throw dot < 0 && args.length > 0
        ? unknownDesignator(scope.expression, name, [...DESIGNATORS, ...names])
        : unknownPointcut(name, names);
    }
    if (args.length > 0 && ++this.#expansions > MOST_EXPANSIONS) throw nestedTooDeep('A pointcut');

    const actuals = args.map(
      (arg) =>
        formalNamedBy(arg, scope.formals) ?? { position: undefined, types: [], test: testInPlaceOfName(arg, scope) },
    );
    this.#beingCompiled.set(key, name);
    try {
      const matcher = remembering(this.compileNamed(pointcut, owner!, actuals));
      if (args.length === 0) this.#named.set(key, matcher);
      return matcher;
    } finally {
      this.#beingCompiled.delete(key);
    }
  }
}

/** The `@Pointcut`s of a class by name; a subclass's replaces its parent's. */
export function namedPointcutsOf(owner: Declaration): Map<string, NamedPointcut> {
  const pointcuts = new Map<string, NamedPointcut>();
  for (const { declaration } of lineageOf(owner.type)) {
    for (const { name, annotations, signatures } of declaration.annotatedMembers) {
      const annotation = findAnnotation(annotations, 'Pointcut');
      if (annotation !== undefined && !pointcuts.has(name))
        pointcuts.set(name, { name, annotation, parameters: signatures[0]?.parameters ?? [] });
    }
  }
  return pointcuts;
}
