// Fill a factory, or a context, by hand.
import { dirname } from 'node:path';
import { loadApplicationFiles } from '../environment/environment.js';
import { badArgument } from '../errors/components.js';
import { invalidOption, wrongArgument } from '../errors/registry.js';
import { didYouMean } from '../errors/suggest.js';
import type { Class } from '../model/basics.js';
import type { BeanDefinitionRegistry } from '../model/container.js';
import { ownFormOf } from '../model/decorator-forms.js';
import { type Resource, type ComponentScanOptions } from '../model/decorators.js';
import { ownDeclaration } from '../model/own-types.js';
import { listOf, type Options, textsOf } from '../readers/components/arguments.js';
import { readScanOptions } from '../readers/components/component-scan.js';
import { scanPackages } from '../readers/components/packages.js';
import type { ReaderContext } from '../readers/reader-context.js';
import { factoryPartsOf } from './bean-factory.js';
import { loadInjectedResources, prepareClasses, readerContextOf } from './definitions.js';
import type { FactoryParts } from './factory-parts.js';

/** Reads bean files of any format into a factory, or into a context before its refresh. */
export class BeanDefinitionReader {
  readonly #parts: () => FactoryParts;

  constructor(registry: BeanDefinitionRegistry) {
    this.#parts = partsOfRegistry(registry, 'BeanDefinitionReader');
  }

  /** Resolves to the number of definitions that were added. A file that fails adds none. */
  loadBeanDefinitions(...locations: (string | Resource)[]): Promise<number> {
    return addDefinitions(this.#parts(), async (context) => {
      if (!locations.every((it) => typeof it === 'string' || typeof it?.bytes === 'function'))
        throw wrongArgument('loadBeanDefinitions', 'locations or resources');
      const { readBeanFiles } = await import('../readers/beans/read.js');
      await readBeanFiles(locations, context);
    });
  }
}

/** Finds components, for a factory or for a context before its refresh. */
export class BeanDefinitionScanner {
  readonly #parts: () => FactoryParts;
  readonly #options: Options;

  constructor(registry: BeanDefinitionRegistry, options: Omit<ComponentScanOptions, 'basePackages'> = {}) {
    this.#parts = partsOfRegistry(registry, SCANNER.name);
    const known = Object.keys(ownFormOf('ComponentScan')!.parameters![0]!).filter((name) => name !== 'basePackages');
    const unknown = Object.keys(options).find((name) => !known.includes(name));
    if (unknown !== undefined) throw invalidOption(unknown, `${didYouMean(unknown, known)}Locations go to \`scan\`.`);
    this.#options = { ...options };
  }

  /** Resolves to the number of definitions that were added. Locations start from the root. A scan that fails adds none. */
  scan(...locations: string[]): Promise<number> {
    return addDefinitions(this.#parts(), async (context) => {
      const folders = listOf(this.#options['basePackageClasses']).map((type) => folderOf(type, context));
      const targets = [...textsOf(SCANNER, locations, 'each location'), ...folders].map((location) => ({ location }));
      if (targets.length === 0) throw badArgument(SCANNER, 'a location to scan');
      const options = await readScanOptions(this.#options, SCANNER, context);
      await context.atomically(() => scanPackages(targets, context, options, undefined));
    });
  }
}

const SCANNER = { name: 'BeanDefinitionScanner' };

/** The reading that is going on in each factory. The next waits for it, so that a failure undoes only its own. */
const turns = new WeakMap<FactoryParts, Promise<unknown>>();

function partsOfRegistry(registry: BeanDefinitionRegistry, reader: string): () => FactoryParts {
  const parts = factoryPartsOf(registry);
  if (parts === undefined) throw wrongArgument(reader, 'a DefaultListableBeanFactory or an ApplicationContext');
  return parts;
}

function folderOf(type: unknown, context: ReaderContext): string {
  const file = typeof type === 'function' ? context.readClass(type as Class)?.location?.file : undefined;
  if (file === undefined) throw badArgument(SCANNER, 'classes of the sources as `basePackageClasses`');
  return dirname(file);
}

function addDefinitions(parts: FactoryParts, read: (context: ReaderContext) => Promise<void>): Promise<number> {
  const work = async (): Promise<number> => {
    const { sources } = parts.toChange().index.types;
    const before = parts.facade.getBeanDefinitionNames().length;
    parts.resources.forgetFailures();
    await loadApplicationFiles(parts.environment, parts.resources);
    // Classes that are given as options are told apart by their sources, so those are opened first.
    void sources.memory;
    try {
      await read(readerContextOf(parts));
      if (!parts.awaitsRefresh) await makeReady(parts);
    } finally {
      await sources.flush();
    }
    return parts.facade.getBeanDefinitionNames().length - before;
  };
  const turn = turns.get(parts)?.then(work, work) ?? work();
  turns.set(parts, turn);
  return turn;
}

/** What a refresh would do, so that `getBean` can answer at once. */
async function makeReady(parts: FactoryParts): Promise<void> {
  const { definitions, index } = parts.factory;
  // Its owner may be about to run a configurer, which has the first word.
  if (parts.isContext || index.namesForRole(ownDeclaration('BeanFactoryPostProcessor')).length === 0) {
    definitions.fillKnownPlaceholders((bean) => {
      const key = `placeholder in ${bean}`;
      if (!parts.origin.told.has(key))
        parts.logger.warn({ bean }, `The definition '${bean}' keeps a placeholder that has no value`);
      parts.origin.told.add(key);
    });
  }
  await prepareClasses(parts);
  if (parts.resources.hasCustomLoader) await loadInjectedResources(parts);
}
