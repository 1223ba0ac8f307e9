// Usage: node calls.js comlink|host numbers|objects MILLISECONDS, in the folder that shop.js generates.
import { Worker } from 'node:worker_threads';
import { report } from '../frame/contender.js';

/** Callers that each await their answer before they call again. */
const PIPELINE_DEPTH = 256;

const [way, payload, milliseconds] = process.argv.slice(2);
const { desk, close } = await { comlink, host }[way]();
const { call, isRight } = {
  numbers: { call: (id) => desk.add(id, 1), isRight: (id, sum) => sum === id + 1 },
  objects: {
    call: (id) => desk.price({ id, cups: 2, tags: ['oat', 'large'] }),
    isRight: (id, price) => price.id === id && price.cents === 500 && price.tags.length === 2,
  },
}[payload];

let wrong = 0;
const rates = {};
for (const [name, callers] of Object.entries({ serial: 1, pipelined: PIPELINE_DEPTH })) {
  await callsPerSecond(callers, milliseconds / 2);
  rates[name] = await callsPerSecond(callers, Number(milliseconds));
}
await close();
report({ proof: { wrong }, ...rates });

async function callsPerSecond(callers, duration) {
  const started = performance.now();
  let calls = 0;
  async function caller() {
    while (performance.now() - started < duration) {
      const id = calls++;
      if (!isRight(id, await call(id))) wrong++;
    }
  }
  await Promise.all(Array.from({ length: callers }, caller));
  return (calls / (performance.now() - started)) * 1000;
}

async function comlink() {
  const { wrap } = await import('comlink');
  const { default: nodeEndpoint } = await import('comlink/dist/umd/node-adapter.js');
  const worker = new Worker('./comlink-worker.js');
  const remote = wrap(nodeEndpoint(worker));
  await remote.add(0, 0);
  return { desk: remote, close: () => worker.terminate() };
}

async function host() {
  const { createHost } = await import('roastery/host');
  const running = await createHost({ scan: ['src', 'hosted'], threads: 1 });
  const tenant = await running.open('tenant');
  return { desk: tenant.bean('desk'), close: () => running.close() };
}
