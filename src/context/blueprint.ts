import { isDeepStrictEqual } from 'node:util';
import type { StandardEnvironment } from '../environment/environment.js';
import { notForOneContext } from '../errors/registry.js';
import type { TypeKey } from '../model/basics.js';
import type { Logger, TypeIndex } from '../model/sources.js';
import type { Type } from '../model/types.js';
import { ApplicationContext, type ContextOptions, partsOf } from './application-context.js';
import { emptyCatalog, loggerOf, type Origin, ownOrigin } from './factory-parts.js';
import { checkOptions, type CompleteOptions, completeOptions, isOption } from './options.js';
import type { ContextParts } from './parts.js';
import { type Differences, environmentOf, readVariant, type Variant } from './variant.js';

const MAY_DIFFER = ['properties', 'profiles', 'overrides', 'parent', 'lazy', 'logger'] as const;

/** What may differ between the contexts of a blueprint. */
export interface BlueprintContextOptions extends Pick<ContextOptions, (typeof MAY_DIFFER)[number]> {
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
export function loadBlueprint(options: ContextOptions = {}): Promise<Blueprint> {
  return readBlueprint(options, new Set());
}

/** It does not warn again of what is in `told`. */
export async function readBlueprint(options: ContextOptions, told: Set<string>): Promise<Blueprint> {
  const complete = completeOptions(options);
  const origin = { ...ownOrigin(complete, complete.parent && partsOf(complete.parent)), told };
  const environment = origin.makeEnvironment();
  // Read now, so that no context sees the property files as they are later.
  await origin.resources.awaiting(() => environment.layers());
  const base = await readVariant(complete, origin, environment, {});
  return new LoadedBlueprint({ ...complete, given: options }, origin, environment, base);
}

/** Those of the context that read a blueprint's definitions, for a host that is about to send them to its threads. */
export function readerPartsOf(blueprint: Blueprint): ContextParts {
  return partsOf((blueprint as LoadedBlueprint).base.reader)();
}

/** A property that differs for every context, and that a condition reads, must not fill the heap. */
const MOST_VARIANTS = 32;

class LoadedBlueprint implements Blueprint {
  #variants: Variant[];

  constructor(
    private readonly options: CompleteOptions<ContextOptions> & { readonly given: ContextOptions },
    private readonly origin: Origin,
    private readonly environment: StandardEnvironment,
    readonly base: Variant,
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
    this.#checkOptions(own);
    const { options: shared } = this;
    const { parent = shared.parent, lazy = shared.lazy, logger = shared.logger, only } = own;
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
    // Copied, so that a caller who reuses the object does not change a context that exists.
    const differences = {
      properties: own.properties && { ...own.properties },
      profiles: own.profiles?.slice(),
      parent: own.parent,
    };
    const isPlain =
      (own.properties ?? own.profiles ?? own.parent) === undefined || Boolean(shared.initializers?.length);
    const variant = isPlain
      ? this.base
      : (this.#variants.find((it) => it.suits(differences)) ?? (await this.#addVariant(differences)));
    const context = variant.isComplete
      ? new ApplicationContext(options, sharingOrigin(variant, differences, only))
      : new ApplicationContext({ ...shared, ...options, trace: undefined }, this.#readingOrigin(differences, only));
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

  /** An option that decides what is read has to be as it was for the blueprint. */
  #checkOptions(own: ContextOptions): void {
    checkOptions(own);
    for (const name in own) {
      if (!isOption(name) || own[name] === undefined || (MAY_DIFFER as readonly string[]).includes(name)) continue;
      const complete = { ...this.options, allowCircularReferences: this.options.allowCircularReferences ?? true };
      const isSame = [complete, this.options.given].some((shared) => isDeepStrictEqual(own[name], shared[name]));
      if (!isSame) throw notForOneContext(name, MAY_DIFFER);
    }
  }

  /** Registry post-processors are a context's own beans, and decide what is read after them. */
  #readingOrigin(differences: Differences, only: Origin['only']): Origin {
    const parent = differences.parent ?? this.options.parent;
    const catalog = emptyCatalog(this.options, this.origin.catalog.types, parent && partsOf(parent));
    return { ...this.origin, catalog, only, makeEnvironment: () => environmentOf(this.environment, differences) };
  }

  async #addVariant(differences: Differences): Promise<Variant> {
    const variant = await readVariant(this.options, this.origin, this.environment, differences);
    this.#variants = [this.base, variant, ...this.#variants.slice(1, MOST_VARIANTS - 1)];
    return variant;
  }
}

function sharingOrigin(variant: Variant, differences: Differences, only: Origin['only']): Origin {
  const { factory, resources, origin } = partsOf(variant.reader)();
  const { catalog } = factory;
  const parent = differences.parent && partsOf(differences.parent);
  return {
    catalog: parent === undefined || catalog.isSelfContained ? catalog : catalog.copy(() => parent().factory.catalog),
    resources,
    readsDefinitions: false,
    mayHaveAspects: variant.mayHaveAspects,
    only,
    told: origin.told,
    makeEnvironment: () => environmentOf(variant.environment, differences),
  };
}
