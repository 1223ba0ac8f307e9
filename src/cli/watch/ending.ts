import { processDefaults } from '../../context/process-defaults.js';
import { hasHandler, noticeStopSignal, type StopSignal } from '../../context/signals.js';
import { followChildProcesses } from './child-processes.js';
import { ENDING_TIME_MS, HANDLER_TIME_MS } from './protocol.js';

/** Taken early, so that an application's fake timers do not hold its end. */
const { setImmediate, setTimeout } = globalThis;

/** Ends the watched application as a signal would, and leaves nothing of it open. */
export class Ending {
  readonly #contexts = (processDefaults.openContexts = new Set());
  #isSignalled = false;
  #hasBegun = false;

  constructor() {
    noticeStopSignal(() => (this.#isSignalled = true));
    const endChildProcesses = followChildProcesses();
    // Ctrl+C has reached them too, and they would take ours for a second signal.
    process.once('exit', () => this.#isSignalled || endChildProcesses());
  }

  begin(signal: StopSignal): void {
    if (this.#hasBegun) return;
    this.#hasBegun = true;
    // The watcher keeps this limit too, but may have been killed.
    setTimeout(() => process.exit(1), ENDING_TIME_MS).unref();
    // Ctrl+C reaches the application too, and Node delivers signals after messages.
    setImmediate(() => {
      if (this.#isSignalled || hasHandler(signal)) this.#leaveToHandler(signal);
      else void this.#closeAndExit();
    });
  }

  /** The contexts stay open meanwhile, since the handler may be draining requests that need them. */
  #leaveToHandler(signal: StopSignal): void {
    process.once('beforeExit', () => void this.#closeContexts());
    setTimeout(() => {
      console.error(`The application's signal handler has not ended it within ${HANDLER_TIME_MS / 1000} s.`);
      void this.#closeAndExit();
    }, HANDLER_TIME_MS).unref();
    if (!this.#isSignalled) process.emit(signal, signal);
  }

  async #closeAndExit(): Promise<void> {
    await this.#closeContexts();
    process.exit();
  }

  async #closeContexts(): Promise<void> {
    for (const context of [...this.#contexts].reverse()) await context.close();
  }
}
