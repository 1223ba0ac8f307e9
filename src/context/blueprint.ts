import { createAspectProcessor } from '../aop/processor.js';
import type { StandardEnvironment } from '../environment/environment.js';
import { isEager } from '../factory/eager.js';
import type { TypeKey } from '../model/basics.js';
import type { Logger, TypeIndex } from '../model/sources.js';
import type { Type } from '../model/types.js';
import { ApplicationContext, partsOf } from './application-context.js';
import { prepareClasses, readConfigurationClasses, readDefinitions } from './definitions.js';
import { checkOptions, completeOptions, type ContextOptions } from './options.js';
import { type CompleteOptions, type ContextParts, emptyCatalog, loggerOf, type Origin, ownOrigin } from './parts.js';

/** What may differ between the contexts of a blueprint. */
export interface BlueprintContextOptions extends Pick<
  ContextOptions,
  'properties' | 'overrides' | 'parent' | 'lazy' | 'logger'
> {
  /** @internal Makes only these singletons at refresh. */
  only?: readonly string[];
}

/** An application that was scanned and parsed once. Its contexts share definitions and plans, and nothing else. */
export interface Blueprint {
  readonly types: TypeIndex;
  readonly logger: Logger;
  createContext(options?: BlueprintContextOptions): Promise<ApplicationContext>;
  getBeanDefinitionNames(): string[];
  getBeanNamesForType(type: TypeKey): string[];
  getType(name: string): Type;
}

/** Scans and parses once; every context made from it shares the result. */
export async function loadBlueprint(options: ContextOptions = {}): Promise<Blueprint> {
  const complete = completeOptions(options);
  const origin = ownOrigin(complete, complete.parent && partsOf(complete.parent));
  const environment = origin.makeEnvironment();
  // Read now, so that no context sees the property files as they are later.
  environment.layers();
  return new LoadedBlueprint(complete, origin, environment, await readVariant(complete, origin, environment, {}));
}

/**
 * The definitions as they come out for one set of answers to the profiles and properties that reading them asked about.
 * A context whose own properties would turn a condition the other way gets another variant.
 */
interface Variant {
  /** The unrefreshed context that read them. */
  readonly reader: ApplicationContext;
  /** The blueprint's environment, with the `@PropertySource` files of this variant. */
  readonly environment: StandardEnvironment;
  readonly mayHaveAspects: boolean;
  suits(environment: StandardEnvironment): boolean;
}

/** A property that differs for every context, and that a condition reads, must not fill the heap. */
const MOST_VARIANTS = 32;

class LoadedBlueprint implements Blueprint {
  #variants: Variant[];

  constructor(
    private readonly options: CompleteOptions,
    private readonly origin: Origin,
    private readonly environment: StandardEnvironment,
    private readonly base: Variant,
  ) {
    this.#variants = [base];
  }

  get types(): TypeIndex {
    return this.base.reader.types;
  }

  get logger(): Logger {
    return loggerOf(this.options);
  }

  async createContext(own: BlueprintContextOptions = {}): Promise<ApplicationContext> {
    checkOptions(own);
    const { options: shared } = this;
    const { parent = shared.parent, lazy = shared.lazy, logger = shared.logger, only } = own;
    // Copied, so that a caller who reuses the object does not change a context that exists.
    const properties = own.properties && { ...own.properties };
    const overrides =
      own.overrides && shared.overrides
        ? { ...shared.overrides, ...own.overrides }
        : (own.overrides ?? shared.overrides);
    const options = {
      root: shared.root,
      allowCircularReferences: shared.allowCircularReferences,
      parent,
      lazy,
      logger,
      overrides,
    };

    const differences = { properties, parent: own.parent && partsOf(own.parent)().environment };
    const isPlain = properties === undefined && own.parent === undefined;
    const variant = isPlain ? this.base : (this.#findVariant(differences) ?? (await this.#addVariant(differences)));
    const context = new ApplicationContext(
      options,
      originFor(variant, differences, own.parent && partsOf(own.parent), only),
    );
    await context.refresh();
    return context;
  }

  getBeanDefinitionNames(): string[] {
    return this.base.reader.getBeanDefinitionNames();
  }

  getBeanNamesForType(type: TypeKey): string[] {
    return this.base.reader.getBeanNamesForType(type);
  }

  getType(name: string): Type {
    return this.base.reader.getType(name);
  }

  #findVariant(differences: Differences): Variant | undefined {
    return this.#variants.find((variant) => variant.suits(variant.environment.derive(differences)));
  }

  async #addVariant(differences: Differences): Promise<Variant> {
    const variant = await readVariant(this.options, this.origin, this.environment, differences);
    this.#variants = [this.base, variant, ...this.#variants.slice(1, MOST_VARIANTS - 1)];
    return variant;
  }
}

type Differences = NonNullable<Parameters<StandardEnvironment['derive']>[0]>;

function originFor(
  variant: Variant,
  differences: Differences,
  parent: (() => ContextParts) | undefined,
  only: Origin['only'],
): Origin {
  const { factory, resources } = partsOf(variant.reader)();
  const { catalog } = factory;
  return {
    catalog: parent === undefined || catalog.isSelfContained ? catalog : catalog.copy(() => parent().factory.catalog),
    resources,
    readsDefinitions: false,
    mayHaveAspects: variant.mayHaveAspects,
    only,
    makeEnvironment: () => variant.environment.derive(differences),
  };
}

async function readVariant(
  options: CompleteOptions,
  origin: Origin,
  shared: StandardEnvironment,
  differences: Differences,
): Promise<Variant> {
  const environment = shared.derive(differences);
  const catalog = emptyCatalog(options, origin.catalog.types, options.parent && partsOf(options.parent));
  const reader = new ApplicationContext(options, { ...origin, catalog, makeEnvironment: () => environment });
  const parts = partsOf(reader)();
  const stopRecording = environment.record();
  try {
    await readDefinitions(parts);
    await readConfigurationClasses(parts);
    const suits = stopRecording();
    parts.settleEdits();
    await prepareClasses(parts, (recipe) => !options.lazy && isEager(recipe));
    const mayHaveAspects =
      catalog.recipes.length !== [...catalog.registry.names()].length ||
      createAspectProcessor(parts.factory.internals) !== undefined;
    catalog.share();
    return { reader, environment: shared.withSourcesOf(environment), mayHaveAspects, suits };
  } finally {
    await catalog.types.sources.flush();
  }
}
