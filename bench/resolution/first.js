// Usage, in the folder that application.js wrote: node first.js CONTEXTS
// Times the first getBean of each of many fresh contexts: the container's code is warm, and the definitions are not.
import { resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { median, report } from '../frame/contender.js';
import { registered } from './containers/roastery.js';
import { proofOf } from './proof.js';

const { beans } = await import(pathToFileURL(resolve('beans.js')));
const { type } = beans.at(-1);

const results = [];
const times = [];
for (let left = Number(process.argv[2]); left > 0; left--) {
  const context = await registered(beans, 'prototype');
  const started = process.hrtime.bigint();
  results.push(context.getBean(type));
  times.push(Number(process.hrtime.bigint() - started));
  await context.close();
}
report({ proof: proofOf(results), time: median(times) });
