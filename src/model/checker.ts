import type { ContainerError } from '../errors/container-error.js';
import type { MaybeAsync } from './basics.js';
import type { BeanDefinitionRegistry, BeanFactory, Environment } from './container.js';
import type { Logger, TypeIndex } from './sources.js';
import type { NamedType } from './types.js';

/** Adds a library's faults to `roastery check`. The doc tag "checkedBy" on a decorator's function names its class. */
export interface ApplicationChecker {
  check(application: CheckedApplication): MaybeAsync<void>;
}

/** What a checker may read of an application, and where it puts its faults. None of this runs the application. */
export interface CheckedApplication
  extends
    Pick<BeanFactory, 'containsBean' | 'getBeanNamesForType' | 'getType'>,
    Pick<BeanDefinitionRegistry, 'containsBeanDefinition' | 'getBeanDefinition' | 'getBeanDefinitionNames'> {
  /** The beans that have one of the checker's decorators, on their type, a member or an ancestor. */
  readonly beans: readonly { readonly name: string; readonly type: NamedType }[];
  readonly types: Pick<TypeIndex, 'find' | 'scan'>;
  readonly environment: Environment;
  readonly logger: Logger;
  readonly attempt: Attempt;
  readResource(location: string): string | undefined;
  /** `bean` is the bean that has the fault, if one has. */
  report(fault: ContainerError, bean?: string): void;
  /** For what the deployment or the application's code may yet prevent. It fails only a strict check. */
  reportPossible(fault: ContainerError): void;
}

/**
 * Runs one step. If it throws or rejects with a `ContainerError`, a check reports that and gets undefined as the result.
 * Code that takes an `Attempt` serves a start too, which passes `(step) => step()` and so fails at the first fault.
 */
export interface Attempt {
  <T>(step: () => Promise<T>, bean?: string): Promise<T | undefined>;
  <T>(step: () => T, bean?: string): T | undefined;
}
