import { parentPort } from 'node:worker_threads';
import type { Remote } from 'comlink';
import { type ErrorRecord, toErrorRecord } from '../../errors/record.js';
import { CallAnswerer } from '../calls/answerer.js';
import { CallSender } from '../calls/sender.js';
import { connect, processWire, threadWire } from '../calls/wire.js';
import type { CoordinatorService, LogEntry, Registry, ThreadService } from '../protocol.js';
import { TenantContexts } from './tenant-contexts.js';

/** Makes this thread, or this child process, one of a host's. */
export function serveCoordinator(): void {
  const wire = parentPort === null ? processWire(process) : threadWire(parentPort);
  const { clone } = wire;
  // The coordinator sends nothing else until `start` has answered.
  let contexts: TenantContexts;
  let sender: CallSender;

  async function start(registry: Registry): Promise<void> {
    sender = new CallSender({ run: coordinator.run, clone, timeoutMs: registry.callTimeoutMs });
    // If the coordinator's logger throws, that is no reason to lose the thread.
    const send = (entry: LogEntry): unknown => coordinator.log(entry).catch(() => {});
    contexts = await TenantContexts.load(registry, sender, { level: registry.logLevel, send, clone });
  }

  const answerer = new CallAnswerer({
    invoke: (seat, bean, method, args) => contexts.invoke(seat, bean, method, args),
    settle: (replies) => coordinator.settle(replies),
    clone,
  });
  const coordinator: Remote<CoordinatorService> = connect(wire, {
    start: (registry) => failureOf(start(registry)),
    open: (seat, tenant, properties) => failureOf(contexts.open(seat, tenant, properties)),
    close: (seat) => failureOf(contexts.close(seat).finally(flushOutput)),
    ping: () => {},
    run: (requests) => answerer.run(requests),
    settle: (replies) => sender.settle(replies),
  } satisfies ThreadService);
  if (parentPort === null) behaveAsThread(coordinator);
}

function behaveAsThread(coordinator: Remote<CoordinatorService>): void {
  process.on('uncaughtException', (error) => void coordinator.crashed(toErrorRecord(error)));
  process.on('disconnect', () => process.exit());
  // Ctrl-C reaches the whole process group, but it is for the coordinator to close the tenants first.
  process.on('SIGINT', () => {});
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
