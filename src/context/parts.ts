import { StandardEnvironment } from '../environment/environment.js';
import { ResourceLoader } from '../environment/resources.js';
import { Factory, type FactorySettings } from '../factory/factory.js';
import type { Shortcuts } from '../factory/fast/shortcuts.js';
import { Catalog } from '../factory/registry/catalog.js';
import { DefinitionRegistry } from '../factory/registry/definition-registry.js';
import { RuntimeTypes } from '../factory/registry/runtime-types.js';
import { openSources } from '../loader/sources.js';
import { NONE } from '../model/basics.js';
import type { ApplicationListener } from '../model/extensions.js';
import type { Logger } from '../model/sources.js';
import type { SurveyNotes } from '../readers/reader-context.js';
import type { ApplicationContext } from './application-context.js';
import { Events } from './events.js';
import { LifecycleBeans } from './lifecycle.js';
import { defaultLogger } from './logger.js';
import { type ContextOptions, sourceOptions } from './options.js';
import type { FactoryProcessor } from './post-processors.js';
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
  makeEnvironment(): StandardEnvironment;
}

export type CompleteOptions = ContextOptions & { readonly root: string };

/** All that one refresh of a context makes and its `close` takes down. */
export class ContextParts implements FactorySettings {
  readonly factory: Factory;
  readonly events: Events;
  readonly lifecycle: LifecycleBeans;
  readonly logger: Logger;
  addedFactoryProcessors: readonly FactoryProcessor[] = NONE;
  addedListeners: readonly ApplicationListener<object>[] = NONE;
  survey: SurveyNotes | undefined;
  /** Until the factory post-processors have run, `getBeanDefinition` gives the definition itself, to be edited. */
  isEditable = true;
  hasEdits = false;
  #environment: StandardEnvironment | undefined;

  constructor(
    readonly facade: ApplicationContext,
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

  get parentFactory(): Factory | undefined {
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
    return this.origin.mayHaveAspects || !this.factory.catalog.shared || this.parentParts !== undefined;
  }

  isOverridden(name: string): boolean {
    return Object.keys(this.options.overrides ?? {}).some((key) => this.factory.canonicalName(key) === name);
  }

  listenersChanged(): void {
    this.events.listenersChanged();
  }

  publishToParent(event: object): Promise<void> | undefined {
    const parent = this.parentParts?.();
    return parent?.factory.state === 'open' ? parent.events.publish(event) : undefined;
  }

  /** A definition that was handed out may have been edited at any time since. */
  settleEdits(): void {
    if (this.hasEdits) this.factory.definitionsChanged();
  }
}

export function loggerOf({ logger }: ContextOptions): Logger {
  return (logger as Logger | undefined) ?? defaultLogger;
}

/** The origin of a context that reads its own definitions. Nothing is read yet. */
export function ownOrigin(options: CompleteOptions, parent: (() => ContextParts) | undefined): Origin {
  const sources = (processDefaults.openSources ?? openSources)(sourceOptions(options, loggerOf(options)));
  const { root, classpath, files } = sources;
  const { properties, profiles, args } = options;
  const resources = new ResourceLoader({ root, classpath, files, custom: options.resourceLoader });
  return {
    catalog: emptyCatalog(options, new RuntimeTypes(sources), parent),
    resources,
    readsDefinitions: true,
    mayHaveAspects: true,
    makeEnvironment: () =>
      new StandardEnvironment({ resources, properties, profiles, args, parent: parent?.().environment }),
  };
}

export function emptyCatalog(
  options: ContextOptions,
  types: RuntimeTypes,
  parent: (() => ContextParts) | undefined,
): Catalog {
  return new Catalog(
    new DefinitionRegistry(options.allowBeanDefinitionOverriding ?? true, types.sources),
    types,
    parent && (() => parent().factory.catalog),
  );
}
