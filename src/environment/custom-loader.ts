import type { ContainerError } from '../errors/container-error.js';
import { badResourceContent, resourceLoaderFailed, resourceNotLoadedYet } from '../errors/resources.js';
import type { MaybeAsync } from '../model/basics.js';
import type { CustomResourceLoader } from '../model/options.js';
import type { Logger } from '../model/sources.js';

/** `bytes` and `failure` are set once the promise is done. */
interface Answer {
  pending: Promise<void> | undefined;
  bytes?: Uint8Array | undefined;
  failure?: ContainerError;
  /** The file system was asked in its place. */
  isMissed?: boolean;
}

/** The option `resourceLoader`. Most reading is synchronous, so what it promises is kept, and the reading is done again. */
export class CustomLoader {
  readonly #answers = new Map<string, Answer>();
  /** While `awaiting` runs: the first answer that it lacked. */
  #attempt: { lacked?: Promise<void> } | undefined;

  constructor(
    private readonly load: CustomResourceLoader,
    private readonly logger: Logger | undefined,
  ) {}

  get isAsync(): boolean {
    return this.#answers.size > 0;
  }

  /** `hasFallback`: the file system can answer for this location, where nothing can wait for the loader. */
  ask(location: string, hasFallback: boolean): Uint8Array | undefined {
    const answer = this.#answerFor(location);
    if (answer.failure !== undefined) throw answer.failure;
    if (answer.pending === undefined) return answer.bytes;
    if (this.#attempt !== undefined) this.#attempt.lacked ??= answer.pending;
    if (this.#attempt !== undefined || !hasFallback) throw resourceNotLoadedYet(location);
    answer.isMissed = true;
    return undefined;
  }

  askAhead(location: string): void {
    this.#answerFor(location);
  }

  forgetFailures(): void {
    for (const [location, { failure }] of this.#answers) if (failure !== undefined) this.#answers.delete(location);
  }

  async settled(): Promise<void> {
    await Promise.all([...this.#answers.values()].flatMap(({ pending }) => pending ?? []));
  }

  /** `read` may catch the error that stops it, so its outcome counts only if it lacked nothing. */
  awaiting<T>(read: () => T): MaybeAsync<T> {
    const outer = this.#attempt;
    const attempt: { lacked?: Promise<void> } = (this.#attempt = {});
    try {
      const result = read();
      if (attempt.lacked === undefined) return result;
    } catch (error) {
      if (attempt.lacked === undefined) throw error;
    } finally {
      this.#attempt = outer;
    }
    return attempt.lacked.then(() => this.awaiting(read));
  }

  #answerFor(location: string): Answer {
    const known = this.#answers.get(location);
    if (known !== undefined) return known;
    const content = this.load(location);
    if (typeof (content as Partial<PromiseLike<unknown>> | undefined)?.then !== 'function')
      return { pending: undefined, bytes: bytesOf(content, location) };

    const answer: Answer = {
      pending: Promise.resolve(content)
        .then((loaded) => {
          answer.bytes = bytesOf(loaded, location);
          if (answer.bytes && answer.isMissed) this.logger?.warn({ location }, resourceNotLoadedYet(location).message);
        })
        .catch((error: unknown) => void (answer.failure = resourceLoaderFailed(location, error)))
        .then(() => (answer.pending = undefined)),
    };
    this.#answers.set(location, answer);
    return answer;
  }
}

function bytesOf(content: unknown, location: string): Uint8Array | undefined {
  if (content == null || content instanceof Uint8Array) return content ?? undefined;
  if (typeof content === 'string') return Buffer.from(content);
  throw badResourceContent(location);
}
