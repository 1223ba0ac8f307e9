/** The command was used wrongly: exit status 2. */
export class UsageError extends Error {}
