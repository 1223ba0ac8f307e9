import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { traceNotWritable } from '../errors/trace.js';
import type { SpanKind, TraceObserver } from '../model/trace.js';
import { analyse } from './trace/analysis.js';
import { toChromeTrace } from './trace/chrome.js';
import { Recording } from './trace/recording.js';
import { formatSummary } from './trace/summary.js';
import { layOut } from './trace/tracks.js';

const openFiles = new Map<string, TraceFile>();

/** Starts a Chrome trace. Contexts that name the same file, such as a parent and its child, share one trace. */
export async function openTrace(file: string): Promise<TraceObserver> {
  const path = resolve(file);
  let trace = openFiles.get(path);
  if (trace === undefined) {
    trace = new TraceFile(path);
    // Lazy beans are made after the start, and many a process ends without closing its context.
    if (openFiles.size === 0) process.once('exit', () => openFiles.forEach((open) => open.flush()));
    openFiles.set(path, trace);
  }
  return trace;
}

class TraceFile implements TraceObserver {
  readonly #path: string;
  readonly #recording = new Recording();
  #changesWritten = 0;
  #beansPrinted: number | undefined;

  constructor(path: string) {
    this.#path = path;
    // Now, so that a bad path fails the start, and not the end of a long run.
    this.#write({ traceEvents: [] });
  }

  begin(kind: SpanKind, name: string): () => void {
    return this.#recording.begin(kind, name);
  }

  dependency(bean: string, needs: string): void {
    this.#recording.dependency(bean, needs);
  }

  flush(): void {
    const { changes, needs, isFull } = this.#recording;
    if (changes === this.#changesWritten) return;
    this.#changesWritten = changes;

    const spans = layOut(this.#recording.spansSoFar(), needs);
    const analysis = analyse(spans, needs);
    try {
      this.#write(toChromeTrace(spans, analysis));
    } catch (error) {
      // A disk that has filled up must neither fail the application nor hide its own error.
      console.error((error as Error).message);
    }
    if (analysis.beanCount === this.#beansPrinted) return;
    this.#beansPrinted = analysis.beanCount;
    console.error(formatSummary(this.#path, analysis, isFull));
  }

  #write(trace: object): void {
    try {
      mkdirSync(dirname(this.#path), { recursive: true });
      writeFileSync(this.#path, JSON.stringify(trace));
    } catch (error) {
      throw traceNotWritable(this.#path, error);
    }
  }
}
