import { argumentsNotCloneable, type CallTarget } from '../../errors/hosting.js';
import type { IsolateKind, Parcel } from '../protocol.js';
import { toParcel } from './parcel.js';

/** One call of a bean in another thread, from when it is made until its caller has an answer. */
export class Call implements CallTarget {
  readonly answer: Promise<unknown>;
  args: Parcel;
  #resolve!: (value: unknown) => void;
  #reject!: (error: unknown) => void;
  readonly #onSettled: (() => void) | undefined;

  constructor(
    readonly bean: string,
    readonly method: string,
    onSettled?: () => void,
  ) {
    this.#onSettled = onSettled;
    this.answer = new Promise((resolve, reject) => {
      this.#resolve = resolve;
      this.#reject = reject;
    });
  }

  /** If the arguments cannot be cloned, it rejects the call and returns false. */
  takeArguments(args: unknown[], kind: IsolateKind): boolean {
    try {
      this.args = toParcel(args, kind);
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
