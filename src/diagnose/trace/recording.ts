import type { SpanKind } from '../../model/trace.js';

/** Enough for a start of 100,000 beans, and a bound for a server that goes on making request beans. */
const MOST_SPANS = 500_000;

/** Times are milliseconds since the process began. */
export interface Span {
  readonly kind: SpanKind;
  readonly name: string;
  readonly start: number;
  end: number;
  /** Whether other work could run meanwhile, which then only seems to be a part of it. */
  waited: boolean;
  finished: boolean;
}

/** For each bean, the beans that it needs. */
export type Needs = ReadonlyMap<string, ReadonlySet<string>>;

/** Notes what happens, as cheaply as it can: all sense is made of it later. */
export class Recording {
  readonly needs = new Map<string, Set<string>>();
  /** Grows whenever a span begins or ends. */
  changes = 0;
  readonly #spans: Span[] = [];
  /** Stays the same throughout one run of synchronous code. */
  #turn = 0;
  #awaitsNextTurn = false;

  get isFull(): boolean {
    return this.#spans.length >= MOST_SPANS;
  }

  begin(kind: SpanKind, name: string): () => void {
    if (this.isFull) return () => {};
    const turn = this.#currentTurn();
    const span: Span = { kind, name, start: performance.now(), end: Infinity, waited: true, finished: false };
    this.#spans.push(span);
    this.changes++;
    return () => {
      if (span.finished) return;
      span.end = performance.now();
      span.waited = this.#turn !== turn;
      span.finished = true;
      this.changes++;
    };
  }

  dependency(bean: string, needs: string): void {
    const known = this.needs.get(bean);
    if (known === undefined) this.needs.set(bean, new Set([needs]));
    else known.add(needs);
  }

  /** In the order in which they began. One that is still open reaches to the present. */
  spansSoFar(): Span[] {
    const now = performance.now();
    return this.#spans.map((span) => (span.finished ? span : { ...span, end: now }));
  }

  #currentTurn(): number {
    if (!this.#awaitsNextTurn) {
      this.#awaitsNextTurn = true;
      queueMicrotask(() => {
        this.#turn++;
        this.#awaitsNextTurn = false;
      });
    }
    return this.#turn;
  }
}
