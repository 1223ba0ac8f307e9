// Usage: node --expose-gc contexts.js fresh|alive|churn CONTAINER COUNT, in the folder that shop.js generates.
import { median, report } from '../frame/contender.js';
import { containers } from './containers.js';

const BATCH = 20;
/** Code that runs once for each context needs thousands of them to be optimised. The slowest containers get fewer. */
const WARM_UP = { contexts: 10_000, milliseconds: 3000 };

const [measurement, container, countText] = process.argv.slice(2);
const count = Number(countText);
const { open, last } = await containers[container]();

const warmUntil = performance.now() + WARM_UP.milliseconds;
for (let made = 0; made < Math.min(WARM_UP.contexts, 10 * count) && performance.now() < warmUntil; made++)
  await open(0);
// With no context alive, a full collection makes V8 forget the shapes of the beans, and drop the code that makes them.
const first = await open(1);
const figures = await { fresh, alive, churn }[measurement]();

const [one, other] = [last(first), last(await open(2))];
report({ proof: one === other ? 'the same bean twice' : one.sum, ...figures });

/** The time is that of contexts which die young; the size, of those that are kept. */
async function fresh() {
  const batches = [];
  for (let made = 0; made < count; made += BATCH) batches.push(await microsecondsEach(BATCH, open));
  const { size } = await alive();
  return { time: median(batches), size };
}

/** The time includes the garbage collector's work on all that stays alive. */
async function alive() {
  const kept = Array.from({ length: count });
  const before = heapInUse();
  const time = await microsecondsEach(count, async (number) => (kept[number] = await open(number)));
  return { time, size: (heapInUse() - before) / kept.length / 1024 };
}

async function churn() {
  const time = await microsecondsEach(count, async (number) => (await open(number)).close());
  return { time, heap: heapInUse() / 2 ** 20 };
}

async function microsecondsEach(times, work) {
  const started = performance.now();
  for (let number = 0; number < times; number++) await work(number);
  return ((performance.now() - started) / times) * 1000;
}

function heapInUse() {
  globalThis.gc();
  const { heapUsed, arrayBuffers } = process.memoryUsage();
  return heapUsed + arrayBuffers;
}
