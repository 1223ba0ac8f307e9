export type { AnnotationOf } from '../model/aspects.js';
export { type AdviceDefinition, registerAdvice } from './advice-definitions.js';
export type { AdviceKind } from './advice.js';
export { AopContext } from './aop-context.js';
export { ProxyFactory } from './proxy-factory.js';
