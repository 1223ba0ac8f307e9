import type * as PiscinaModule from 'piscina';
import { messageOf } from '../errors/format.js';
import { requireLibrary, workerFile } from '../model/libraries.js';
import type { SourceOptions } from '../model/sources.js';

const LARGEST_BATCH = 50;
/** A thread costs as much to start as this many sources do to parse. */
const FILES_PER_THREAD = 500;
const MOST_THREADS = 8;
/** With a second batch waiting, a thread goes on while the coordinator is busy with its own. */
const BATCHES_PER_THREAD = 2;

/** One kind of work on files, which gives the same results on any thread. */
export interface Job<Result> {
  /** The function of workers/parse.ts that is called with `{ ...input, files }`. */
  readonly name: string;
  readonly input: object;
  /** The work, counted in sources of the usual size. By default, the number of files. */
  readonly size?: number;
  runHere(files: string[]): void;
  accept(result: Result): void;
}

/** Shares batches of files between worker threads and the calling thread. */
export class ScanPool {
  readonly #options: Pick<SourceOptions, 'workers' | 'logger'>;
  #piscina: PiscinaModule.Piscina | undefined;
  #running = 0;

  constructor(options: Pick<SourceOptions, 'workers' | 'logger'>) {
    this.#options = options;
  }

  async run<Result>(files: readonly string[], job: Job<Result>): Promise<void> {
    if (files.length === 0) return;
    const threads = Math.min(this.#options.workers ?? threadsFor(job.size ?? files.length), files.length);
    this.#options.logger.debug({ job: job.name, files: files.length, threads }, 'Parsing files');
    if (threads === 0) return job.runHere([...files]);

    const lanes = threads * BATCHES_PER_THREAD;
    const size = Math.min(LARGEST_BATCH, Math.ceil(files.length / (lanes + 1)));
    let taken = 0;
    const work = async (perform: (batch: string[]) => Promise<void>): Promise<void> => {
      while (taken < files.length) await perform(files.slice(taken, (taken += size)));
    };
    this.#running++;
    const outcomes = await Promise.allSettled([
      ...Array.from({ length: lanes }, () => work((batch) => this.#runThere(batch, job, threads))),
      work((batch) => runHereAndYield(batch, job)),
    ]);
    this.#running--;
    for (const outcome of outcomes) if (outcome.status === 'rejected') throw outcome.reason;
  }

  /** A later job starts threads anew. */
  async stop(): Promise<void> {
    if (this.#running === 0 && this.#piscina !== undefined) await this.#discard(this.#piscina);
  }

  async #discard(piscina: PiscinaModule.Piscina): Promise<void> {
    if (this.#piscina !== piscina) return;
    this.#piscina = undefined;
    await piscina.destroy();
  }

  /** piscina rejects the tasks of a thread that died. */
  async #runThere<Result>(files: string[], job: Job<Result>, threads: number, retries = 1): Promise<void> {
    let result: Result;
    try {
      result = (await this.#started(threads).run({ ...job.input, files }, { name: job.name })) as Result;
    } catch (error) {
      this.#options.logger.info({ reason: messageOf(error), files: files.length }, 'A scanner thread failed');
      return retries > 0 ? this.#runThere(files, job, threads, retries - 1) : runHereAndYield(files, job);
    }
    job.accept(result);
  }

  #started(threads: number): PiscinaModule.Piscina {
    if (this.#piscina !== undefined) return this.#piscina;
    const { Piscina } = requireLibrary<typeof PiscinaModule>('piscina');
    const piscina = new Piscina({
      filename: workerFile('parse'),
      minThreads: threads,
      maxThreads: threads,
      concurrentTasksPerWorker: BATCHES_PER_THREAD,
      recordTiming: false,
      // Syntax trees die young, and with room for more of them fewer are copied.
      resourceLimits: { maxYoungGenerationSizeMb: 96 },
      // The application's loaders and preloads are of no use to a parser.
      execArgv: [],
    });
    // piscina would replace a dead thread, but leaves its queue waiting for ever if that one dies as it starts.
    piscina.on('workerDestroy', () => void this.#discard(piscina));
    this.#piscina = piscina;
    return piscina.on('error', (error) => {
      this.#options.logger.info({ reason: messageOf(error) }, 'An idle scanner thread failed');
    });
  }
}

async function runHereAndYield(files: string[], job: Job<never>): Promise<void> {
  job.runHere(files);
  await new Promise((resolve) => setImmediate(resolve));
}

function threadsFor(files: number): number {
  if (files < FILES_PER_THREAD) return 0;
  const spareCores = process.getBuiltinModule('node:os').availableParallelism() - 1;
  return Math.min(spareCores, Math.floor(files / FILES_PER_THREAD), MOST_THREADS);
}
