import type { ErrorCode, SourceLocation } from '../errors/container-error.js';
import type { FactoryInternals } from '../factory/internals.js';
import type { Declaration } from '../model/declaration.js';
import type { PlainOptions } from '../model/options.js';
import type { NamespaceHandler } from './beans/namespace.js';

/** What every reader is given. It registers definitions on `factory`. */
export interface ReaderContext extends FactoryInternals {
  /** Handlers by namespace URI, beyond those that the readers bring themselves. */
  readonly namespaces: Readonly<Record<string, NamespaceHandler>>;
  readonly beanNames: PlainOptions['beanNames'];
  /** Set when the application is only being looked at: none of its modules may be loaded. */
  readonly survey?: SurveyNotes | undefined;
  /** Notes a class that does not become a bean, since a mistake in its decorators may be why. */
  notePassedOver(declaration: Declaration): void;
}

export interface SurveyNotes {
  /** Says what could not be decided without running the user's code, and which faults that might prevent. */
  undecided(what: string, location: SourceLocation | undefined, mayPrevent?: readonly ErrorCode[]): void;
  /** Reports the fault of one file or class, so that reading can go on with the next. */
  fault(error: unknown): void;
}
