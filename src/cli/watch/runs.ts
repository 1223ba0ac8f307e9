import type { StopSignal } from '../../context/signals.js';
import { nodeFlags } from '../../scan/resolution/node-flags.js';
import { ApplicationProcess } from './application-process.js';
import type { Inputs } from './protocol.js';

/** These read the project's files, run its code or take a port as soon as Node starts, so no process can be made ahead. */
const ACTS_AT_ONCE = /^(?:-r$|--(?:require|import|(?:experimental-)?loader|env-file|inspect|.*config-file|.*-prof))/;
/** The next process is made once it no longer competes with a usual start. */
const SPARE_AFTER_MS = 1500;
/** Ctrl+C may end the application before the watcher has heard it. */
const ANNOUNCE_AFTER_MS = 100;

export interface RunListener {
  noteStart(): void;
  noteFailure(): void;
  include(inputs: Inputs): void;
}

/** One run of the application at a time, and a spare process for the next, in which Node and roastery have started. */
export class Runs {
  readonly #listener: RunListener;
  /** By its path, since the folder may be replaced. */
  readonly #folder = process.cwd();
  readonly #keepsSpare = !nodeFlags().some((flag) => ACTS_AT_ONCE.test(flag));
  #running: ApplicationProcess | undefined;
  #spare: ApplicationProcess | undefined;
  #spareTimer: NodeJS.Timeout | undefined;
  #ending: Promise<void> | undefined;
  #isOver = false;

  constructor(listener: RunListener) {
    this.#listener = listener;
  }

  start(): void {
    if (this.#isOver) return;
    const running = (this.#running = this.#spare?.isAlive ? this.#spare : this.#newProcess());
    this.#spare = this.#ending = undefined;
    this.#listener.noteStart();
    running.start();
    void running.ended.then((isFinished) => this.#announceEnd(running, isFinished));
    clearTimeout(this.#spareTimer);
    this.#spareTimer = setTimeout(() => this.#makeSpare(), SPARE_AFTER_MS).unref();
  }

  async end(signal: StopSignal = 'SIGTERM'): Promise<void> {
    this.#ending ??= this.#running?.end(signal);
    this.#makeSpare();
    await this.#ending;
  }

  async endForGood(signal: StopSignal): Promise<void> {
    this.#isOver = true;
    await Promise.all([this.end(signal), this.#spare?.kill()]);
  }

  async kill(): Promise<void> {
    await this.#running?.kill();
  }

  #makeSpare(): void {
    if (this.#keepsSpare && !this.#isOver) this.#spare ??= this.#newProcess();
  }

  #newProcess(): ApplicationProcess {
    return new ApplicationProcess(this.#folder, (inputs) => this.#listener.include(inputs));
  }

  #announceEnd(ended: ApplicationProcess, isFinished: boolean): void {
    const isByItself = (): boolean => this.#running === ended && this.#ending === undefined;
    if (!isFinished && isByItself()) this.#listener.noteFailure();
    const message = `The application has ${isFinished ? 'finished' : 'failed'}; waiting for a change.`;
    setTimeout(() => isByItself() && console.error(message), ANNOUNCE_AFTER_MS).unref();
  }
}
