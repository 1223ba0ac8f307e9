// Usage: node layers.js CONTAINER LAYERS WIDTH WAIT_MS
// Starts layers of beans, each of which needs two of the layer below and then waits.
import { setTimeout as sleep } from 'node:timers/promises';
import { report } from '../frame/contender.js';

const container = process.argv[2];
const [layers, width, wait] = process.argv.slice(3).map(Number);

const nameOf = (layer, index) => `bean${layer}x${index % width}`;
const beans = Array.from({ length: layers * width }, (_, id) => {
  const layer = Math.floor(id / width);
  return { name: nameOf(layer, id), needs: layer === 0 ? [] : [nameOf(layer - 1, id), nameOf(layer - 1, id + 1)] };
}).reverse();

const proof = { made: 0, deepest: 0 };

async function connect(...below) {
  const depth = 1 + Math.max(0, ...below.map((bean) => bean.depth));
  await sleep(wait);
  proof.made++;
  proof.deepest = Math.max(proof.deepest, depth);
  return { depth };
}

/** Each loads its library, untimed, and returns the start. */
const CONTAINERS = {
  async roastery() {
    const { ApplicationContext } = await import('roastery');
    return () => {
      const context = new ApplicationContext();
      for (const { name, needs } of beans) context.registerBean(name, { factory: connect, deps: needs });
      return context.refresh();
    };
  },

  async nest() {
    const { Module } = await import('@nestjs/common');
    const { NestFactory } = await import('@nestjs/core');
    return () => {
      class App {}
      Module({ providers: beans.map(({ name, needs }) => ({ provide: name, useFactory: connect, inject: needs })) })(
        App,
      );
      return NestFactory.createApplicationContext(App, { logger: false });
    };
  },

  promises: () => () => {
    const promises = new Map();
    for (const { name, needs } of beans.toReversed()) {
      const below = Promise.all(needs.map((need) => promises.get(need)));
      promises.set(
        name,
        below.then((made) => connect(...made)),
      );
    }
    return Promise.all(promises.values());
  },
};

const start = await CONTAINERS[container]();
const started = performance.now();
await start();
report({ proof, time: performance.now() - started });
