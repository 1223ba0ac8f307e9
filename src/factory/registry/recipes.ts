import { ContainerError } from '../../errors/container-error.js';
import { missingParent, parentCycle } from '../../errors/registry.js';
import { type Class, NONE } from '../../model/basics.js';
import type { Signature } from '../../model/declaration.js';
import { type BeanDefinition, createDefinition } from '../../model/definition.js';
import { lineageOf } from '../../model/hierarchy.js';
import { sameType } from '../../model/likeness.js';
import { awaitedType, type NamedType, type Type, UNKNOWN } from '../../model/types.js';
import { isText, plainText } from '../../model/values.js';
import type { DefinitionRegistry } from './definition-registry.js';
import type { Entry } from './entry.js';
import { findMethod } from './members.js';
import { mergeDefinitions } from './merge.js';
import { Recipe } from './recipe.js';
import { rolesOf } from './roles.js';
import type { RuntimeTypes } from './runtime-types.js';

/** Merges definitions with their parents, and tells from the sources alone what each will make. */
export class Recipes {
  /** The beans that build on a definition which is not in this registry. */
  readonly lookingAbove = new Set<string>();

  constructor(
    private readonly registry: DefinitionRegistry,
    private readonly types: RuntimeTypes,
    private readonly above: (() => Recipes) | undefined,
  ) {}

  /** An inner bean has a `holder`. */
  make(entry: Entry, holder?: string): Recipe {
    const { name, definition } = entry;
    try {
      // Stored before its type is known, so that beans that are each other's factories end as unknown.
      const recipe = (entry.derived = new Recipe(name, this.#merge(entry), holder));
      if (!definition.abstract) this.#predict(recipe);
    } catch (error) {
      if (!(error instanceof ContainerError)) throw error;
      const scope = definition.scope || 'singleton';
      entry.derived ??= new Recipe(name, { ...definition, scope, lazyInit: false }, holder);
      entry.derived.fault = error;
    }
    return entry.derived!;
  }

  /** Each parent keeps its result, so a chain is merged once for all its links. */
  #merge(entry: Entry): BeanDefinition {
    if (entry.definition.parentName === undefined && entry.definition.scope !== '') return entry.definition;
    const lineage = new Set([entry]);
    let [child, level]: [Entry, Recipes] = [entry, this];
    while (child.merged === undefined && child.definition.parentName !== undefined) {
      const { parentName, location } = child.definition;
      const found = level.#findParent(child.name, parentName);
      if (found === undefined) throw missingParent(child.name, parentName, this.registry.names(), location);
      if (lineage.has(found[0]))
        throw parentCycle(
          [...lineage].map(({ name }) => name),
          entry.location,
        );
      [child, level] = found;
      lineage.add(child);
    }
    const [eldest, ...descendants] = [...lineage].reverse();
    let merged = eldest!.merged ?? eldest!.definition;
    for (const next of descendants) merged = next.merged = mergeDefinitions(next.name, merged, next.definition);
    return merged.scope === '' ? createDefinition({ ...merged, scope: 'singleton' }) : merged;
  }

  /** A parent of the child's own name is one in the parent context. */
  #findParent(childName: string, parentName: string): [Entry, Recipes] | undefined {
    const entry = this.registry.consult(parentName, childName);
    if (entry !== undefined && entry.name !== childName) return [entry, this];
    const above = this.#above(childName);
    return above && above.#findParent('', this.registry.aliases.canonicalName(parentName));
  }

  #predict(recipe: Recipe): void {
    const { beanClass, location, provides } = recipe.definition;
    if (beanClass !== undefined) recipe.declaration = this.types.ofKey(beanClass, location);
    const provided = provides?.map((key) => this.types.ofKey(key, location).type) ?? NONE;
    const { declaredType } = recipe.definition;
    const isFactory = (type: Type): boolean => rolesOf(type).has('FactoryBean');
    const own = declaredType && !isFactory(declaredType) ? this.#madeType(recipe) : undefined;
    const declaresProduct = own !== undefined && [own, ...provided].some(isFactory);
    recipe.describe(declaresProduct ? own : (declaredType ?? this.#madeType(recipe)), provided);
    if (declaresProduct) recipe.productType = declaredType;
  }

  #madeType({ name, definition, declaration }: Recipe): Type {
    const { proxyFor, factoryBeanName, factoryMethodName } = definition;
    if (proxyFor !== undefined) return this.#typeOfBean(proxyFor, name);
    if (factoryMethodName !== undefined) {
      const isStatic = factoryBeanName === undefined;
      const owner = isStatic ? (declaration?.type ?? UNKNOWN) : this.#typeOfBean(factoryBeanName, name);
      return this.#returnType(findMethod(owner, factoryMethodName, isStatic)?.signatures ?? NONE, definition);
    }
    if (declaration?.kind === 'function') return this.#returnType(declaration.signatures, definition);
    return declaration?.type ?? UNKNOWN;
  }

  /** What the overloads that could take the definition's arguments all return. */
  #returnType(signatures: readonly Signature[], definition: BeanDefinition): Type {
    const possible = signatures.filter(({ parameters }) => parameters.length >= definition.constructorArgs.length);
    return commonType(possible.map((signature) => this.#resultOf(signature, definition)));
  }

  /** `make<T>(type: Class<T>): T` returns an object of the class that its argument names. */
  #resultOf({ returns, parameters }: Signature, { constructorArgs, location }: BeanDefinition): Type {
    const result = awaitedType(returns);
    if (result.kind !== 'variable') return result;
    const at = parameters.findIndex(
      ({ type }) =>
        type.kind === 'named' && type.declaration.id === 'roastery#Class' && sameType(type.args[0] ?? UNKNOWN, result),
    );
    const { value } =
      constructorArgs.find(({ index, name }) => at >= 0 && (index === at || name === parameters[at]!.name)) ??
      constructorArgs[at] ??
      {};
    if (typeof value === 'function') return this.types.ofClass(value as Class).type;
    return (isText(value) && this.types.sources.find(plainText(value).trim(), location?.file)?.type) || result;
  }

  #typeOfBean(name: string, builder: string): Type {
    const wantsFactory = name.startsWith('&');
    const recipe = this.registry.consult(wantsFactory ? name.slice(1) : name, builder)?.recipe;
    if (recipe !== undefined) return wantsFactory ? recipe.type : recipe.exposedType;
    const above = this.#above(builder);
    return above === undefined ? UNKNOWN : above.#typeOfBean(name, '');
  }

  #above(builder: string): Recipes | undefined {
    this.lookingAbove.add(builder);
    return this.above?.();
  }
}

/** The type that they all are, or else the nearest class that they all extend. */
function commonType([first, ...others]: readonly Type[]): Type {
  if (first === undefined) return UNKNOWN;
  if (others.every((other) => sameType(first, other))) return first;
  const isShared = (level: NamedType): boolean =>
    others.every((other) => other.kind === 'named' && lineageOf(other).some((it) => sameType(it, level)));
  return (first.kind === 'named' ? lineageOf(first).find(isShared) : undefined) ?? UNKNOWN;
}
