import { ContainerError } from '../../errors/container-error.js';
import type { ReaderContext } from '../reader-context.js';

/** Throws, unless the application is only being surveyed: then the fault is noted and reading goes on. */
export function report(error: unknown, context: ReaderContext): void {
  if (context.survey === undefined) throw error;
  context.survey.fault(error);
}

/** Runs one step of reading, whose failure need not end a survey. */
export async function attempt(context: ReaderContext, step: () => unknown): Promise<void> {
  try {
    await step();
  } catch (error) {
    report(error, context);
  }
}

/** An extension that has found several faults throws them as one `AggregateError`. */
export function faultsIn(error: unknown): unknown[] {
  const parts: unknown[] = error instanceof AggregateError ? error.errors : [];
  return parts.length > 0 && parts.every((part) => part instanceof ContainerError) ? parts : [error];
}
