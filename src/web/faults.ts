import type { CheckedApplication } from 'roastery';

/** Where the faults of controllers go. `roastery check` notes each, and reading goes on. */
export type Faults = Pick<CheckedApplication, 'attempt' | 'report'>;

/** A start ends at the first. */
export const THROW_FIRST: Faults = {
  attempt: <T>(step: () => T): T => step(),
  report(fault) {
    throw fault;
  },
};
