import { StandardEnvironment } from '../environment/environment.js';
import { ResourceLoader } from '../environment/resources.js';
import { Factory, type FactorySettings } from '../factory/factory.js';
import type { Shortcuts } from '../factory/shortcuts.js';
import { Catalog } from '../factory/registry/catalog.js';
import { RuntimeTypes } from '../factory/registry/runtime-types.js';
import { openSources } from '../loader/sources.js';
import { NONE } from '../model/basics.js';
import type { ConfigurableBeanFactory } from '../model/container.js';
import type { Declaration } from '../model/declaration.js';
import type { ApplicationListener, BeanDefinitionRegistryPostProcessor } from '../model/extensions.js';
import type { Logger, Sources } from '../model/sources.js';
import type { SurveyNotes } from '../readers/reader-context.js';
import { Events } from './events.js';
import { LifecycleBeans } from './lifecycle.js';
import { defaultLogger } from './logger.js';
import { type BaseOptions, type CompleteOptions, sourceOptions } from './options.js';
import { processDefaults } from './process-defaults.js';

/** Where a context's definitions and environment come from: its own options, or a blueprint. */
export interface Origin {
  readonly catalog: Catalog;
  readonly resources: ResourceLoader;
  /** False if the catalog is complete already. */
  readonly readsDefinitions: boolean;
  /** False if it is known that the catalog has none. */
  readonly mayHaveAspects: boolean;
  /** Refresh makes only these singletons, starts no others, and calls no listener. */
  readonly only?: readonly string[] | undefined;
  /** What has been warned of, or looked into. The contexts of a blueprint share it. */
  readonly told: Set<string>;
  makeEnvironment(): StandardEnvironment;
}

export type FactoryProcessor = Partial<BeanDefinitionRegistryPostProcessor>;

/** All that one refresh of a context makes and its `close` takes down. */
export class ContextParts implements FactorySettings {
  readonly factory: Factory;
  readonly events: Events;
  readonly lifecycle: LifecycleBeans;
  readonly logger: Logger;
  addedFactoryProcessors: readonly FactoryProcessor[] = NONE;
  addedListeners: Set<ApplicationListener<object>> | undefined;
  survey: SurveyNotes | undefined;
  /** The classes that were read and did not become beans. */
  passedOver: Set<Declaration> | undefined;
  /** Until the factory post-processors have run, `getBeanDefinition` gives the definition itself, to be edited. */
  isEditable = true;
  /** It has aspects of its own or of an ancestor's. Undefined until they have been looked for. */
  hasAspects: boolean | undefined;
  /** Set if it weaves its advice into classes. */
  weaver: { prepareForClose(): void; close(): void } | undefined;
  #environment: StandardEnvironment | undefined;

  constructor(
    readonly facade: ConfigurableBeanFactory & { close(): Promise<void> },
    readonly options: CompleteOptions,
    readonly origin: Origin,
    readonly parentParts: (() => ContextParts) | undefined,
    shortcuts: Shortcuts,
  ) {
    this.logger = loggerOf(options);
    this.factory = new Factory(origin.catalog, this, shortcuts);
    this.lifecycle = new LifecycleBeans(this.factory);
    this.events = new Events(this.factory, this);
  }

  get parent(): Factory | undefined {
    return this.parentParts?.().factory;
  }

  get environment(): StandardEnvironment {
    return (this.#environment ??= this.origin.makeEnvironment());
  }

  get resources(): ResourceLoader {
    return this.origin.resources;
  }

  get allowCircularReferences(): boolean {
    return this.options.allowCircularReferences ?? true;
  }

  get mayHaveAspects(): boolean {
    return (
      this.origin.mayHaveAspects ||
      !this.factory.catalog.shared ||
      (this.parentParts !== undefined && this.parentParts().hasAspects !== false)
    );
  }

  isOverridden(name: string): boolean {
    return Object.keys(this.options.overrides ?? {}).some((key) => this.factory.index.canonicalName(key) === name);
  }

  listenersChanged(): void {
    this.events.listenersChanged();
  }

  publishToParent(event: object): Promise<void> | undefined {
    const parent = this.parentParts?.();
    return parent?.factory.creator.state === 'open' ? parent.events.publish(event) : undefined;
  }

  /** Whether a listener of this context or of an ancestor could hear its events. */
  get isHeard(): boolean {
    return !this.events.isUnheard || this.parentParts?.().isHeard === true;
  }
}

export function loggerOf({ logger }: BaseOptions): Logger {
  return (logger as Logger | undefined) ?? defaultLogger;
}

/** The origin of a context that reads its own definitions. Nothing is read yet. */
export function ownOrigin(
  options: CompleteOptions,
  parent: (() => ContextParts) | undefined,
  sources: Sources = (processDefaults.openSources ?? openSources)(sourceOptions(options, loggerOf(options))),
): Origin {
  const { root, classpath, files } = sources;
  const { properties, profiles, args } = options;
  const resources = new ResourceLoader({ root, classpath, files, custom: options.resourceLoader });
  return {
    catalog: emptyCatalog(options, new RuntimeTypes(sources), parent),
    resources,
    readsDefinitions: true,
    mayHaveAspects: true,
    told: new Set(),
    makeEnvironment: () =>
      new StandardEnvironment({ resources, properties, profiles, args, parent: parent?.().environment }),
  };
}

export function emptyCatalog(
  options: BaseOptions,
  types: RuntimeTypes,
  parent: (() => ContextParts) | undefined,
): Catalog {
  const { scan = NONE, config = NONE, classes = NONE, profiles = NONE } = options;
  const hasSources = scan.length + config.length + classes.length > 0;
  return new Catalog({
    types,
    allowOverriding: options.allowBeanDefinitionOverriding ?? true,
    parent: parent && (() => parent().factory.catalog),
    memoryKey: hasSources ? JSON.stringify({ scan, config, classes, profiles }) : undefined,
  });
}
