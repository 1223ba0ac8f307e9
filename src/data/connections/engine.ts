import type { Dialect } from 'kysely';

/** A running PostgreSQL: embedded, or a server. */
export interface Engine {
  readonly dialect: Dialect;
  readonly hasOneConnection: boolean;
  /** Runs several statements, all or none. */
  runScript(script: string): Promise<void>;
  close(): Promise<void>;
}
