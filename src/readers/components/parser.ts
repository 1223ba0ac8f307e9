import { circularImport } from '../../errors/components.js';
import { SCOPED_TARGET_PREFIX } from '../../factory/scoped-proxy.js';
import type { Annotation, Declaration } from '../../model/declaration.js';
import type { ImportBeanDefinitionRegistrar, ImportSelector } from '../../model/extensions.js';
import { lineageOf } from '../../model/hierarchy.js';
import { inherit } from '../../model/substitution.js';
import type { NamedType } from '../../model/types.js';
import type { ReaderContext } from '../reader-context.js';
import { isBeanMethod } from './bean-settings.js';
import type { CandidateFinder } from './candidates.js';
import { runComponentScan } from './component-scan.js';
import { beanConditionsHold, conditionsHold } from './conditions.js';
import { type ConfigurationClass, createConfigurationClass, nestedConfigurationsOf } from './configuration-class.js';
import { attempt } from './faults.js';
import { createHook, type Hook, implementsOwn, metadataOf, sortHooks, tellAware } from './hooks.js';
import type { ImportHistory } from './import-history.js';
import { declaredImports, selectedImports } from './imports.js';
import { addPropertySource, importedResources } from './resources.js';

/** The place that imports are followed from. */
interface ImportSite {
  readonly configuration: ConfigurationClass;
  /** The class that carries the decorator: the configuration or one of its superclasses. */
  readonly importer: Declaration;
  /** The classes and selectors whose imports led here. */
  readonly trail: Trail;
}

interface Trail {
  readonly declaration: Declaration;
  readonly from: Trail | undefined;
}

type DeferredSelector = Hook<ImportSelector> & { readonly configuration: ConfigurationClass };

/**
 * Follows configuration classes to all that they scan and import. It adds property sources and registers scanned
 * components at once; all else it only collects, in the order in which it is to be registered.
 */
export class ConfigurationParser {
  /** A class comes after those that it imports. */
  readonly parsed = new Map<Declaration, ConfigurationClass>();
  /** A superclass that several configurations share counts for the first only. */
  readonly #superclassOwners = new Map<Declaration, Declaration>();
  #deferred: DeferredSelector[] | undefined;

  constructor(
    private readonly candidates: CandidateFinder,
    private readonly history: ImportHistory,
    private readonly context: ReaderContext,
  ) {}

  async parse(configurations: readonly ConfigurationClass[]): Promise<void> {
    const deferred: DeferredSelector[] = (this.#deferred = []);
    for (const configuration of configurations) await this.#parseClass(configuration, undefined);

    this.#deferred = undefined;
    for (const selector of sortHooks(deferred)) {
      const { configuration } = selector;
      const { declaration } = configuration;
      const site = { configuration, importer: declaration, trail: { declaration, from: undefined } };
      await attempt(this.context, () => this.#followSelector(selector, site));
    }
  }

  #parseClass(configuration: ConfigurationClass, from: Trail | undefined): Promise<void> {
    const { declaration, importedBy } = configuration;
    return attempt(this.context, async () => {
      if (!(await conditionsHold({ declaration }, this.context))) return this.#dropIfHeld(configuration);
      const earlier = this.parsed.get(declaration);
      if (earlier !== undefined && importedBy.size > 0) {
        if (earlier.importedBy.size > 0) for (const importer of importedBy) earlier.importedBy.add(importer);
        return;
      }
      // A bean of the class replaces an import of it, and takes the later place.
      this.parsed.delete(declaration);
      const trail = extend(from, declaration);
      for (const level of lineageOf(declaration.type)) {
        if (level.declaration !== declaration && !this.#claimSuperclass(level.declaration, declaration)) break;
        await this.#parseLevel(level, { configuration, importer: level.declaration, trail });
      }
      this.parsed.set(declaration, configuration);
    });
  }

  /** A class that a definition holds was registered before its conditions could be asked. */
  #dropIfHeld({ beanName }: ConfigurationClass): void {
    const { factory, peekDefinition } = this.context;
    if (beanName === undefined || typeof peekDefinition(beanName)?.beanClass !== 'function') return;
    factory.removeBeanDefinition(beanName);
    const proxy = beanName.replace(SCOPED_TARGET_PREFIX, '');
    if (peekDefinition(proxy)?.proxyFor === beanName) factory.removeBeanDefinition(proxy);
  }

  #claimSuperclass(superclass: Declaration, subclass: Declaration): boolean {
    if (!this.#superclassOwners.has(superclass)) this.#superclassOwners.set(superclass, subclass);
    return this.#superclassOwners.get(superclass) === subclass;
  }

  async #parseLevel(level: NamedType, site: ImportSite): Promise<void> {
    const { context } = this;
    const { configuration } = site;
    const { declaration } = level;
    const each = async (name: string, read: (annotation: Annotation) => unknown): Promise<void> => {
      for (const annotation of declaration.annotations) {
        if (annotation.name === name) await attempt(context, () => read(annotation));
      }
    };

    for (const nested of nestedConfigurationsOf(declaration)) {
      // One may extend the class around it, and so be met again.
      if (!isOnTrail(site.trail, nested)) await attempt(context, () => this.#importClass(nested, site));
    }
    await each('PropertySource', (annotation) => addPropertySource(annotation, context));
    await each('ComponentScan', (annotation) => this.#scan(annotation, site));
    await attempt(context, () => this.#followImports(declaredImports(declaration, context.sources), site));
    await each('ImportResource', (annotation) => {
      for (const resource of importedResources(annotation, context)) {
        configuration.resources.set(resource.location, resource);
      }
    });
    for (const member of declaration.annotatedMembers.filter(isBeanMethod)) {
      configuration.beanMethods.push({ declaration, method: inherit(member, level) });
    }
  }

  async #scan(scan: Annotation, { configuration, importer }: ImportSite): Promise<void> {
    const { context } = this;
    const subject = { declaration: importer };
    // What a scan registers cannot be taken back, so here the conditions on beans are asked early.
    const isOther = (name: string): boolean => name !== configuration.beanName;
    if (!(await conditionsHold(subject, context)) || !beanConditionsHold(subject, isOther, context)) return;

    const before = new Set(this.candidates.names());
    await runComponentScan(scan, importer, context);
    const added = this.candidates.names().filter((name) => !before.has(name));
    for (const found of this.candidates.findAmong(added)) await this.#parseClass(found, undefined);
  }

  async #followImports(imports: readonly Declaration[], site: ImportSite): Promise<void> {
    for (const imported of imports) {
      await attempt(this.context, () => {
        if (implementsOwn(imported, 'ImportSelector')) return this.#importSelector(imported, site);
        if (implementsOwn(imported, 'ImportBeanDefinitionRegistrar')) return this.#importRegistrar(imported, site);
        return this.#importClass(imported, site);
      });
    }
  }

  #importClass(imported: Declaration, { configuration, importer, trail }: ImportSite): Promise<void> {
    // A class that its superclass imports meets that import again.
    if (imported === configuration.declaration && imported !== importer) return Promise.resolve();
    if (!this.parsed.has(imported)) refuseCycle(trail, imported);
    this.history.record(importer, imported);
    return this.#parseClass(createConfigurationClass(imported, { importer: configuration.declaration }), trail);
  }

  async #importSelector(type: Declaration, site: ImportSite): Promise<void> {
    const selector = await createHook<ImportSelector>(type, 'selector', this.context);
    if (selector === undefined) return;
    tellAware(selector, this.context);
    if (this.#deferred !== undefined && implementsOwn(type, 'DeferredImportSelector')) {
      this.#deferred.push({ ...selector, configuration: site.configuration });
    } else {
      await this.#followSelector(selector, site);
    }
  }

  #followSelector(selector: Hook<ImportSelector>, site: ImportSite): Promise<void> {
    // The same selector may serve a class further down, so only a return to it from the same class is a cycle.
    refuseCycle(site.trail, selector.declaration, site.configuration.declaration);
    const imports = selectedImports(selector, site.importer, this.context.sources);
    return this.#followImports(imports, { ...site, trail: extend(site.trail, selector.declaration) });
  }

  async #importRegistrar(type: Declaration, { configuration, importer }: ImportSite): Promise<void> {
    const registrar = await createHook<ImportBeanDefinitionRegistrar>(type, 'registrar', this.context);
    if (registrar === undefined) return;
    tellAware(registrar, this.context);
    configuration.registrars.push({ ...registrar, importer: metadataOf(importer, this.context.sources) });
  }
}

function extend(from: Trail | undefined, declaration: Declaration): Trail {
  return { declaration, from };
}

function isOnTrail(trail: Trail | undefined, declaration: Declaration): boolean {
  return trail !== undefined && (trail.declaration === declaration || isOnTrail(trail.from, declaration));
}

/** Throws if the trail, followed back as far as `start`, has passed `next` already. */
function refuseCycle(trail: Trail, next: Declaration, start?: Declaration): void {
  const cycle = [next];
  for (let step: Trail | undefined = trail; step !== undefined && step.declaration !== start; step = step.from) {
    cycle.push(step.declaration);
    if (step.declaration === next) throw circularImport(cycle.toReversed());
  }
}
