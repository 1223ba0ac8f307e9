import type { Turns } from './turns.js';

/** What a statement gave, with each value as PostgreSQL prints it. */
export interface Reply {
  readonly columns: readonly { readonly name: string; readonly dataTypeID: number }[];
  readonly rows: readonly (readonly (string | null)[])[];
  /** 'SELECT', 'UPDATE' and so on. */
  readonly command: string;
  readonly rowCount: number;
}

export interface Connection {
  /** It is of no more use, and will not be lent again. */
  readonly isBroken: boolean;
  /** Without parameters the text may be several statements, which run all or none. The reply is that of the last. */
  query(text: string, parameters?: readonly (string | null)[]): Promise<Reply>;
  /** The types that PostgreSQL infers for the `count` parameters of a statement. */
  describe(text: string, count: number): Promise<readonly number[]>;
  release(): void;
  /** Takes it from a user who has not finished. Its running statement is cancelled, and what it has not committed is undone. */
  revoke(): Promise<void>;
}

/** A running PostgreSQL: embedded, or a server. */
export interface Engine {
  /** Whoever connects must have one of these. */
  readonly turns: Turns;
  readonly hasOneConnection: boolean;
  /** Its rows end with the process. */
  readonly isInMemory: boolean;
  connect(): Promise<Connection>;
  /** What its driver makes of a value. */
  parse(text: string, oid: number): unknown;
  close(): Promise<void>;
}
