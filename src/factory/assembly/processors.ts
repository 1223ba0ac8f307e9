import { type Class, NONE } from '../../model/basics.js';
import type { Declaration } from '../../model/declaration.js';
import type {
  DestructionAwareBeanPostProcessor,
  MergedBeanDefinitionPostProcessor,
  SmartInstantiationAwareBeanPostProcessor,
} from '../../model/extensions.js';

/** As `appliesTo`, for a bean that is of its declared class. A processor of our own can tell that without linking. */
export const APPLIES_TO_DECLARED: unique symbol = Symbol('appliesToDeclared');

/** A bean post-processor of any kind. Each hook that it has is called. */
export type Processor = Partial<
  SmartInstantiationAwareBeanPostProcessor & MergedBeanDefinitionPostProcessor & DestructionAwareBeanPostProcessor
> & { [APPLIES_TO_DECLARED]?(name: string, type: Class): boolean | undefined };

const HOOKS = [
  'appliesTo',
  'postProcessBeforeInstantiation',
  'determineCandidateConstructors',
  'postProcessMergedBeanDefinition',
  'getEarlyBeanReference',
  'postProcessAfterInstantiation',
  'postProcessProperties',
  'postProcessBeforeInitialization',
  'postProcessAfterInitialization',
  'postProcessBeforeDestruction',
] as const;

export type Hook = (typeof HOOKS)[number];

/** What a program knows of a processor. It is the same in all the contexts of a blueprint. */
export interface Listed {
  /** For `Processors.at`. */
  readonly number: number;
  readonly hooks: readonly Hook[];
  /** Spring sorts it behind its own annotation processors. */
  readonly followsAnnotations: boolean;
}

/**
 * Spring's annotations are processors too, and become active with the PriorityOrdered ones.
 * A bean that is made before then gets only its constructor and its definition's properties.
 */
export type Phase = 'before-annotations' | 'registering' | 'complete';

/** The bean post-processors of one context, in the order in which they run. */
export class Processors {
  phase: Phase = 'before-annotations';
  listed: readonly Listed[] = NONE;
  #byNumber: readonly Processor[] = NONE;

  /** One that is added again moves to the end. Returns a text that tells the change. */
  add(processor: Processor, followsAnnotations: boolean): string {
    if (!this.#byNumber.includes(processor)) this.#byNumber = [...this.#byNumber, processor];
    const number = this.#byNumber.indexOf(processor);
    const hooks = HOOKS.filter((hook) => processor[hook] !== undefined);
    const didFollow = this.listed.some((other) => other.number === number && other.followsAnnotations);
    const entry = { number, hooks, followsAnnotations: followsAnnotations || didFollow };
    this.listed = [...this.listed.filter((other) => other.number !== number), entry];
    return `processor ${number} ${followsAnnotations} ${hooks.map((hook) => HOOKS.indexOf(hook))}`;
  }

  at(number: number): Processor {
    return this.#byNumber[number]!;
  }

  clear(): void {
    this.listed = this.#byNumber = NONE;
  }

  /** Whether one wants to see a bean. `declaredClass` is the bean's class, if that is the declared one. */
  applies({ number }: Listed, name: string, declaration: () => Declaration, declaredClass?: Class): boolean {
    const processor = this.#byNumber[number]!;
    const known = declaredClass && processor[APPLIES_TO_DECLARED]?.(name, declaredClass);
    return known ?? processor.appliesTo?.(declaration(), name) ?? true;
  }
}

export function withHook(processors: readonly Listed[], hook: Hook | undefined): readonly Listed[] {
  return hook === undefined || processors.length === 0
    ? processors
    : processors.filter(({ hooks }) => hooks.includes(hook));
}
