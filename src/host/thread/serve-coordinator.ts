import { parentPort } from 'node:worker_threads';
import type { Remote } from 'comlink';
import { type ErrorRecord, toErrorRecord } from '../../errors/record.js';
import { CallAnswerer } from '../calls/answerer.js';
import { fromParcel } from '../calls/parcel.js';
import { CallSender } from '../calls/sender.js';
import { connect, processWire, threadWire } from '../calls/wire.js';
import type { CoordinatorService, LogEntry, Registry, ThreadService, Watch } from '../protocol.js';
import { Activity } from './activity.js';
import { dependOnCoordinator } from './child-process.js';
import { TenantContexts } from './tenant-contexts.js';

/** Makes this thread, or this child process, one of a host's. */
export function serveCoordinator(): void {
  const wire = parentPort === null ? processWire(process) : threadWire(parentPort);
  const kind = parentPort === null ? 'process' : 'thread';
  // The coordinator sends nothing else until `start` has answered.
  let contexts: TenantContexts;
  let sender: CallSender;
  let activity: Activity;

  async function start(registry: Registry, watch: Watch | undefined): Promise<void> {
    activity = new Activity(watch);
    sender = new CallSender({ run: coordinator.run, timeoutMs: registry.callTimeoutMs });
    // If the coordinator's logger throws, that is no reason to lose the thread.
    const send = (entry: LogEntry): unknown => coordinator.log(entry).catch(() => {});
    contexts = await TenantContexts.load(registry, sender, { ...registry.logs, send }, kind);
  }

  const answerer = new CallAnswerer({
    invoke: (seat, bean, method, args) => activity.run(seat, () => contexts.invoke(seat, bean, method, args)),
    settle: (replies) => coordinator.settle(replies),
    kind,
  });
  const coordinator: Remote<CoordinatorService> = connect(wire, {
    start: (registry, watch) => failureOf(start(registry, watch)),
    open: (seat, tenant, properties) =>
      failureOf(activity.run(seat, () => contexts.open(seat, tenant, fromParcel(properties)))),
    close: (seat) => failureOf(activity.run(seat, () => contexts.close(seat)).finally(flushOutput)),
    ping: () => {},
    run: (requests) => answerer.run(requests),
    settle: (replies) => sender.settle(replies),
  } satisfies ThreadService);
  const reportCrash = (error: unknown): void => void coordinator.crashed(toErrorRecord(error));
  if (kind === 'process') {
    // The coordinator may have gone before it had sent `start`.
    dependOnCoordinator({ onCrash: reportCrash, close: async () => contexts?.closeAll().finally(flushOutput) });
    return;
  }
  // Node would send the error itself, and one that is too deep to be read back would throw in the coordinator.
  process.on('uncaughtExceptionMonitor', (error, origin) => {
    if (process.listenerCount('uncaughtException') > 0 || process.hasUncaughtExceptionCaptureCallback()) return;
    if (origin === 'unhandledRejection') activity?.noteUnhandledRejection();
    reportCrash(error);
    process.exit(1);
  });
}

/** The thread may be ended as soon as it has answered, and what a destroy method printed would be lost. */
async function flushOutput(): Promise<void> {
  for (const stream of [process.stdout, process.stderr]) {
    if (stream.writableLength > 0) await new Promise((flushed) => stream.write('', flushed));
  }
}

function failureOf(work: Promise<void>): Promise<ErrorRecord | undefined> {
  return work.then(
    () => undefined,
    (error: unknown) => toErrorRecord(error),
  );
}
