// The core knows only the vocabulary. What it means is in roastery/caching, which is loaded when a file uses it.

import { compileExpression } from '../../environment/expressions/evaluate.js';
import { misplacedElement, unknownClassInFile } from '../../errors/bean-files.js';
import { FactoryInternals } from '../../factory/internals.js';
import { expressionScopeOf } from '../../factory/expression-scope.js';
import type { BeanDefinitionRegistry } from '../../model/container.js';
import { createDefinition } from '../../model/definition.js';
import { faultsIn, report } from '../components/faults.js';
import { createHook } from '../components/hooks.js';
import type { ElementRule } from '../documents/tree.js';
import { FLAG, PROXY_SETTINGS } from '../documents/vocabulary.js';
import { CACHE_ELEMENT_READER } from './built-in/caches.js';
import type { BeanElement, NamespaceHandler } from './namespace.js';
import type { Section } from './section.js';

const COMMON = ['cache', 'method', 'key', 'key-generator', 'cache-manager', 'condition'];

const ELEMENTS: Readonly<Record<string, ElementRule>> = {
  'annotation-driven': {
    attributes: ['cache-manager', 'cache-resolver', 'key-generator', 'error-handler', 'order'],
    choices: PROXY_SETTINGS,
  },
  advice: { required: ['id'], attributes: ['cache-manager', 'key-generator'], children: ['caching'] },
  caching: { attributes: COMMON, children: ['cacheable', 'cache-put', 'cache-evict'] },
  cacheable: { attributes: [...COMMON, 'unless'], choices: { sync: FLAG } },
  'cache-put': { attributes: [...COMMON, 'unless'] },
  'cache-evict': { attributes: COMMON, choices: { 'all-entries': FLAG, 'before-invocation': FLAG } },
};

/** The other side is src/caching/bean-files/element-reader.ts. */
interface CacheElementReader {
  read(element: BeanElement, tools: { registry: BeanDefinitionRegistry } & Record<string, unknown>): void;
}

/** Reads the elements of `cache:`. */
export function cacheNamespaceHandler(section: Section): NamespaceHandler {
  const parse = (element: BeanElement): void => {
    const { name, location } = element;
    if (name !== 'annotation-driven' && name !== 'advice')
      throw misplacedElement(name, `can only stand in <${name === 'caching' ? 'advice' : 'caching'}>`, location);
    section.draft.later(() => handOver(element, section), location);
  };
  return { elements: ELEMENTS, parse };
}

async function handOver(element: BeanElement, { context, file }: Section): Promise<void> {
  const declaration = context.sources.find(CACHE_ELEMENT_READER, file);
  if (declaration === undefined) throw unknownClassInFile(CACHE_ELEMENT_READER, element.location);
  const reader = await createHook<CacheElementReader>(declaration, 'registrar', context);
  // Each context of a blueprint has a scope of its own.
  const scope = createDefinition({
    factory: (internals: FactoryInternals) => expressionScopeOf(internals, file),
    constructorArgs: [{ value: { $value: 'type-ref', type: FactoryInternals } }],
    infrastructure: true,
  });
  const expressions = { compile: compileExpression, scope: { $value: 'bean', definition: scope } };
  try {
    reader?.instance.read(element, { registry: context.factory, types: context.sources, expressions });
  } catch (error) {
    for (const fault of faultsIn(error)) report(fault, context);
  }
}
