import type { Factory } from '../factory/factory.js';
import { type Class, NONE } from '../model/basics.js';
import type { ApplicationListener, BeanDefinitionRegistryPostProcessor } from '../model/extensions.js';
import { Events } from './events.js';
import { FactoryParts } from './factory-parts.js';
import { LifecycleBeans } from './lifecycle.js';

export type FactoryProcessor = Partial<BeanDefinitionRegistryPostProcessor>;

/** All that one refresh of a context makes and its `close` takes down. */
export class ContextParts extends FactoryParts {
  declare readonly facade: FactoryParts['facade'] & { close(): Promise<void> };
  declare readonly parentParts: (() => ContextParts) | undefined;
  readonly lifecycle: LifecycleBeans = new LifecycleBeans(this.factory);
  readonly events: Events = new Events(this.factory, this);
  addedFactoryProcessors: readonly FactoryProcessor[] = NONE;
  addedListeners: Set<ApplicationListener<object>> | undefined;
  /** Those given to `register` that have conditions, which only refresh can ask. */
  conditionalClasses: readonly Class[] = NONE;
  /** Scopes and processors that were added before the first refresh, to add again at the next. */
  additions: readonly ((factory: Factory) => void)[] = NONE;
  /** It holds something that reading its files again would not bring back. */
  isBuiltInCode = false;
  /** It has aspects of its own or of an ancestor's. Undefined until they have been looked for. */
  hasAspects: boolean | undefined;
  /** Set if it weaves its advice into classes. */
  weaver:
    | { readonly wrapperClaimer: object; prepareAspects(): Promise<void>; prepareForClose(): void; close(): void }
    | undefined;
  /** Undefined once the definitions have been read. */
  #afterLoading: readonly (() => void)[] | undefined = NONE;

  override get isContext(): boolean {
    return true;
  }

  get mayHaveAspects(): boolean {
    return (
      this.origin.mayHaveAspects ||
      !this.factory.catalog.shared ||
      (this.parentParts !== undefined && this.parentParts().hasAspects !== false)
    );
  }

  /** Whether a listener of this context or of an ancestor could hear its events. */
  get isHeard(): boolean {
    return !this.events.isUnheard || this.parentParts?.().isHeard === true;
  }

  override toChange(): Factory {
    this.isBuiltInCode ||= this.factory.creator.state === 'new';
    return this.unclosed();
  }

  override extend(addition: (factory: Factory) => void): void {
    super.extend(addition);
    if (this.factory.creator.state === 'new') this.additions = [...this.additions, addition];
  }

  override whenLoaded(step: () => void): void {
    if (this.#afterLoading === undefined) step();
    else this.#afterLoading = [...this.#afterLoading, step];
  }

  noteLoaded(): void {
    const steps = this.#afterLoading ?? NONE;
    this.#afterLoading = undefined;
    for (const step of steps) step();
  }

  /** Takes over what was added in code before the first refresh. */
  continueFrom(previous: ContextParts): void {
    this.addedFactoryProcessors = previous.addedFactoryProcessors;
    this.addedListeners = previous.addedListeners;
    this.environment.continueFrom(previous.environment);
    for (const addition of previous.additions) this.extend(addition);
  }

  override listenersChanged(): void {
    this.events.listenersChanged();
  }

  publishToParent(event: object): Promise<void> | undefined {
    const parent = this.parentParts?.();
    return parent?.factory.creator.state === 'open' ? parent.events.publish(event) : undefined;
  }
}
