import { NONE } from '../model/basics.js';
import type { Declaration } from '../model/declaration.js';
import type {
  DestructionAwareBeanPostProcessor,
  MergedBeanDefinitionPostProcessor,
  SmartInstantiationAwareBeanPostProcessor,
} from '../model/extensions.js';
import type { Logger } from '../model/sources.js';
import type { Type } from '../model/types.js';
import type { Recipe } from './registry/recipe.js';
import type { Roles } from './registry/roles.js';
import { type ClassProfile, PLAIN_CLASS, profileOf } from './resolution/class-profile.js';

/** A bean post-processor of any kind. Each hook that it has is called. */
export type Processor = Partial<
  SmartInstantiationAwareBeanPostProcessor & MergedBeanDefinitionPostProcessor & DestructionAwareBeanPostProcessor
>;

/**
 * Spring's annotations are processors too, and become active with the PriorityOrdered ones.
 * A bean that is made before then gets only its constructor and its definition's properties.
 */
export type Phase = 'before-annotations' | 'registering' | 'complete';

/** The bean post-processors of one context, in the order in which they run. */
export class Processors {
  phase: Phase = 'before-annotations';
  #all: readonly Processor[] = NONE;
  /** Those that Spring sorts behind its own annotation processors. */
  #trailing: readonly Processor[] = NONE;
  #seen: WeakSet<Recipe> | undefined;
  #warned: Set<string> | undefined;

  get isEmpty(): boolean {
    return this.#all.length === 0;
  }

  /** One that is added again moves to the end. */
  add(processor: Processor, followsAnnotations = false): void {
    this.#all = [...this.#all.filter((other) => other !== processor), processor];
    if (followsAnnotations) this.#trailing = [...this.#trailing, processor];
  }

  clear(): void {
    this.#all = this.#trailing = NONE;
  }

  /** Those that want to see this bean and, if one is named, have that hook. */
  select(
    { name, definition }: Recipe,
    declarationOfBean: () => Declaration,
    hook?: keyof Processor,
  ): readonly Processor[] {
    if (this.#all.length === 0 || definition.infrastructure) return NONE;
    const able = hook === undefined ? this.#all : this.#all.filter((processor) => processor[hook] !== undefined);
    return able.filter((processor) => processor.appliesTo?.(declarationOfBean(), name) ?? true);
  }

  splitAtAnnotations(
    processors: readonly Processor[],
  ): [leading: readonly Processor[], trailing: readonly Processor[]] {
    const at = processors.findIndex((processor) => this.#trailing.includes(processor));
    return at < 0 ? [processors, NONE] : [processors.slice(0, at), processors.slice(at)];
  }

  isFirstSight(recipe: Recipe): boolean {
    const seen = (this.#seen ??= new WeakSet());
    return !seen.has(recipe) && Boolean(seen.add(recipe));
  }

  /** What the decorators of a class ask for, as far as they are active yet. */
  activeProfile({ name }: Recipe, type: Type, settings: { readonly logger: Logger }): ClassProfile {
    const profile = profileOf(type);
    if (this.phase !== 'before-annotations' || profile === PLAIN_CLASS) return profile;
    if (profile.injections.length + profile.initMethods.length + profile.destroyMethods.length > 0) {
      this.#warnOnce(
        name,
        settings.logger,
        'the decorators on its members are ignored; use its constructor, or a static @Bean method',
      );
    }
    return PLAIN_CLASS;
  }

  warnIfTooEarly({ name, definition }: Recipe, roles: Roles, settings: { readonly logger: Logger }): void {
    if (this.phase !== 'registering' || definition.infrastructure || roles.has('BeanPostProcessor')) return;
    this.#warnOnce(name, settings.logger, 'not all bean post-processors see it');
  }

  #warnOnce(name: string, logger: Logger, consequence: string): void {
    if (this.#warned?.has(name)) return;
    (this.#warned ??= new Set()).add(name);
    logger.warn({ bean: name }, `The bean '${name}' was made early, as or for a post-processor, so ${consequence}`);
  }
}
