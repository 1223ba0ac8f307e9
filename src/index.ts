import { processDefaults } from './context/process-defaults.js';

export * from './aop/public.js';
export {
  ApplicationContext,
  createContext,
  ApplicationContextAware,
  ApplicationContextEvent,
  ContextClosedEvent,
  type ContextOptions,
  ContextRefreshedEvent,
  ContextStartedEvent,
  ContextStoppedEvent,
} from './context/application-context.js';
export { type BeanFactoryOptions, DefaultListableBeanFactory } from './context/bean-factory.js';
export type { BeanOptions } from './context/bean-options.js';
export { type Blueprint, loadBlueprint } from './context/blueprint.js';
export { BeanDefinitionReader, BeanDefinitionScanner } from './context/definition-readers.js';
export { ContainerError, type ErrorCode, type Fault, type SourceLocation } from './errors/container-error.js';
export { explainMissingPeer } from './errors/peers.js';
export { didYouMean } from './errors/suggest.js';
export type { JoinPoint, ProceedingJoinPoint } from './model/aspects.js';
export { type Class, type Remote, type Token, token, type TypeKey } from './model/basics.js';
export type { ApplicationChecker, Attempt, CheckedApplication } from './model/checker.js';
export * from './model/container.js';
export type { Annotation, Declaration, Member, Parameter, Signature } from './model/declaration.js';
export * from './model/decorators.js';
export { type BeanDefinition, defaultBeanName } from './model/definition.js';
export * from './model/extensions.js';
export { ancestorsOf, annotationsOf, lineageOf, membersOf, viewAs } from './model/hierarchy.js';
export type { TaskExecutor, Trigger, TriggerContext } from './model/scheduling.js';
export type { InheritedMember } from './model/substitution.js';
export type { Logger, TypeIndex } from './model/sources.js';
export { describeType } from './model/type-text.js';
export { awaitedType, type NamedType, type Type } from './model/types.js';
export { ref } from './model/values.js';
export type * from './readers/public.js';

// The context lies above `diagnose` in the order of folders, so it is handed the tracer instead of importing it.
processDefaults.openTrace ??= async (file) => (await import('./diagnose/trace.js')).openTrace(file);
