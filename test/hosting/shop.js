// The application that the host's tests run, and their helpers.
import { setTimeout as delay } from 'node:timers/promises';
import { createHost } from 'roastery/host';
import { project, recordingLogger } from '../support/project.js';

export const SHOP = {
  'src/till.ts': `
    import { threadId } from 'node:worker_threads';
    import { setTimeout as delay } from 'node:timers/promises';
    import { ApplicationContext, PostConstruct, PreDestroy, Service, type Value } from 'roastery';

    @Service()
    export class Till {
      private readonly items: unknown[] = [];

      constructor(
        private readonly context: ApplicationContext,
        private readonly currency: Value<string, '\${currency:EUR}'>,
        private readonly onOpen: Value<string, '\${onOpen:nothing}'>,
      ) {}

      @PostConstruct() open() {
        this.context.logger.info({}, 'opened');
        if (this.onOpen === 'throw') throw new RangeError('no change');
        if (this.onOpen === 'hang') return new Promise(() => {});
      }
      @PreDestroy() shut() { this.context.logger.info({}, 'shut'); }

      add(item: unknown): number { return this.items.push(item); }
      list(): unknown[] { return this.items; }
      echo(value: unknown): unknown { return value; }
      stamp(order: { stamps: number }): number { return ++order.stamps; }
      where(): string { return process.pid + '/' + threadId; }
      getCurrency(): string { return this.currency; }
      wait(ms: number, value?: unknown): Promise<unknown> { return delay(ms, value); }
      never(): Promise<void> { return new Promise(() => {}); }
      makeFunction(): unknown { return { run() {} }; }
      async makeFunctionLater(): Promise<unknown> { await delay(5); return () => {}; }
      lookUp(name: string): unknown { return this.context.getBean(name); }
      log(): void {
        this.context.logger.debug({}, 'detail');
        this.context.logger.warn({ err: new TypeError('odd'), cups: 2, tenant: 'forged', callback() {} }, 'careful');
      }
      fail(): never {
        throw Object.assign(new Error('declined', { cause: new TypeError('no card') }), { name: 'PayError', code: 'E_PAY' });
      }

      spin(): never { for (;;); }
      block(ms: number): void { Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, ms); }
      exit(): never { process.exit(3); }
      throwLater(): Promise<void> { setTimeout(() => { throw new Error('stray'); }); return this.never(); }
      gorge(): never { for (const kept = new Map(); ; ) kept.set(kept.size, 0); }
      hoard(): never { for (const kept = []; ; ) kept.push(new Array(10_000).fill(kept.length)); }
    }`,
};

/** Starts a host that is closed after the test. `logs` holds what it logged. */
export async function startShop(t, { files, ...options } = {}) {
  const root = project(t, { ...SHOP, ...files });
  const logger = recordingLogger();
  const host = await createHost({ root, scan: ['src'], cache: false, threads: 1, logger, ...options });
  t.teardown(() => host.close());
  return { host, root, logs: logger.lines };
}

export async function openTill(host, id, options) {
  const tenant = await host.open(id, options);
  return tenant.bean('till');
}

/** The tenants that logged this message, in order. */
export function whoLogged(logs, message) {
  return logs.filter((line) => line.message === message).map((line) => line.tenant);
}

export async function until(condition) {
  const deadline = Date.now() + 60_000;
  while (!(await condition())) {
    if (Date.now() > deadline) throw new Error(`Still not true: ${condition}`);
    await delay(10);
  }
}
