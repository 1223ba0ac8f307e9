import { isAbsolute, join, sep } from 'node:path';
import { BroadcastChannel } from 'node:worker_threads';
import { runtime } from '../../loader/runtime/state.js';
import { isInstalled } from '../../scan/file-kinds.js';
import { inputs } from '../../scan/inputs.js';
import { isOwnFile } from '../../scan/installation.js';
import type { ApplicationMessage } from './protocol.js';

const REPORT_EVERY_MS = 250;
const FROM_THREADS = 'roastery.inputs';

/** Tells the watcher what the application has come to rest on, in this thread and in those that it starts. */
export function reportInputs(): void {
  const send = (message: ApplicationMessage): void => void (process.connected && process.send!(message, () => {}));
  const threads = new BroadcastChannel(FROM_THREADS);
  threads.onmessage = ({ data }) => send(data);
  threads.unref();
  reportTo(send);
}

/** Only the main thread can reach the watcher. */
export function reportInputsOfThread(): void {
  const main = new BroadcastChannel(FROM_THREADS);
  main.unref();
  reportTo((message) => main.postMessage(message));
}

function reportTo(send: (message: ApplicationMessage) => void): void {
  const files = new News();
  const folders = new News();
  inputs.listener = { file: (path) => files.add(path), folder: (path) => folders.add(join(path, sep)) };
  let modules = 0;
  const report = (): void => {
    const { providers, loadedByNode } = runtime;
    if (modules !== providers.size + loadedByNode.size)
      for (const file of [...providers.keys(), ...loadedByNode]) files.add(file);
    modules = providers.size + loadedByNode.size;
    const message: ApplicationMessage = { roastery: 'inputs', files: files.take(), folders: folders.take() };
    if (message.files.length + message.folders.length > 0) send(message);
  };
  setInterval(report, REPORT_EVERY_MS).unref();
  process.once('exit', report);
}

class News {
  readonly #known = new Set<string>();
  #untold: string[] = [];

  add(path: string): void {
    if (this.#known.size < this.#known.add(path).size) this.#untold.push(path);
  }

  take(): string[] {
    return this.#untold.splice(0).filter((path) => isAbsolute(path) && !isInstalled(path) && !isOwnFile(path));
  }
}
