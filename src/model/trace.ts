/** A `bean` span covers the whole creation, dependencies included; the next three are the bean's own time. */
export type SpanKind = 'step' | 'bean' | 'import' | 'construct' | 'init';

/** Told what a context does, as it happens. Spans of async beans overlap. */
export interface TraceObserver {
  /** `name` is a step's or a bean's. Returns the function that ends the span. */
  begin(kind: SpanKind, name: string): () => void;
  dependency(bean: string, needs: string): void;
  /** The context has started, failed to start, or closed. */
  flush(): void;
}
