import test from 'ava';
import fc from 'fast-check';
import { ContainerError, ref } from 'roastery';
import { emptyContext } from '../support/code.js';

const SIZE = 6;
const others = (maxLength) => fc.uniqueArray(fc.nat(SIZE - 1), { maxLength });
const rarely = fc.nat(9).map((roll) => roll === 0);
const bean = (failures) =>
  fc.record({
    lazy: fc.boolean(),
    args: others(1),
    fields: others(2),
    /** Asked for with getBeanAsync, in the init method. */
    asks: fc.oneof({ arbitrary: fc.constant([]), weight: 3 }, { arbitrary: others(1), weight: 1 }),
    slowFactory: fc.boolean(),
    slowInit: fc.boolean(),
    slowDestroy: fc.boolean(),
    fails: failures ? rarely : fc.constant(false),
  });
const graphs = (failures) => fc.array(bean(failures), { minLength: SIZE, maxLength: SIZE });

/** Refreshes, asks for every bean at once, and closes, with all waits in the scheduler's order. */
async function play(scheduler, graph) {
  const context = emptyContext();
  const parts = [];
  const violations = [];
  const pause = () => scheduler.schedule(Promise.resolve());
  const needs = (index) => [
    ...graph[index].args.filter((other) => other > index),
    ...graph[index].fields,
    ...graph[index].asks,
  ];
  const reaches = (from, to) => {
    const reached = new Set(needs(from));
    for (const index of reached) needs(index).forEach((other) => reached.add(other));
    return reached.has(to);
  };
  const neighbours = (part) => [...part.given, part.field0, part.field1].filter(Boolean);
  const expectFinished = (viewer, first) => {
    const seen = new Set([first]);
    for (const part of seen) {
      const isInCycle = viewer !== undefined && reaches(part.index, viewer.index);
      if (!part.isReady && !isInCycle) violations.push(`${viewer?.index ?? 'a caller'} saw ${part.index} half-made`);
      neighbours(part).forEach((other) => seen.add(other));
    }
  };

  for (const [index, spec] of graph.entries()) {
    const create = (given) => {
      const part = { index, given, field0: undefined, field1: undefined, isReady: false, destroyed: 0, isGone: false };
      const finishInit = () => {
        neighbours(part).forEach((other) => expectFinished(part, other));
        if (spec.fails) throw new Error('boom');
        part.isReady = true;
      };
      const slowInit = async () => {
        await pause();
        for (const other of spec.asks) given.push(await context.getBeanAsync(`b${other}`));
        finishInit();
      };
      part.open = spec.slowInit || spec.asks.length > 0 ? slowInit : finishInit;
      part.shut = () => {
        part.destroyed++;
        const isOpenUser = (user) =>
          user.isReady && !user.isGone && neighbours(user).includes(part) && !reaches(index, user.index);
        if (parts.some(isOpenUser)) violations.push(`${index} was destroyed before a dependant`);
        return spec.slowDestroy ? pause().then(() => (part.isGone = true)) : (part.isGone = true);
      };
      parts.push(part);
      return part;
    };
    context.registerBeanDefinition(`b${index}`, {
      factory: (...given) => (spec.slowFactory ? pause().then(() => create(given)) : create(given)),
      // Only later beans are arguments, so that each cycle has a link that an early reference can serve.
      constructorArgs: spec.args.filter((other) => other > index).map((other) => ({ value: ref(`b${other}`) })),
      properties: new Map(spec.fields.map((other, at) => [`field${at}`, ref(`b${other}`)])),
      lazyInit: spec.lazy,
      initMethod: 'open',
      destroyMethod: 'shut',
    });
  }

  const errors = [];
  const ask = (_, index) =>
    pause()
      .then(() => context.getBeanAsync(`b${index}`))
      .then((part) => expectFinished(undefined, part));
  const life = async () => {
    await context.refresh();
    await Promise.all(graph.map((spec, index) => ask(spec, index).catch((error) => errors.push(error))));
  };
  // It never returns if a call does not settle.
  await scheduler.waitFor(
    life()
      .catch((error) => errors.push(error))
      .then(() => context.close()),
  );
  return { parts, violations, errors };
}

for (const failures of [false, true]) {
  test(`any interleaving of waits${failures ? ' and failures' : ''} keeps the promises of the singleton monitor`, async (t) => {
    const holds = fc.asyncProperty(fc.scheduler(), graphs(failures), async (scheduler, graph) => {
      const { parts, violations, errors } = await play(scheduler, graph);
      const unexpected = errors.filter(
        (error) =>
          !(error instanceof ContainerError) ||
          (error.code !== 'CIRCULAR_DEPENDENCY' && error.cause?.message !== 'boom'),
      );
      const miscounted = parts.filter((part) => part.destroyed !== (part.isReady ? 1 : 0)).map(({ index }) => index);
      const madeTwice = errors.length === 0 ? parts.length - SIZE : 0;
      const verdict = { violations, unexpected, miscounted, madeTwice };
      const isSound = violations.length + unexpected.length + miscounted.length === 0 && madeTwice === 0;
      if (!isSound) throw new Error(JSON.stringify(verdict));
    });
    await t.notThrowsAsync(fc.assert(holds, { seed: 20_261_221, numRuns: Number(process.env.INTERLEAVINGS ?? 400) }));
  });
}
