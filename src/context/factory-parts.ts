import { StandardEnvironment } from '../environment/environment.js';
import { ResourceFinder } from '../environment/resources.js';
import { Factory, type FactorySettings } from '../factory/factory.js';
import { Catalog } from '../factory/registry/catalog.js';
import { RuntimeTypes } from '../factory/registry/runtime-types.js';
import type { Shortcuts } from '../factory/shortcuts.js';
import { openSources } from '../loader/sources.js';
import { type Class, NONE } from '../model/basics.js';
import type { ConfigurableBeanFactory, ResourceLoader } from '../model/container.js';
import type { Declaration } from '../model/declaration.js';
import type { Logger, Sources } from '../model/sources.js';
import type { SurveyNotes } from '../readers/reader-context.js';
import { defaultLogger } from './logger.js';
import { type BaseOptions, type CompleteOptions, sourceOptions } from './options.js';
import { processDefaults } from './process-defaults.js';

/** Where a context's definitions and environment come from: its own options, or a blueprint. */
export interface Origin {
  readonly catalog: Catalog;
  readonly resources: ResourceFinder;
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

/** A factory with all that surrounds it. A context has these parts and more. */
export class FactoryParts implements FactorySettings {
  readonly factory: Factory;
  readonly logger: Logger;
  survey: SurveyNotes | undefined;
  /** The classes that were read and did not become beans. */
  passedOver: Set<Declaration> | undefined;
  /** `getBeanDefinition` gives the definition itself, to be edited. In a context, until the factory post-processors have run. */
  isEditable = true;
  holdsDecoratedClasses = false;
  #environment: StandardEnvironment | undefined;

  constructor(
    readonly facade: ConfigurableBeanFactory & ResourceLoader,
    readonly options: CompleteOptions,
    readonly origin: Origin,
    readonly parentParts: (() => FactoryParts) | undefined,
    shortcuts: Shortcuts,
  ) {
    this.logger = loggerOf(options);
    this.factory = new Factory(origin.catalog, this, shortcuts);
  }

  get isContext(): boolean {
    return false;
  }

  /** A refresh is still going to read its configuration classes and fill its placeholders. */
  get awaitsRefresh(): boolean {
    return this.isContext && this.isEditable;
  }

  get parent(): Factory | undefined {
    return this.parentParts?.().factory;
  }

  get environment(): StandardEnvironment {
    return (this.#environment ??= this.origin.makeEnvironment());
  }

  get resources(): ResourceFinder {
    return this.origin.resources;
  }

  get allowCircularReferences(): boolean {
    return this.options.allowCircularReferences ?? true;
  }

  /** An environment that nobody has touched requires nothing. */
  validateRequiredProperties(): void {
    this.#environment?.validateRequiredProperties();
  }

  /** The factory, for a change to its definitions. */
  toChange(): Factory {
    return this.unclosed();
  }

  /** Adds a scope, a processor or the like. */
  extend(addition: (factory: Factory) => void): void {
    addition(this.unclosed());
  }

  /** Runs `step` once the definitions that the options name have been read. */
  whenLoaded(step: () => void): void {
    step();
  }

  unclosed(): Factory {
    if (this.factory.creator.state === 'closed') this.factory.creator.assertOpen();
    return this.factory;
  }

  isOverridden(name: string): boolean {
    return Object.keys(this.options.overrides ?? {}).some((key) => this.factory.index.canonicalName(key) === name);
  }

  listenersChanged(): void {}
}

export function loggerOf({ logger }: BaseOptions): Logger {
  return (logger as Logger | undefined) ?? defaultLogger;
}

/** The origin of a context that reads its own definitions. Nothing is read yet. */
export function ownOrigin(
  options: CompleteOptions,
  parent: (() => FactoryParts) | undefined,
  sources: Sources = (processDefaults.openSources ?? openSources)(sourceOptions(options, loggerOf(options))),
): Origin {
  const { root, classpath, files } = sources;
  const { properties, profiles, args } = options;
  const resources = new ResourceFinder({
    root,
    classpath,
    files,
    custom: options.resourceLoader,
    logger: loggerOf(options),
  });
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
  parent: (() => FactoryParts) | undefined,
): Catalog {
  const { scan = NONE, config = NONE, classes = NONE, profiles = NONE, beanNames } = options;
  // Plans are kept only of classes that are named, and asking for them would open the sources.
  const hasSources = scan.length + config.length > 0 || classes.some((type) => typeof type === 'string');
  const nameOf = (type: string | Class): string => (typeof type === 'string' ? type : type.name);
  return new Catalog({
    types,
    allowOverriding: options.allowBeanDefinitionOverriding ?? true,
    parent: parent && (() => parent().factory.catalog),
    memoryKey: hasSources
      ? JSON.stringify({
          scan,
          config,
          classes: classes.map(nameOf),
          profiles,
          beanNames: beanNames === 'qualified' ? beanNames : undefined,
        })
      : undefined,
  });
}
