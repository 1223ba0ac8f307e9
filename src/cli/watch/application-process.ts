import { type ChildProcess, fork } from 'node:child_process';
import type { StopSignal } from '../../context/signals.js';
import { messageOf } from '../../errors/format.js';
import { WATCHED } from '../../scan/inputs.js';
import { type ApplicationMessage, ENDING_TIME_MS, type Inputs, type WatcherMessage } from './protocol.js';

/** The same command in a child process, which loads roastery and then waits until it is told to start the application. */
export class ApplicationProcess {
  /** Says whether it has ended with status 0. */
  readonly ended: Promise<boolean>;
  readonly #child: ChildProcess;
  readonly #folder: string;
  #isAlive = true;

  constructor(folder: string, onInputs: (inputs: Inputs) => void) {
    this.#folder = folder;
    this.#child = fork(process.argv[1]!, process.argv.slice(2), {
      cwd: folder,
      env: { ...process.env, [WATCHED]: String(process.pid) },
    });
    this.#child.on('message', (message: ApplicationMessage | null) => {
      if (message?.roastery === 'inputs') onInputs(message);
    });
    this.ended = new Promise<boolean>((resolve) => {
      this.#child.once('exit', (status) => resolve(status === 0));
      this.#child.on('error', (error) => {
        console.error(`The application cannot be started in ${folder}: ${messageOf(error)}.`);
        resolve(false);
      });
    }).finally(() => (this.#isAlive = false));
  }

  get isAlive(): boolean {
    return this.#isAlive;
  }

  start(): void {
    this.#send({ roastery: 'start', folder: this.#folder });
  }

  /** By a message and not by the signal itself, which on Windows would end the process before its beans are destroyed. */
  async end(signal: StopSignal): Promise<void> {
    const timer = setTimeout(() => {
      console.error(`The application has not ended within ${ENDING_TIME_MS / 1000} s, and is killed.`);
      void this.kill();
    }, ENDING_TIME_MS);
    this.#send({ roastery: 'end', signal });
    await this.ended;
    clearTimeout(timer);
  }

  async kill(): Promise<void> {
    if (this.#child.pid !== undefined) this.#child.kill('SIGKILL');
    await this.ended;
  }

  /** A process that cannot be reached is ending already. */
  #send(message: WatcherMessage): void {
    if (this.#child.connected) this.#child.send(message, () => {});
  }
}
