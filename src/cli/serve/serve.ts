import { type AddressInfo, isIPv6 } from 'node:net';
import { constants } from 'node:os';
import { setTimeout as delay } from 'node:timers/promises';
import type { FastifyInstance, fastify as Fastify } from 'fastify';
import { destination, pino } from 'pino';
import { messageOf } from '../../errors/format.js';
import { settlesWithin } from '../../host/deadline.js';
import { readHostOptions } from '../../host/options.js';
import { STOP_SIGNALS } from '../../host/protocol.js';
import { startHost } from '../../host/start.js';
import { type Settings, UsageError } from '../options.js';
import { readServeConfig, type ServeConfig, type ServeFlags } from './config.js';
import { describeOperations } from './operations.js';
import { createServer } from './server.js';

const STDERR = 2;
const FORWARDED_WITHIN_MS = 1000;

/** Serves until a signal comes, then drains. */
export async function serve(
  { options, sections }: Pick<Settings, 'options' | 'sections'>,
  flags: ServeFlags,
): Promise<void> {
  const config = readServeConfig(sections.serve, flags);
  const fastify = await loadFastify();
  const logger = pino({ level: config.logLevel }, destination(STDERR));
  let isDraining = false;
  const stopped = stopSignal().then(() => (isDraining = true));

  const { host, blueprint } = await startHost({ ...options, ...config.hostOptions, args: [], logger });
  try {
    const operations = describeOperations(config, blueprint);
    const app = createServer(fastify, { host, config, operations, isDraining: () => isDraining }, logger);
    const url = await listen(app, config);
    console.log(flags.json ? JSON.stringify({ url }) : `Listening on ${url}`);
    await stopped;
    logger.info({}, 'Draining');
    await drain(app, config);
  } finally {
    await host.close();
  }
}

async function loadFastify(): Promise<typeof Fastify> {
  try {
    return (await import('fastify')).fastify;
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== 'ERR_MODULE_NOT_FOUND') throw error;
    throw new UsageError('roastery serve runs on Fastify, which is not installed. Run `npm install fastify`.');
  }
}

async function listen(app: FastifyInstance, { host, port }: ServeConfig): Promise<string> {
  try {
    await app.listen({ host, port });
  } catch (error) {
    throw new UsageError(`roastery serve cannot listen: ${messageOf(error)}\nChoose another --port or --host.`);
  }
  const bound = app.server.address() as AddressInfo;
  return `http://${isIPv6(bound.address) ? `[${bound.address}]` : bound.address}:${bound.port}`;
}

/** Resolves at the first signal. A second one ends the process at once. */
function stopSignal(): Promise<void> {
  // npm passes a signal on, so one that was sent to the whole process group arrives twice.
  const echoMs = /\broastery\b/.test(process.env.npm_lifecycle_script ?? '') ? FORWARDED_WITHIN_MS : 0;
  let firstAt: number | undefined;
  return new Promise((resolve) => {
    for (const signal of STOP_SIGNALS) {
      process.on(signal, () => {
        // A closing terminal repeats SIGHUP, and systemd may send one along with SIGTERM.
        const isSecond = firstAt !== undefined && signal !== 'SIGHUP' && performance.now() - firstAt >= echoMs;
        if (isSecond) process.exit(128 + constants.signals[signal]);
        firstAt ??= performance.now();
        resolve();
      });
    }
  });
}

async function drain(app: FastifyInstance, { drainDelayMs, hostOptions }: ServeConfig): Promise<void> {
  // Time for a balancer to see /ready fail while the port still answers.
  await delay(drainDelayMs);
  const { lifecycleTimeoutMs } = readHostOptions(hostOptions).limits;
  const closed = app.close();
  if (!(await settlesWithin(closed, lifecycleTimeoutMs))) app.server.closeAllConnections();
  await closed;
}
