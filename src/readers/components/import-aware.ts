import type { Declaration } from '../../model/declaration.js';
import {
  type AnnotationMetadata,
  BeanPostProcessor,
  type ImportAware,
  PriorityOrdered,
} from '../../model/extensions.js';
import { FactoryInternals } from '../../factory/internals.js';
import type { ReaderContext } from '../reader-context.js';
import { implementsOwn, metadataOf } from './hooks.js';
import type { ImportHistory } from './import-history.js';

const PROCESSOR_NAME = 'roastery.importAwareProcessor';

/** Has each imported `ImportAware` class told who imported it. With no such class, nothing is registered. */
export function registerImportAwareProcessor(history: ImportHistory, context: ReaderContext): void {
  const importers = new Map<Declaration, AnnotationMetadata>();
  for (const imported of history.importedClasses()) {
    const importer = implementsOwn(imported, 'ImportAware') ? history.lastImporterOf(imported) : undefined;
    if (importer !== undefined) importers.set(imported, metadataOf(importer, context.sources));
  }
  if (importers.size === 0) return;

  if (context.peekDefinition(PROCESSOR_NAME)) context.factory.removeBeanDefinition(PROCESSOR_NAME);
  context.factory.registerBeanDefinition(PROCESSOR_NAME, {
    factory: (internals: FactoryInternals) => new ImportAwareProcessor(importers, internals),
    constructorArgs: [{ value: { $value: 'type-ref', type: FactoryInternals } }],
    provides: [BeanPostProcessor, PriorityOrdered],
    infrastructure: true,
  });
}

class ImportAwareProcessor implements BeanPostProcessor, PriorityOrdered {
  constructor(
    private readonly importers: ReadonlyMap<Declaration, AnnotationMetadata>,
    private readonly internals: FactoryInternals,
  ) {}

  getOrder(): number {
    return Number.MIN_SAFE_INTEGER;
  }

  appliesTo(type: Declaration): boolean {
    return this.importers.has(type);
  }

  postProcessBeforeInitialization(bean: ImportAware, name: string): void {
    const declaration = this.internals.declarationOfBean(name);
    const importer = declaration && this.importers.get(declaration);
    if (importer !== undefined) bean.setImportMetadata(importer);
  }
}
