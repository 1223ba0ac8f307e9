import { parentPort } from 'node:worker_threads';
import type { Remote } from 'comlink';
import { type ErrorRecord, toErrorRecord } from '../../errors/record.js';
import { CallAnswerer } from '../calls/answerer.js';
import { CallSender } from '../calls/sender.js';
import { connect, processWire, threadWire } from '../calls/wire.js';
import type { CoordinatorService, Registry, ThreadService } from '../protocol.js';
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
    contexts = await TenantContexts.load(registry, sender, { level: registry.logLevel, send: coordinator.log, clone });
  }

  const answerer = new CallAnswerer({
    invoke: (seat, bean, method, args) => contexts.invoke(seat, bean, method, args),
    settle: (replies) => coordinator.settle(replies),
    clone,
  });
  const coordinator: Remote<CoordinatorService> = connect(wire, {
    start: (registry) => failureOf(start(registry)),
    open: (seat, tenant, properties) => failureOf(contexts.open(seat, tenant, properties)),
    close: (seat) => failureOf(contexts.close(seat)),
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

function failureOf(work: Promise<void>): Promise<ErrorRecord | undefined> {
  return work.then(
    () => undefined,
    (error: unknown) => toErrorRecord(error),
  );
}
