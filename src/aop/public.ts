export { type AdviceDefinition, registerAdvice } from './advice-definitions.js';
export type { AdviceKind } from './advice.js';
