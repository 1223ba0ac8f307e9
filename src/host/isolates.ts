import { fork } from 'node:child_process';
import { pathToFileURL } from 'node:url';
import { Worker } from 'node:worker_threads';
import { processDefaults } from '../context/process-defaults.js';
import { withProcessData, withThreadData } from '../loader/runtime/threads.js';
import { workerFile } from '../model/libraries.js';
import { processWire, threadWire, type Wire } from './calls/wire.js';
import type { IsolateKind } from './protocol.js';

/** A worker thread or a child process: all that the rest of the host knows of the difference. */
export interface Isolate {
  readonly wire: Wire;
  /** Ends it, whatever it is doing. */
  kill(): Promise<unknown>;
}

export interface IsolateOptions {
  readonly maxHeapMb: number | undefined;
  /** Called, perhaps more than once, when it has ended. `how` completes "thread 1 …". */
  readonly onEnd: (how: string, cause?: unknown) => void;
}

/**
 * Node grants a thread at its limit 16 MB more, to end in, and aborts the process if that is not enough.
 * One collection can promote two thirds of the young generation, which is 96 MB by default on Node 26.
 */
const YOUNG_GENERATION_MB = 24;

export function startIsolate(kind: IsolateKind, options: IsolateOptions): Isolate {
  return kind === 'thread' ? startThread(options) : startProcess(options);
}

function startThread({ maxHeapMb, onEnd }: IsolateOptions): Isolate {
  // A thread inherits Node's flags, and under `--input-type` may not have a file as its entry.
  const built = processDefaults.launchHostThread?.('thread');
  const entry = `import(${JSON.stringify(pathToFileURL(built?.script ?? workerFile('host')))})`;
  const resourceLimits =
    maxHeapMb === undefined ? {} : { maxOldGenerationSizeMb: maxHeapMb, maxYoungGenerationSizeMb: YOUNG_GENERATION_MB };
  const start = (): Worker => new Worker(entry, { eval: true, resourceLimits });
  const worker = built === undefined ? start() : withThreadData(built, start);
  worker.on('error', (error: NodeJS.ErrnoException | undefined) => {
    onEnd(error?.code === 'ERR_WORKER_OUT_OF_MEMORY' ? 'outgrew its heap' : 'threw an uncaught error', error);
  });
  worker.on('exit', (status) => onEnd(`exited with status ${status}`));
  worker.on('messageerror', (error) => onEnd('sent a message that could not be read', error));
  return { wire: threadWire(worker), kill: () => worker.terminate() };
}

function startProcess({ maxHeapMb, onEnd }: IsolateOptions): Isolate {
  const heapLimit = maxHeapMb === undefined ? [] : [`--max-old-space-size=${maxHeapMb}`];
  const built = processDefaults.launchHostThread?.('process');
  const child = fork(built?.script ?? workerFile('host'), {
    env: built && withProcessData(built),
    execArgv: [...inheritedFlags(), ...heapLimit],
    serialization: 'advanced',
    stdio: ['ignore', 'inherit', 'inherit', 'ipc'],
  });
  // A child that is stuck in a loop would not notice that its parent has gone.
  const killNow = (): boolean => child.kill('SIGKILL');
  process.setMaxListeners(process.getMaxListeners() + 1).on('exit', killNow);

  const ended = new Promise<void>((resolve) => {
    child.on('error', (error) => resolve(onEnd('could not be run', error)));
    child.on('close', (status, signal) => {
      resolve(onEnd(signal === null ? `exited with status ${status}` : `was ended by ${signal}`));
    });
  }).then(() => process.off('exit', killNow).setMaxListeners(process.getMaxListeners() - 1));
  return {
    wire: processWire(child),
    kill() {
      killNow();
      return ended;
    },
  };
}

/** Flags that say what the parent runs, or claim a port. The rest, loaders above all, apply to a child too. */
const PARENT_ONLY_FLAG = /^(-e|-p|-pe|--eval|--print|--input-type|--(inspect|test|watch)[\w-]*)(=|$)/;

function inheritedFlags(): string[] {
  let isDropped = false;
  return process.execArgv.filter((argument) => {
    // What does not start with a dash is the value of the flag before it.
    if (argument.startsWith('-')) isDropped = PARENT_ONLY_FLAG.test(argument);
    return !isDropped;
  });
}
