import { start } from '../support/project.js';

const DECORATORS = `Autowired, Bean, Component, ComponentScan, Conditional, ConditionalOnBean, ConditionalOnMissingBean,
  ConditionalOnProperty, Configuration, DependsOn, Import, ImportResource, Lazy, Order, PostConstruct, Primary, Profile,
  PropertySource, Qualifier, Scope, Service, Value`;
const TYPES = `AnnotationMetadata, BeanDefinitionRegistry, BeanFactory, BeanFactoryAware, Condition,
  DeferredImportSelector, ImportAware, ImportBeanDefinitionRegistrar, ImportSelector, ObjectProvider`;
const IMPORTS = `import { ${DECORATORS} } from 'roastery'; import type { ${TYPES} } from 'roastery';`;

/** A module that imports what these tests use of roastery, on its first line, so that `code` keeps its line numbers. */
export function source(code) {
  return `${IMPORTS.replaceAll('\n', '')} ${code}`;
}

/** Starts an application of one module, src/app.ts. */
export function startApp(t, code, options) {
  return start(t, { 'src/app.ts': source(code) }, options);
}
