import { Worker } from 'node:worker_threads';
import { STOP_SIGNALS } from '../protocol.js';

const PARENT_CHECK_MS = 200;
/** How long the tenant has to close, once the coordinator is gone. */
const ORPHAN_GRACE_MS = 2000;

/** On a thread of its own, since the tenant may be stuck in a loop. A process whose parent dies gets another parent. */
const WATCHDOG = `
  const check = setInterval(() => {
    if (process.ppid === ${process.ppid}) return;
    clearInterval(check);
    setTimeout(() => process.kill(process.pid, 'SIGKILL'), ${ORPHAN_GRACE_MS});
  }, ${PARENT_CHECK_MS});`;

export interface Dependence {
  readonly onCrash: (error: unknown) => void;
  /** Closes the tenant, as the coordinator would have. */
  readonly close: () => Promise<unknown>;
}

/** Makes this child process live and end with its coordinator, as a thread does. */
export function dependOnCoordinator({ onCrash, close }: Dependence): void {
  // A signal may reach the whole process group, but it is for the coordinator to drain and close the tenants.
  for (const signal of STOP_SIGNALS) process.on(signal, () => {});
  process.on('uncaughtException', onCrash);
  process.on('disconnect', () => void close().finally(() => process.exit()));
  // With no flags and no variables, it loads none of the application's preloads.
  new Worker(WATCHDOG, { eval: true, execArgv: [], env: {} }).unref();
}
