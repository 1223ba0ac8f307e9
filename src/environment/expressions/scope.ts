import type { Environment } from '../../model/container.js';

/** What an expression can reach. */
export interface ExpressionScope {
  readonly environment: Environment;
  hasBean(name: string): boolean;
  /** What this throws passes through the interpreter untouched. */
  getBean(name: string): unknown;
  /** The class or enum of a reference, or undefined. */
  findType(reference: string): unknown;
  /** Whether the object's class declares this field. An optional one may not exist until it is set. */
  declaresField?(target: object, name: string): boolean;
}
