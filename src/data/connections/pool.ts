import { databaseClosed, noConnectionFree, transactionLeftOpen } from '../errors.js';
import type { Reading } from '../values/decode.js';
import type { Zone } from '../values/times.js';
import { Catalog } from './catalog.js';
import type { Engine } from './engine.js';
import { Session } from './session.js';

/** While closing, those who wait are refused once no connection has come free for this long. */
const PATIENCE_WHILE_CLOSING_MS = 500;

/** Lends the connections of an engine. Whoever asks gets one or an error, in time. */
export class Pool {
  /** SQL for the id of the current transaction: null if that has written nothing, and empty where the server has no ids. */
  transactionId = "''";
  readonly #catalog = new Catalog();
  readonly #reading: Reading;
  readonly #lent = new Set<Session>();
  /** How to refuse each who waits for a turn. */
  readonly #waiting = new Set<(error: Error) => void>();
  /** Those who wait, connect or hold a connection. */
  #users = 0;
  #onLeave: (() => void) | undefined;
  #closing: Promise<void> | undefined;
  #isOver = false;

  constructor(
    readonly engine: Engine,
    zone: Zone,
    readonly timeoutMs: number,
  ) {
    this.#reading = { zone, isExact: false, parseNatively: engine.parse };
  }

  /** Makes sure that the database can be used. */
  async open(): Promise<void> {
    const { rows } = await this.use((session) => session.query("select to_regproc('txid_current_if_assigned')"));
    if (rows[0]![0] !== null) this.transactionId = 'txid_current_if_assigned()';
  }

  get isClosing(): boolean {
    return this.#closing !== undefined;
  }

  async borrow(): Promise<Session> {
    if (this.isClosing) throw databaseClosed();
    const { turns } = this.engine;
    let hasTurn = turns.take();
    const leave = (): void => {
      if (hasTurn) turns.giveBack();
      this.#users--;
      this.#onLeave?.();
    };
    this.#users++;
    try {
      hasTurn ||= await this.#waitForTurn();
      const session: Session = new Session(await this.engine.connect(), this.#catalog, this.#reading, () => {
        this.#lent.delete(session);
        leave();
      });
      this.#lent.add(session);
      if (this.#isOver) await session.revoke();
      return session;
    } catch (error) {
      leave();
      throw error;
    }
  }

  async use<T>(work: (session: Session) => Promise<T>): Promise<T> {
    const session = await this.borrow();
    try {
      const result = await work(session);
      if (session.hasBegun) throw transactionLeftOpen();
      return result;
    } finally {
      session.release();
    }
  }

  /** Lets those who have asked already finish, for as long as one may wait for a connection. */
  close(): Promise<void> {
    return (this.#closing ??= this.#drain().then(() => this.engine.close()));
  }

  #waitForTurn(): Promise<true> {
    const { turns } = this.engine;
    return new Promise((resolve, reject) => {
      const end = (error?: Error): void => {
        clearTimeout(timer);
        turns.withdraw(end);
        this.#waiting.delete(end);
        if (error === undefined) resolve(true);
        else reject(error);
      };
      const timer = setTimeout(
        () => end(noConnectionFree(this.timeoutMs, this.engine.hasOneConnection)),
        this.timeoutMs,
      );
      this.#waiting.add(end);
      turns.queue(end);
    });
  }

  async #drain(): Promise<void> {
    if (this.#users === 0) return;
    const refuseWaiting = (): void => this.#waiting.forEach((refuse) => refuse(databaseClosed()));
    const stalled = setTimeout(refuseWaiting, PATIENCE_WHILE_CLOSING_MS);
    let overdue: NodeJS.Timeout | undefined;
    await new Promise<void>((resolve) => {
      overdue = setTimeout(resolve, this.timeoutMs);
      this.#onLeave = () => void (this.#users === 0 ? resolve() : stalled.refresh());
    });
    this.#onLeave = undefined;
    this.#isOver = true;
    clearTimeout(stalled);
    clearTimeout(overdue);
    refuseWaiting();
    await Promise.all([...this.#lent].map((session) => session.revoke()));
  }
}
