import { argumentsNotCloneable, type CallTarget } from '../../errors/hosting.js';
import { detach } from './detach.js';

/** One call of a bean in another thread, from when it is made until its caller has an answer. */
export class Call implements CallTarget {
  readonly answer: Promise<unknown>;
  #resolve!: (value: unknown) => void;
  #reject!: (error: unknown) => void;
  readonly #onSettled: (() => void) | undefined;

  constructor(
    readonly bean: string,
    readonly method: string,
    public args: unknown[],
    onSettled?: () => void,
  ) {
    this.#onSettled = onSettled;
    this.answer = new Promise((resolve, reject) => {
      this.#resolve = resolve;
      this.#reject = reject;
    });
  }

  /** For a call that has to wait. If the arguments cannot be cloned, it rejects the call and returns false. */
  detachArguments(clone: (args: unknown[]) => unknown[]): boolean {
    try {
      this.args = detach(this.args, clone);
      return true;
    } catch (error) {
      this.reject(argumentsNotCloneable(this, error));
      return false;
    }
  }

  resolve(value: unknown): void {
    this.#resolve(value);
    this.#onSettled?.();
  }

  reject(error: unknown): void {
    this.#reject(error);
    this.#onSettled?.();
  }
}
