/** What `<task:executor>` and `<task:scheduler>` define. It limits how many async jobs are under way at once. */
export interface TaskExecutor {
  /** Runs the job later. A failure is logged. */
  execute(job: () => unknown): void;
  /** Runs the job later, and gives its outcome. */
  submit<T>(job: () => T): Promise<Awaited<T>>;
}

/** The bean that `<task:scheduled trigger="…">` names. */
export interface Trigger {
  /** Is asked at the start and after each run. No date ends the task. */
  nextExecutionTime(context: TriggerContext): Date | null | undefined;
}

/** The times of a task's last run. Before the first there are none. */
export interface TriggerContext {
  lastScheduledExecutionTime(): Date | undefined;
  lastActualExecutionTime(): Date | undefined;
  lastCompletionTime(): Date | undefined;
}
